package view

import (
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// ScheduledEvent is a gathering that is coming or running.
type ScheduledEvent struct {
	ID          models.ID `json:"id"`
	GuildID     models.ID `json:"guildId"`
	ChannelID   models.ID `json:"channelId"`
	CreatorID   models.ID `json:"creatorId"`
	Name        string    `json:"name"`
	Description *string   `json:"description"`
	Location    *string   `json:"location"`
	ImageURL    *string   `json:"imageUrl"`
	StartsAt    int64     `json:"startsAt"`
	EndsAt      *int64    `json:"endsAt"`
	Active      bool      `json:"active"`
	Recurring   bool      `json:"recurring"`
	Interested  int       `json:"interested"`
}

// ScheduledEvent renders an event.
func (r Renderer) ScheduledEvent(e *models.ScheduledEvent) ScheduledEvent {
	return ScheduledEvent{
		ID: e.ID, GuildID: e.GuildID, ChannelID: e.ChannelID, CreatorID: e.CreatorID, Name: e.Name,
		Description: shape.OrNull(e.Description), Location: shape.OrNull(e.Location), ImageURL: r.asset(e.Image),
		StartsAt: e.StartsAt.UnixMilli(), EndsAt: millis(e.EndsAt), Active: e.Status == models.EventActive,
		Recurring: e.Recurrence != nil, Interested: e.Interested,
	}
}

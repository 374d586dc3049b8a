package wire

import (
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// ScheduledEvent is a guild's scheduled event.
type ScheduledEvent struct {
	ID          models.ID          `json:"id"`
	GuildID     models.ID          `json:"guild_id"`
	ChannelID   models.ID          `json:"channel_id"`
	CreatorID   models.ID          `json:"creator_id"`
	Creator     *User              `json:"creator,omitempty"`
	Name        string             `json:"name"`
	Description *string            `json:"description"`
	Image       *string            `json:"image"`
	StartsAt    Time               `json:"scheduled_start_time"`
	EndsAt      Time               `json:"scheduled_end_time"`
	Privacy     int                `json:"privacy_level"`
	Status      models.EventStatus `json:"status"`
	Venue       models.Venue       `json:"entity_type"`
	StageID     models.ID          `json:"entity_id"`
	Metadata    *EventMetadata     `json:"entity_metadata"`
	Recurrence  *RecurrenceRule    `json:"recurrence_rule"`
	Exceptions  []EventException   `json:"guild_scheduled_event_exceptions"`
	UserCount   *int               `json:"user_count,omitempty"`
}

// EventMetadata is where an external event is held.
type EventMetadata struct {
	Location string `json:"location"`
}

// RecurrenceRule is how an event repeats.
type RecurrenceRule struct {
	models.Recurrence
	Start    Time `json:"start"`
	End      Null `json:"end"`
	YearDays Null `json:"by_year_day"`
	Count    Null `json:"count"`
}

// EventException is a changed occurrence.
type EventException struct {
	EventID  models.ID `json:"event_id"`
	ID       models.ID `json:"event_exception_id"`
	StartsAt Time      `json:"scheduled_start_time"`
	EndsAt   Time      `json:"scheduled_end_time"`
	Canceled bool      `json:"is_canceled"`
}

// ScheduledEvent renders an event, with the number who are interested.
func (r Renderer) ScheduledEvent(e *models.ScheduledEvent) ScheduledEvent {
	out := ScheduledEvent{
		ID: e.ID, GuildID: e.GuildID, ChannelID: e.ChannelID, CreatorID: e.CreatorID, Name: e.Name,
		Description: shape.OrNull(e.Description), Image: shape.OrNull(e.Image.Hash()), StartsAt: Time(e.StartsAt),
		EndsAt: Time(e.EndsAt), Privacy: models.GuildOnly, Status: e.Status, Venue: e.Venue, StageID: e.StageID,
		Metadata: shape.OrNull(EventMetadata{e.Location}), UserCount: new(e.Interested),
		Exceptions: shape.List(e.Exceptions, r.EventException(e.ID)),
	}
	if e.Creator != nil {
		out.Creator = new(r.User(e.Creator))
	}
	if e.Recurrence != nil {
		out.Recurrence = &RecurrenceRule{Recurrence: *e.Recurrence, Start: Time(e.Recurrence.Start)}
	}
	return out
}

// EventException returns the renderer for one event's exceptions.
func (Renderer) EventException(eventID models.ID) func(models.EventException) EventException {
	return func(x models.EventException) EventException {
		return EventException{eventID, x.ID, Time(x.StartsAt), Time(x.EndsAt), x.Canceled}
	}
}

package wire

import (
	"github.com/guildhall-chat/guildhall/internal/presence"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Presence is a member's status and activities in a guild.
type Presence struct {
	User         PresenceUser    `json:"user"`
	GuildID      models.ID       `json:"guild_id"`
	Status       presence.Status `json:"status"`
	Activities   []Activity      `json:"activities"`
	ClientStatus ClientStatus    `json:"client_status"`
}

// PresenceUser names the user of a presence.
type PresenceUser struct {
	ID models.ID `json:"id"`
}

// ClientStatus is the status on each kind of device. Every socket counts as the web, as a bot's does on Discord.
type ClientStatus struct {
	Web presence.Status `json:"web,omitempty"`
}

// Activity is what a user is doing.
type Activity struct {
	presence.Activity
	CreatedAt int64 `json:"created_at"`
}

// Presence renders a presence for one guild.
func (Renderer) Presence(guildID models.ID, p presence.Presence) Presence {
	out := Presence{
		User: PresenceUser{p.AccountID}, GuildID: guildID, Status: p.Status,
		Activities: shape.List(p.Activities, func(a presence.Activity) Activity { return Activity{a, p.Since.UnixMilli()} }),
	}
	if p.Status != presence.Offline {
		out.ClientStatus.Web = p.Status
	}
	return out
}

// PresenceRequest is the presence of IDENTIFY and of opcode 3. Older libraries send one game in place of activities.
type PresenceRequest struct {
	Status     presence.Status     `json:"status"`
	Activities []presence.Activity `json:"activities"`
	Game       presence.Activity   `json:"game"`
}

// AllActivities returns the activities in whichever form they came.
func (p PresenceRequest) AllActivities() []presence.Activity {
	if len(p.Activities) > 0 {
		return p.Activities
	}
	return []presence.Activity{p.Game}
}

package wire

import (
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Ban is a ban.
type Ban struct {
	User   User    `json:"user"`
	Reason *string `json:"reason"`
}

// Ban renders a ban.
func (r Renderer) Ban(b *models.Ban) Ban { return Ban{r.User(b.Account), shape.OrNull(b.Reason)} }

// AuditEntry is an entry of the audit log.
type AuditEntry struct {
	ID         models.ID            `json:"id"`
	ActionType models.AuditAction   `json:"action_type"`
	UserID     models.ID            `json:"user_id"`
	TargetID   models.ID            `json:"target_id"`
	Changes    []models.AuditChange `json:"changes,omitempty"`
	Options    map[string]string    `json:"options,omitempty"`
	Reason     string               `json:"reason,omitempty"`
}

// AuditEntry renders an entry.
func (Renderer) AuditEntry(e *models.AuditEntry) AuditEntry {
	return AuditEntry{e.ID, e.Action, e.ActorID, e.TargetID, e.Changes, e.Options, e.Reason}
}

// Integration is a bot in a guild. It has the bot's id.
type Integration struct {
	ID          models.ID              `json:"id"`
	Type        string                 `json:"type"`
	Name        string                 `json:"name"`
	Enabled     bool                   `json:"enabled"`
	Account     IntegrationAccount     `json:"account"`
	Application IntegrationApplication `json:"application"`
	Scopes      []string               `json:"scopes"`
	User        *User                  `json:"user,omitempty"`
}

// IntegrationAccount names an integration's bot.
type IntegrationAccount struct {
	ID   models.ID `json:"id"`
	Name string    `json:"name"`
}

// IntegrationApplication is an integration's application.
type IntegrationApplication struct {
	IntegrationAccount
	Icon        *string `json:"icon"`
	Description string  `json:"description"`
	Type        Null    `json:"type"`
	Bot         User    `json:"bot"`
	// Summary is obsolete and empty, but discord.py requires it.
	Summary string `json:"summary"`
}

// Integration renders a bot in a guild.
func (r Renderer) Integration(i guild.Integration) Integration {
	named, bot := IntegrationAccount{i.Bot.ID, i.Bot.Name}, r.User(i.Bot)
	return Integration{
		ID: named.ID, Type: "discord", Name: named.Name, Enabled: true, Account: named, User: r.userIfLoaded(i.AddedBy),
		Application: IntegrationApplication{IntegrationAccount: named, Icon: bot.Avatar, Description: i.Bot.Bio, Bot: bot},
		Scopes:      []string{"bot", "applications.commands"},
	}
}

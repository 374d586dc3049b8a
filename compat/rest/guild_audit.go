package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

type auditQuery struct {
	UserID   models.ID                  `json:"user_id"`
	TargetID models.ID                  `json:"target_id"`
	Action   models.AuditAction         `json:"action_type"`
	Before   models.ID                  `json:"before"`
	After    models.Optional[models.ID] `json:"after"`
	Limit    models.Optional[int]       `json:"limit"`
}

type auditLog struct {
	Entries         []wire.AuditEntry     `json:"audit_log_entries"`
	Users           []wire.User           `json:"users"`
	Integrations    []auditedIntegration  `json:"integrations"`
	Webhooks        []wire.Webhook        `json:"webhooks"`
	ScheduledEvents []wire.ScheduledEvent `json:"guild_scheduled_events"`
	Threads         []wire.Channel        `json:"threads"`
	Commands        []wire.Command        `json:"application_commands"`
	AutomodRules    []wire.AutomodRule    `json:"auto_moderation_rules"`
}

type auditedIntegration struct {
	wire.Integration
	ApplicationID models.ID `json:"application_id"`
}

func (a *api) readAuditLog(c *httpapi.Call, in auditQuery) (auditLog, error) {
	log, err := a.Audit.Read(c, c.Actor, place(c), audit.Query{
		ActorID: in.UserID, TargetID: in.TargetID, Action: in.Action, Before: in.Before, After: in.After,
		Limit: in.Limit.Or(audit.DefaultPage), WithTargets: true,
	})
	if err != nil {
		return auditLog{}, err
	}
	r, targets := a.wire(c), log.Targets
	out := auditLog{
		Entries: shape.List(log.Entries, r.AuditEntry), Users: shape.List(log.Accounts, r.User),
		Integrations: []auditedIntegration{}, Webhooks: shape.List(targets.Webhooks, r.WebhookWithoutToken),
		ScheduledEvents: shape.List(targets.Events, r.ScheduledEvent), Threads: shape.List(targets.Threads, r.Channel),
		Commands:     shape.List(targets.Commands, wire.CommandLocale("").Command),
		AutomodRules: shape.List(targets.Rules, r.AutomodRule),
	}
	for _, named := range log.Accounts {
		if named.IsAgent() {
			integration := r.Integration(guild.Integration{Bot: named})
			out.Integrations = append(out.Integrations, auditedIntegration{integration, named.ID})
		}
	}
	return out, nil
}

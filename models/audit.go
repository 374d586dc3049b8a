package models

import "encoding/json"

// AuditAction has the numbering of Discord's audit log events.
type AuditAction int

// AuditEntry records one administrative action in a guild.
type AuditEntry struct {
	ID      ID `bun:",pk"`
	GuildID ID
	ActorID ID `bun:",nullzero"`
	Action  AuditAction
	// TargetID is 0 for an action with no single target.
	TargetID ID `bun:",nullzero"`
	Reason   string
	Changes  []AuditChange `bun:",type:jsonb,nullzero"`
	// Options holds the extra facts that Discord lists for some actions, such as "channel_id" and "count".
	Options map[string]string `bun:",type:jsonb,nullzero"`
}

// AuditChange is one field's value before and after, under Discord's name for the field.
type AuditChange struct {
	Key string          `json:"key"`
	Old json.RawMessage `json:"old_value,omitempty"`
	New json.RawMessage `json:"new_value,omitempty"`
}

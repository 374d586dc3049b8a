// Package audit keeps each guild's log of administrative actions, whichever door they came through.
package audit

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

// maxReason is the longest reason kept, in characters.
const maxReason = 512

// Recorded announces a new entry to the members who may read the log.
var Recorded = events.Define[models.AuditEntry]("audit.recorded")

// Entry is what a service says about its action.
type Entry struct {
	Action   models.AuditAction
	TargetID models.ID
	Changes  []models.AuditChange
	Options  map[string]string
}

// Record logs an action by the scope's actor, in the transaction that performs it. Conversations have no log.
func Record(ctx context.Context, tx *events.Tx, scope *access.Scope, entry Entry) error {
	if scope.Guild == nil {
		return nil
	}
	row := models.AuditEntry{
		ID: tx.NextID(), GuildID: scope.Guild.ID, ActorID: scope.Actor.ID, Action: entry.Action,
		TargetID: entry.TargetID,
		Reason:   Reason(scope.Actor), Changes: entry.Changes, Options: entry.Options,
	}
	Recorded.Emit(tx, scope.Guild.Holders(models.ViewAuditLog, nil), row)
	_, err := tx.NewInsert().Model(&row).Exec(ctx)
	return err
}

// RecordGuildDeletion notes that an instance admin is deleting a guild. The guild's own log goes with it, so this is
// kept with what admins did to its owner's account.
func RecordGuildDeletion(ctx context.Context, tx *events.Tx, scope *access.Scope) error {
	_, err := tx.ExecContext(ctx,
		"INSERT INTO account_actions (id, actor_id, account_id, action, reason) VALUES (?, ?, ?, 'delete_guild', ?)",
		tx.NextID(), scope.Actor.ID, scope.Guild.OwnerID,
		strings.TrimSpace(fmt.Sprintf("%s (%s) %s", scope.Guild.Name, scope.Guild.ID, Reason(scope.Actor))))
	return err
}

// Reason returns as much of the actor's reason as is kept.
func Reason(actor account.Actor) string {
	reason := []rune(actor.Reason)
	return string(reason[:min(len(reason), maxReason)])
}

// Diff lists the fields that differ between two values of a struct whose json tags are Discord's names.
// Before is nil for a creation, and after for a deletion.
func Diff[T any](before, after *T) []models.AuditChange {
	was, is := fields(before), fields(after)
	all := maps.Clone(was)
	maps.Copy(all, is)
	var changes []models.AuditChange
	for _, key := range slices.Sorted(maps.Keys(all)) {
		if !bytes.Equal(was[key], is[key]) {
			changes = append(changes, models.AuditChange{Key: key, Old: was[key], New: is[key]})
		}
	}
	return changes
}

// fields returns a struct's JSON fields, without those that are null.
func fields[T any](value *T) map[string]json.RawMessage {
	found := map[string]json.RawMessage{}
	if encoded, err := json.Marshal(value); err == nil && value != nil {
		_ = json.Unmarshal(encoded, &found) // A struct always encodes as an object.
	}
	maps.DeleteFunc(found, func(_ string, field json.RawMessage) bool { return string(field) == "null" })
	return found
}

// RecordChanges logs changes to the scope's guild as a whole, if there are any.
func RecordChanges(
	ctx context.Context, tx *events.Tx, scope *access.Scope, action models.AuditAction, changes []models.AuditChange,
) error {
	if len(changes) == 0 {
		return nil
	}
	return Record(ctx, tx, scope, Entry{Action: action, TargetID: scope.Guild.ID, Changes: changes})
}

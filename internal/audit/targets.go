package audit

import (
	"context"
	"slices"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Targets is what a page of entries is about, as far as it still exists and is in channels that the reader can see.
type Targets struct {
	Threads  []*models.Channel
	Webhooks []*models.ChannelWebhook
	Events   []*models.ScheduledEvent
	Rules    []*models.AutomodRule
	Commands []*models.Command
}

func loadTargets(
	ctx context.Context, db bun.IDB, scope *access.Scope, entries []*models.AuditEntry,
) (t Targets, _ error) {
	ids := shape.List(entries, func(entry *models.AuditEntry) int64 { return int64(entry.TargetID) })
	for _, rows := range []any{&t.Threads, &t.Webhooks, &t.Events, &t.Rules, &t.Commands} {
		// A global command has no guild.
		err := db.NewSelect().Model(rows).
			Where("id IN ? AND coalesce(guild_id = ?, true)", bun.Tuple(ids), scope.Guild.ID).Order("id").Scan(ctx)
		if err != nil {
			return Targets{}, err
		}
	}
	t.Threads = slices.DeleteFunc(t.Threads, func(c *models.Channel) bool {
		return !c.Type.IsThread() || !scope.CanIn(c.ParentID, 0) ||
			c.Type == models.PrivateThread && !scope.CanIn(c.ParentID, models.ManageThreads)
	})
	t.Webhooks = slices.DeleteFunc(t.Webhooks, func(w *models.ChannelWebhook) bool {
		return !scope.CanIn(w.ChannelID, 0)
	})
	t.Events = slices.DeleteFunc(t.Events, func(e *models.ScheduledEvent) bool {
		return e.ChannelID != 0 && !scope.CanIn(e.ChannelID, 0)
	})
	return t, nil
}

package audit

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// Retention is how long entries are kept.
	Retention = 90 * 24 * time.Hour
	// DefaultPage is how many entries a reader gets who does not say.
	DefaultPage = 50
	maxPage     = 100
	sweepBatch  = 10_000
)

// Service reads and trims the logs.
type Service struct {
	*platform.Platform
	Access *access.Service
}

// Query picks entries. They come newest first or, if After is given without Before, oldest first.
type Query struct {
	ActorID, TargetID, Before models.ID
	After                     models.Optional[models.ID]
	Action                    models.AuditAction
	Limit                     int
	// WithTargets fills the log's Targets.
	WithTargets bool
}

// Log is a page of entries, with the accounts that they name and that still exist.
type Log struct {
	Entries  []*models.AuditEntry
	Accounts []*models.Account
	Targets  Targets
}

// Read returns a page of a guild's log.
func (s *Service) Read(ctx context.Context, actor account.Actor, place access.Place, query Query) (*Log, error) {
	scope, err := s.Access.Enter(ctx, actor, place, models.ViewAuditLog)
	if err != nil {
		return nil, err
	}
	var check fault.Check
	if check.Range("limit", query.Limit, 1, maxPage); check.Err() != nil {
		return nil, check.Err()
	}
	log := &Log{}
	selection := s.DB.NewSelect().Model(&log.Entries).Where("guild_id = ?", scope.Guild.ID).Limit(int64(query.Limit))
	for _, filter := range []struct {
		condition string
		value     int64
	}{
		{"actor_id = ?", int64(query.ActorID)},
		{"target_id = ?", int64(query.TargetID)},
		{"action = ?", int64(query.Action)},
		{"id < ?", int64(query.Before)},
		{"id > ?", int64(query.After.Value)},
	} {
		if filter.value != 0 {
			selection.Where(filter.condition, filter.value)
		}
	}
	if query.After.Set && query.Before == 0 {
		selection.Order("id")
	} else {
		selection.Order("id DESC")
	}
	if err := selection.Scan(ctx); err != nil || len(log.Entries) == 0 {
		return log, err
	}
	if query.WithTargets {
		if log.Targets, err = loadTargets(ctx, s.DB, scope, log.Entries); err != nil {
			return nil, err
		}
	}
	var named []int64
	for _, entry := range log.Entries {
		named = append(named, int64(entry.ActorID), int64(entry.TargetID))
	}
	return log, s.DB.NewSelect().Model(&log.Accounts).Where("id IN ?", bun.Tuple(named)).Order("id").Scan(ctx)
}

// Sweep deletes the entries that are past retention.
func (s *Service) Sweep(ctx context.Context) error {
	for {
		result, err := s.DB.ExecContext(ctx,
			"DELETE FROM audit_entries WHERE ctid = ANY (ARRAY (SELECT ctid FROM audit_entries WHERE id < ? LIMIT ?))",
			models.FirstIDAt(time.Now().Add(-Retention)), sweepBatch)
		if err != nil {
			return err
		}
		if deleted, err := result.RowsAffected(); err != nil || deleted < sweepBatch {
			return err
		}
	}
}

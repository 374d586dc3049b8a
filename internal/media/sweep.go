package media

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	sweepBatch = 200
	// sweepLock is the key of the advisory lock that a sweep needs, and that backups share.
	sweepLock = "7201, 9"
)

// PauseSweeps keeps every node from deleting files for as long as the connection lasts.
func PauseSweeps(ctx context.Context, conn bun.Conn) error {
	_, err := conn.ExecContext(ctx, "SELECT pg_advisory_lock_shared("+sweepLock+")")
	return err
}

// CountKept returns how many files the store must hold.
func CountKept(ctx context.Context, db bun.IDB) (count int, err error) {
	err = db.NewRaw("SELECT (SELECT count(*) FROM uploads) + (SELECT count(*) FROM attached_files WHERE holders > 0)").
		Scan(ctx, &count)
	return count, err
}

// SweepAttachments deletes the files that no message lists any more, unless sweeps are paused.
func (s *Service) SweepAttachments(ctx context.Context) error {
	for more := true; more; {
		err := s.Transact(ctx, func(tx *events.Tx) (err error) {
			more, err = s.sweepSome(ctx, tx)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) sweepSome(ctx context.Context, tx *events.Tx) (more bool, err error) {
	var ids []models.ID
	err = tx.NewRaw("SELECT id FROM attached_files WHERE discard_at <= now() AND "+
		"(SELECT pg_try_advisory_xact_lock("+sweepLock+")) LIMIT ?", sweepBatch).Scan(ctx, &ids)
	if err != nil || len(ids) == 0 {
		return false, err
	}
	for _, id := range ids {
		if err := s.Store.Delete(ctx, attachmentKey(id)); err != nil {
			return false, err
		}
	}
	_, err = tx.ExecContext(ctx, "DELETE FROM attached_files WHERE id IN ?", bun.Tuple(ids))
	return len(ids) == sweepBatch, err
}

package delivery

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	defaultPage = 50
	maxPage     = 100
)

var statuses = []Status{Pending, Delivered, Dropped, Dead}

// Errors about replaying.
var (
	ErrStillPending = fault.New(fault.Conflict, "delivery_pending", "That delivery is still being tried.")
	ErrNoCallback   = fault.New(fault.Conflict, "no_callback_url", "The agent has no callback to deliver to.")
)

// Page selects deliveries, newest first.
type Page struct {
	Before models.ID
	Limit  *int
}

func (p Page) bounds(check *fault.Check) (before models.ID, limit int) {
	before, limit = cmp.Or(p.Before, math.MaxInt64), *cmp.Or(p.Limit, new(defaultPage))
	check.Range("limit", limit, 1, maxPage)
	return before, limit
}

// List returns deliveries to one of the actor's agents. An empty status means any.
func (s *Service) List(
	ctx context.Context, actor account.Actor, agentID models.ID, status Status, page Page,
) (found []*Delivery, err error) {
	if _, err := s.Accounts.OwnedAgent(ctx, actor, agentID); err != nil {
		return nil, err
	}
	var check fault.Check
	before, limit := page.bounds(&check)
	wanted := statuses
	if status != "" {
		wanted = []Status{status}
		check.That(slices.Contains(statuses, status), "status", "Must be pending, delivered, dropped or dead.")
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	// The newest of each status are merged, so that one index serves with and without the filter.
	err = s.DB.NewRaw(`
		SELECT `+readColumns+` FROM unnest(?0::text[]) wanted (status), LATERAL (
			SELECT * FROM deliveries WHERE agent_id = ?1 AND status = wanted.status AND id < ?2 ORDER BY id DESC LIMIT ?3
		) d JOIN endpoints e USING (agent_id) ORDER BY d.id DESC LIMIT ?3`,
		pgdialect.Array(wanted), agentID, before, limit).Scan(ctx, &found)
	return found, err
}

// Replay sends an ended delivery to one of the actor's agents again.
func (s *Service) Replay(ctx context.Context, actor account.Actor, agentID, id models.ID) (*Delivery, error) {
	if _, err := s.Accounts.OwnedAgent(ctx, actor, agentID); err != nil {
		return nil, err
	}
	return s.replay(ctx, id, func(d *Delivery) bool { return d.AgentID == agentID })
}

// replay starts a delivery over: the same body, with a new timestamp and a full set of attempts.
func (s *Service) replay(ctx context.Context, id models.ID, visible func(*Delivery) bool) (*Delivery, error) {
	d := &Delivery{}
	err := s.Transact(ctx, func(tx *events.Tx) error {
		err := selectDeliveries(tx).Where("d.id = ?", id).For("UPDATE OF d").Scan(ctx, d)
		switch {
		case err != nil:
			return database.Missing(err, fault.ErrNotFound)
		case !visible(d):
			return fault.ErrNotFound
		case d.Status == Pending:
			return ErrStillPending
		case d.URL == "":
			return ErrNoCallback
		}
		receiver := receiverOf(d.URL)
		tx.AfterCommit(func() { s.Receivers.Hint(receiver) })
		return tx.NewRaw(`
			UPDATE deliveries SET status = 'pending', receiver = ?, attempts = 0, due_at = now(), signed_at = NULL,
				finished_at = NULL
			WHERE id = ? RETURNING status, attempts, due_at, finished_at`, receiver, id).Scan(ctx, d)
	})
	return d, err
}

func selectDeliveries(db bun.IDB) *bun.SelectQuery {
	return db.NewSelect().TableExpr("deliveries d").ColumnExpr(readColumns).Join("JOIN endpoints e USING (agent_id)")
}

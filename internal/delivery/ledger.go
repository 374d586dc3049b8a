package delivery

import (
	"context"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// lease is how long a claim lasts unless it is renewed, and so how soon a dead worker's deliveries go out again.
	lease = 5 * time.Second
	// A retry due within timedRetry is summoned by a timer. Later ones can wait for DueReceivers to find them.
	timedRetry = 10 * time.Second
)

// ledgerStep is what a lane tells and asks of Postgres in one transaction.
type ledgerStep struct {
	finished       []*attempt
	renew, release []models.ID
	claim          int
}

// A step's commit need not wait for the disk: losing it can only repeat a delivery. The table's statistics lag behind
// a burst, so the planner is held to the indexes.
const stepSettings = "SET LOCAL synchronous_commit = off; SET LOCAL enable_seqscan = off;" +
	" SET LOCAL enable_bitmapscan = off"

func (s *Service) record(ctx context.Context, receiver int64, step ledgerStep) (claimed []*attempt, err error) {
	if len(step.finished)+len(step.renew)+len(step.release)+step.claim == 0 {
		return nil, nil
	}
	s.connections <- struct{}{}
	defer func() { <-s.connections }()
	err = s.Transact(ctx, func(tx *events.Tx) error {
		if _, err := tx.ExecContext(ctx, stepSettings); err != nil {
			return err
		}
		if err := s.settle(ctx, tx, receiver, step.finished); err != nil {
			return err
		}
		if err := hold(ctx, tx, receiver, step.renew, lease); err != nil {
			return err
		}
		if err := hold(ctx, tx, receiver, step.release, 0); err != nil {
			return err
		}
		claimed, err = claim(ctx, tx, receiver, step.claim)
		return err
	})
	return claimed, err
}

func claim(ctx context.Context, tx *events.Tx, receiver int64, most int) (claimed []*attempt, err error) {
	if most == 0 {
		return nil, nil
	}
	err = tx.NewRaw(`
		WITH d AS (
			UPDATE deliveries SET due_at = now() + make_interval(secs => ?), signed_at = coalesce(signed_at, now())
			WHERE id = ANY (ARRAY(
				SELECT id FROM deliveries WHERE receiver = ? AND status = 'pending' AND due_at <= now()
				ORDER BY priority, due_at, id LIMIT ? FOR UPDATE SKIP LOCKED))
			RETURNING *
		)
		SELECT `+readColumns+`, d.signed_at, e.secret, e.key_generation
		FROM d JOIN endpoints e USING (agent_id) ORDER BY d.priority, d.id`,
		lease.Seconds(), receiver, most).Scan(ctx, &claimed)
	return claimed, err
}

// readColumns fills in the URL and body of a delivery d, whose endpoint is e.
const readColumns = `d.id, d.agent_id, d.kind, d.event, d.message_id, d.topic, d.priority, d.expires_at, d.status,
	d.due_at, d.attempts, d.last_status, d.last_error, d.finished_at, coalesce(d.url, e.url) AS url,
	coalesce(d.body, (SELECT body FROM delivery_payloads p WHERE p.message_id = d.message_id)) AS body`

func hold(ctx context.Context, tx *events.Tx, receiver int64, ids []models.ID, duration time.Duration) error {
	if len(ids) == 0 {
		return nil
	}
	_, err := tx.ExecContext(ctx,
		"UPDATE deliveries SET due_at = now() + make_interval(secs => ?) WHERE id IN ? AND "+stillOurs,
		duration.Seconds(), bun.Tuple(ids), receiver)
	return err
}

// stillOurs passes over a delivery that has ended or moved to another URL meanwhile. It is spelled so that no index
// serves it, which keeps the look-up on the primary key however long the receiver's backlog is.
const stillOurs = "finished_at IS NULL AND receiver = ?"

func (s *Service) settle(ctx context.Context, tx *events.Tx, receiver int64, finished []*attempt) error {
	if len(finished) == 0 {
		return nil
	}
	_, err := tx.ExecContext(ctx, `
		UPDATE deliveries d
		SET status = f.status, attempts = f.attempts, last_status = f.last_status, last_error = f.last_error,
			due_at = now() + make_interval(secs => f.wait), finished_at = CASE WHEN f.status <> 'pending' THEN now() END
		FROM unnest(?::bigint[], ?::text[], ?::integer[], ?::integer[], ?::text[], ?::float8[])
			f (id, status, attempts, last_status, last_error, wait)
		WHERE d.id = f.id AND `+stillOurs,
		column(finished, func(a *attempt) int64 { return int64(a.ID) }),
		column(finished, func(a *attempt) string { return string(a.Status) }),
		column(finished, func(a *attempt) int { return a.Attempts }),
		column(finished, func(a *attempt) int { return a.LastStatus }),
		column(finished, func(a *attempt) string { return a.LastError }),
		column(finished, func(a *attempt) float64 { return a.retryIn.Seconds() }),
		receiver)
	if err != nil {
		return err
	}
	var receipts []Receipt
	for _, a := range finished {
		if a.Status == Delivered && a.Kind == Message {
			receipts = append(receipts, Receipt{a.AgentID, a.MessageID})
		} else if wait := a.retryIn; a.Status == Pending && wait <= timedRetry {
			tx.AfterCommit(func() { time.AfterFunc(wait, func() { s.Receivers.Hint(receiver) }) })
		}
	}
	if len(receipts) == 0 {
		return nil
	}
	return s.OnReceipts(ctx, tx, receipts)
}

func column[T any](attempts []*attempt, field func(*attempt) T) any {
	return pgdialect.Array(shape.List(attempts, field))
}

// DueReceivers returns the receivers that have a delivery due. It reads one index entry for each receiver and
// priority, however many deliveries are pending.
func (s *Service) DueReceivers(ctx context.Context) (receivers []int64, err error) {
	const first = "SELECT receiver, priority, due_at FROM deliveries WHERE status = 'pending'"
	err = s.DB.NewRaw(`
		WITH RECURSIVE heads AS (
			(`+first+` ORDER BY 1, 2, 3 LIMIT 1)
			UNION ALL
			SELECT next.* FROM heads h,
				LATERAL (`+first+` AND (receiver, priority) > (h.receiver, h.priority) ORDER BY 1, 2, 3 LIMIT 1) next
		)
		SELECT receiver FROM heads WHERE due_at <= now() GROUP BY receiver ORDER BY min(priority), min(due_at)`,
	).Scan(ctx, &receivers)
	return receivers, err
}

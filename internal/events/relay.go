package events

import (
	"context"
	"errors"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/models"
)

const (
	// relayBackstop is how soon the events of a node that died after committing are found.
	relayBackstop = 250 * time.Millisecond
	relayTimeout  = 10 * time.Second
	rowsPerBatch  = 32
	// vacuumEvery keeps the outbox a few pages long; autovacuum comes too seldom for a queue.
	vacuumEvery = 2000
	feedWait    = 200 * time.Millisecond
)

// A Consumer turns events into further rows, such as webhook deliveries. Across all nodes it sees each event in exactly
// one committed transaction, and caches are at least as new as the events. An error holds up every event behind them.
type Consumer func(ctx context.Context, tx *Tx, events []*Event) error

// Consume adds a consumer. Call it before Run.
func (b *Bus) Consume(consumer Consumer) { b.consumers = append(b.consumers, consumer) }

// relayer is the state of this node's relay. There is no leader: whichever node has committed takes a lock in
// Postgres and relays whatever is waiting.
type relayer struct {
	*Bus
	// end is where this node's last batch ended.
	end        int64
	unvacuumed int
}

func (b *Bus) relay(ctx context.Context) {
	r := relayer{Bus: b}
	backstop := time.NewTicker(relayBackstop)
	defer backstop.Stop()
	outage := outageLog{log: b.log, what: "relaying events"}
	for {
		wake := b.wake
		if outage.observe(r.drain(ctx)) {
			wake = nil // Retry at the backstop's pace, however fast writes arrive.
		}
		select {
		case <-ctx.Done():
			outage.observe(r.drain(ctx))
			return
		case <-wake:
		case <-backstop.C:
		}
	}
}

func (r *relayer) drain(ctx context.Context) error {
	for {
		more, err := r.inTransaction(ctx, r.publish)
		if errors.Is(err, errPositionTaken) {
			more, err = r.inTransaction(ctx, r.adopt)
		}
		if err != nil {
			return err
		}
		if r.unvacuumed >= vacuumEvery {
			r.unvacuumed = 0
			_, _ = r.db.ExecContext(ctx, "VACUUM (SKIP_LOCKED) outbox, event_stream") // Only speed depends on it.
		}
		if !more || ctx.Err() != nil {
			return nil
		}
	}
}

// inTransaction outlives ctx, so that a node that is stopping still relays what it has committed.
func (r *relayer) inTransaction(
	ctx context.Context, step func(context.Context, *Tx) (bool, error),
) (more bool, err error) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), relayTimeout)
	defer cancel()
	tx := &Tx{pending: r.Pending()}
	err = r.db.RunInTx(ctx, nil, func(ctx context.Context, inner bun.Tx) error {
		tx.Tx = inner
		if more, err = step(ctx, tx); err != nil {
			return err
		}
		return tx.flush(ctx)
	})
	if err != nil {
		return false, err
	}
	tx.committed()
	return more, nil
}

// publish moves the oldest outbox rows to the stream.
func (r *relayer) publish(ctx context.Context, tx *Tx) (more bool, err error) {
	var (
		start int64
		lines []byte
		taken int
	)
	err = tx.QueryRowContext(ctx, "SELECT * FROM take_outbox(?)", rowsPerBatch).Scan(&start, &lines, &taken)
	if err != nil || taken == 0 {
		return false, err
	}
	if err := r.stream.append(ctx, start, lines); err != nil {
		return false, err
	}
	r.unvacuumed += taken
	return taken == rowsPerBatch, r.consume(ctx, tx, start, lines)
}

// adopt settles the rows that a relay put on the stream before its transaction was lost, without repeating them.
func (r *relayer) adopt(ctx context.Context, tx *Tx) (more bool, err error) {
	var position int64
	if err := tx.NewRaw("SELECT lock_event_stream()").Scan(ctx, &position); err != nil {
		return false, err
	}
	for {
		batches, err := r.stream.read(ctx, position, 0)
		if err != nil {
			return false, err
		} else if len(batches) == 0 {
			break
		}
		var published []models.ID
		for _, batch := range batches {
			for _, e := range batch.Events {
				published = append(published, e.ID)
			}
			position = batch.End
		}
		var lines []byte
		err = tx.QueryRowContext(ctx, `
			WITH gone AS (DELETE FROM outbox WHERE first_event_id IN ? RETURNING id, events)
			SELECT coalesce(string_agg(events, '' ORDER BY id), '') FROM gone`, bun.Tuple(published)).Scan(&lines)
		if err != nil {
			return false, err
		}
		r.clock.Reset()
		if err := r.consume(ctx, tx, r.end, lines); err != nil {
			return false, err
		}
	}
	r.end = position
	_, err = tx.ExecContext(ctx, "UPDATE event_stream SET position = ?", position)
	return true, err
}

func (r *relayer) consume(ctx context.Context, tx *Tx, start int64, lines []byte) error {
	batch, err := parseBatch(start, lines)
	if err != nil {
		return err
	}
	// Caches must first know of the batches that other nodes have relayed.
	if start != r.end && !r.awaitFeed(start, feedWait) {
		r.clock.Reset()
	}
	r.end = batch.End
	r.invalidate(batch)
	for _, consumer := range r.consumers {
		if err := consumer(ctx, tx, batch.Events); err != nil {
			return err
		}
	}
	return nil
}

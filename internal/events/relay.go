package events

import (
	"context"
	"database/sql/driver"
	"errors"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/fault"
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
	owed       unsettled
	settleDue  *time.Timer
	unvacuumed int
}

func (b *Bus) relay(ctx context.Context) {
	r := relayer{Bus: b, settleDue: time.NewTimer(relayBackstop)}
	backstop := time.NewTicker(relayBackstop)
	defer backstop.Stop()
	outage := outageLog{log: b.log, what: "relaying events"}
	for failing := outage.observe(r.drain(ctx)); ; {
		wake, offers := b.wake, b.lane.offers
		if failing {
			wake, offers = nil, nil // Retry at the backstop's pace, however fast writes arrive.
		}
		var err error
		select {
		case <-ctx.Done():
			outage.observe(r.drain(ctx))
			return
		case o := <-offers:
			err = r.accept(ctx, o)
		case <-r.settleDue.C:
			if failing {
				continue
			}
			err = r.catchUp(ctx, false)
		case <-wake:
			err = r.drain(ctx)
		case <-backstop.C:
			err = r.drain(ctx)
		}
		failing = outage.observe(err)
	}
}

func (r *relayer) accept(ctx context.Context, o *offer) error {
	defer close(o.handled)
	if !r.express(ctx, o) {
		r.lane.interrupt(false)
		return r.drain(ctx)
	} else if len(r.owed.ids) >= maxUnsettled {
		return r.catchUp(ctx, false)
	}
	return nil
}

// drain empties the outbox.
func (r *relayer) drain(ctx context.Context) error { return r.catchUp(ctx, true) }

// catchUp settles the express rows and then, if asked or if that went wrong, relays whatever is waiting.
func (r *relayer) catchUp(ctx context.Context, more bool) error {
	if len(r.owed.ids) > 0 {
		disputed, err := r.inTransaction(ctx, r.settle)
		if disputed || err != nil {
			r.lane.interrupt(false)
			more = true
		}
	}
	for more {
		var err error
		if more, err = r.inTransaction(ctx, r.publish); errors.Is(err, errPositionTaken) {
			more, err = r.inTransaction(ctx, r.adopt)
		}
		if err != nil {
			return err
		}
		r.vacuum(ctx)
		more = more && ctx.Err() == nil
	}
	r.vacuum(ctx)
	return nil
}

func (r *relayer) vacuum(ctx context.Context) {
	if r.unvacuumed >= vacuumEvery {
		r.unvacuumed = 0
		_, _ = r.db.ExecContext(ctx, "VACUUM (SKIP_LOCKED) outbox, event_stream") // Only speed depends on it.
	}
}

// append puts a batch on the stream, and lets the feed know it for this node's own.
func (r *relayer) append(ctx context.Context, batch *Batch, lines []byte) error {
	r.relayed.Store(int64(batch.Events[0].ID))
	return r.stream.append(ctx, batch.Start, lines)
}

// inTransaction runs a step that begins the transaction in its first statement, which saves the dispatch of every
// event a round trip. It outlives ctx, so that a node that is stopping still relays what it has committed.
func (r *relayer) inTransaction(ctx context.Context, step func(context.Context, *Tx) (bool, error)) (bool, error) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), relayTimeout)
	defer cancel()
	conn, err := r.db.Conn(ctx)
	if err != nil {
		return false, err
	}
	defer conn.Close()
	tx := &Tx{IDB: conn, pending: r.noEvents()}
	more, err := step(ctx, tx)
	if err == nil {
		err = tx.flush(ctx)
	}
	if err == nil {
		_, err = conn.ExecContext(ctx, "COMMIT")
	}
	if err != nil {
		if _, failed := conn.ExecContext(ctx, "ROLLBACK"); failed != nil {
			_ = conn.Raw(func(any) error { return driver.ErrBadConn }) // This keeps the connection out of the pool.
		}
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
	// No deadline here: watching it would cost a goroutine, and the driver has its own.
	err = tx.QueryRowContext(context.WithoutCancel(ctx), "BEGIN; SELECT * FROM take_outbox(?)", rowsPerBatch).
		Scan(&start, &lines, &taken)
	if err != nil || taken == 0 {
		return false, err
	}
	batch, err := parseBatch(start, lines)
	if err != nil {
		return false, err
	}
	r.lane.interrupt(false)
	if err := r.append(ctx, batch, lines); err != nil {
		return false, err
	}
	r.unvacuumed += taken

	own := batch.copyEvents()
	// This node need not wait to read back what it wrote, but what other nodes wrote comes first.
	if r.awaitFeed(start, feedWait) {
		r.deliver(batch, true)
	} else {
		r.clock.Reset()
	}
	return taken == rowsPerBatch, r.consume(ctx, tx, own)
}

// adopt settles the rows that a relay put on the stream before its transaction was lost, without repeating them.
func (r *relayer) adopt(ctx context.Context, tx *Tx) (more bool, err error) {
	var position int64
	if err := tx.NewRaw("BEGIN; SELECT lock_event_stream()").Scan(ctx, &position); err != nil {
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
		adopted, err := parseBatch(0, lines)
		if err != nil {
			return false, err
		}
		if !r.awaitFeed(position, feedWait) {
			r.clock.Reset()
		}
		if err := r.consume(ctx, tx, adopted.Events); err != nil {
			return false, err
		}
	}
	_, err = tx.ExecContext(ctx, "UPDATE event_stream SET position = ?", position)
	return true, err
}

func (r *relayer) consume(ctx context.Context, tx *Tx, events []*Event) error {
	for _, consumer := range r.consumers {
		err := fault.Contain(func() error { return consumer(ctx, tx, events) })
		if errors.Is(err, fault.ErrPanic) { // It would panic again, and hold up every event for good.
			r.log.Error("a consumer skipped some events", "error", err)
		} else if err != nil {
			return err
		}
	}
	return nil
}

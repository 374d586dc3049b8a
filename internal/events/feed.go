package events

import (
	"context"
	"errors"
	"log/slog"
	"time"
)

const (
	feedPoll   = 500 * time.Millisecond
	settleWait = time.Second
	// feedRest is the most that another node's first event can be late after a burst of this node's own.
	feedRest  = 10 * time.Millisecond
	feedRetry = 200 * time.Millisecond
)

// ErrGap reports that the stream no longer holds the events asked for.
var ErrGap = errors.New("the event stream has a gap")

// A Listener receives every batch in order, one at a time, and must not block. A batch that does not start where
// the last one ended follows a gap: Redis lost events before this node had read them.
type Listener func(*Batch)

// Listen adds a listener and returns the position of the first batch that it will get. Call it before Run.
func (b *Bus) Listen(listener Listener) int64 {
	b.listeners = append(b.listeners, listener)
	return b.fed.Load()
}

// Replay returns some of the batches from position on, or ErrGap if the first of them is gone.
func (b *Bus) Replay(ctx context.Context, position int64) ([]*Batch, error) {
	batches, err := b.stream.read(ctx, position, 0)
	if err != nil {
		return nil, err
	}
	for i, batch := range batches {
		if batch.Start != position {
			batches = batches[:i]
			break
		}
		position = batch.End
	}
	if len(batches) == 0 {
		return nil, ErrGap
	}
	return batches, nil
}

// Settle waits, for a second at most, until this node's listeners have had every event that has committed.
func (b *Bus) Settle(ctx context.Context) error {
	var end int64
	err := b.db.QueryRowContext(ctx, `
		SELECT position + (SELECT coalesce(sum(octet_length(events)), 0) FROM outbox) FROM event_stream`).Scan(&end)
	if err == nil {
		b.awaitFeed(end, settleWait)
	}
	return err
}

// awaitFeed reports whether the feed reached position in time. It is a millisecond away at most when all is well.
func (b *Bus) awaitFeed(position int64, patience time.Duration) bool {
	deadline := time.Now().Add(patience)
	for pause := 100 * time.Microsecond; b.fed.Load() < position; pause = min(2*pause, 20*time.Millisecond) {
		if time.Now().After(deadline) {
			return false
		}
		nudge(b.behind)
		time.Sleep(pause)
	}
	return true
}

func (b *Bus) feed(ctx context.Context) {
	outage := outageLog{log: b.log, what: "reading events"}
	for ctx.Err() == nil {
		batches, err := b.stream.read(ctx, b.fed.Load(), feedPoll)
		if ctx.Err() == nil && outage.observe(err) {
			b.clock.Reset() // Changes on other nodes go unheard now, so nothing may stay cached for long.
			time.Sleep(feedRetry)
		}
		foreign := false
		for _, batch := range batches {
			own := int64(batch.Events[0].ID) == b.relayed.Load()
			foreign = b.deliver(batch, own) && !own || foreign
		}
		if len(batches) > 0 && !foreign {
			// While this node is the only writer, its relay delivers everything, and reading it back is wasted work.
			select {
			case <-time.After(feedRest):
			case <-b.behind:
			}
		}
	}
}

// deliver gives a batch to the caches and the listeners, unless they have had it.
func (b *Bus) deliver(batch *Batch, own bool) (fresh bool) {
	b.feeding.Lock()
	defer b.feeding.Unlock()
	if batch.Start < b.fed.Load() {
		return false
	} else if batch.Start > b.fed.Load() {
		b.log.Warn("events were lost from Redis before this node read them; its sockets must start afresh")
		b.clock.Reset()
	}
	if !own {
		b.lane.interrupt(true)
	}
	for _, e := range batch.Events {
		for _, subject := range e.Stale {
			b.clock.Invalidate(subject)
		}
	}
	for _, listener := range b.listeners {
		listener(batch)
	}
	b.fed.Store(batch.End)
	return true
}

// outageLog reports the start and the end of a run of failures, rather than each of them.
type outageLog struct {
	log     *slog.Logger
	what    string
	failing bool
}

func (o *outageLog) observe(err error) (failed bool) {
	if err != nil && !o.failing {
		o.log.Warn("failing, and retrying until it works", "task", o.what, "error", err)
	} else if err == nil && o.failing {
		o.log.Info("working again", "task", o.what)
	}
	o.failing = err != nil
	return o.failing
}

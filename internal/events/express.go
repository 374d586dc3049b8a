package events

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/uptrace/bun/dialect/pgdialect"
)

const (
	// Express rows are settled settleAfter the first of them, or once there are maxUnsettled.
	settleAfter  = 20 * time.Millisecond
	maxUnsettled = 64
	// soloAfter is how long no other node must have relayed before this one tries the express lane.
	soloAfter = time.Second
	// rejoinWait is the most that a Bulk holds back so that the relay can empty the outbox and reopen the lane.
	rejoinWait = 2 * time.Millisecond
)

// The express lane lets the relay publish a Bulk's events from memory, without first reading them back from Postgres,
// and remove their outbox rows later, many at a time. That is right under two conditions:
//
//   - Order: when the insert began, nothing was waiting in the outbox but the lane's own rows. The insert checks this.
//   - Once: nothing else has been published since, so nobody has published this row. Every other batch that the node
//     sees ends the lane's run, and one that it has not yet seen holds the position, which Redis then refuses.
//
// Otherwise the row goes the usual way. If the node dies with rows unsettled, the next relay adopts them.
type lane struct {
	offers chan *offer

	mu sync.Mutex
	// run numbers an unbroken series of express batches, and rows is the outbox ids that it has yet to settle.
	run  int
	rows []int64
	// foreign is when another node's batch last arrived.
	foreign time.Time
	// detour is the last offer that could not go express, which the next insert lets pass.
	detour *offer
}

// offer is an outbox row that this node has just committed.
type offer struct {
	id int64
	*pending
	run int
	// position is the stream's, according to Postgres, or 0 if other rows were waiting.
	position int64
	handled  chan struct{}
}

// enter starts an offer, and returns the rows that need not count as waiting. It returns nil if the lane is closed.
func (l *lane) enter() (*offer, []int64) {
	l.mu.Lock()
	detour, closed := l.detour, time.Since(l.foreign) < soloAfter
	l.detour = nil
	l.mu.Unlock()
	if closed {
		return nil, nil
	} else if detour != nil {
		select {
		case <-detour.handled:
		case <-time.After(rejoinWait):
		}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	return &offer{run: l.run, handled: make(chan struct{})}, slices.Clone(l.rows)
}

// submit hands a committed row to the relay, and reports whether the relay had room for it.
func (l *lane) submit(o *offer) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	select {
	case l.offers <- o:
	default:
		return false
	}
	if o.run == l.run && o.position != 0 {
		l.rows = append(l.rows, o.id)
	} else {
		l.detour = o
	}
	return true
}

// interrupt ends the run, so that offers under way take the usual way.
func (l *lane) interrupt(foreign bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.run, l.rows = l.run+1, nil
	if foreign {
		l.foreign = time.Now()
	}
}

// unsettled is the express batches whose outbox rows are still there.
type unsettled struct {
	ids        []int64
	events     []*Event
	start, end int64
}

// express publishes an offer from memory, and reports whether it could.
func (r *relayer) express(ctx context.Context, o *offer) bool {
	r.feeding.Lock()
	r.lane.mu.Lock()
	start, open := r.fed.Load(), o.run == r.lane.run && o.position != 0
	r.lane.mu.Unlock()
	r.feeding.Unlock()
	if !open || o.position > start {
		return false
	}
	batch := &Batch{Start: start, End: start + int64(len(o.lines)), Events: o.events}
	if r.append(context.WithoutCancel(ctx), batch, o.lines) != nil {
		return false
	}
	if len(r.owed.ids) == 0 {
		r.owed.start = start
		r.settleDue.Reset(settleAfter)
	}
	r.owed.ids, r.owed.events, r.owed.end = append(r.owed.ids, o.id), append(r.owed.events, batch.copyEvents()...), batch.End
	r.deliver(batch, true)
	return true
}

// settle removes the express rows and gives their events to the consumers. If Postgres disagrees about where they
// began, another relay has been at them, and it leaves them to be adopted.
func (r *relayer) settle(ctx context.Context, tx *Tx) (more bool, err error) {
	owed := r.owed
	r.owed = unsettled{}
	var settled bool
	err = tx.QueryRowContext(ctx, "BEGIN; SELECT settle_outbox(?, ?, ?)", pgdialect.Array(owed.ids), owed.start, owed.end).
		Scan(&settled)
	if err != nil || !settled {
		return true, err
	}
	r.unvacuumed += len(owed.ids)
	tx.AfterCommit(func() {
		r.lane.mu.Lock()
		defer r.lane.mu.Unlock()
		r.lane.rows = slices.DeleteFunc(r.lane.rows, func(id int64) bool { return slices.Contains(owed.ids, id) })
	})
	return false, r.consume(ctx, tx, owed.events)
}

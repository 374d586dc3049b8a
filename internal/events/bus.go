package events

import (
	"context"
	"log/slog"
	"sync"
	"sync/atomic"

	"github.com/redis/go-redis/v9"
	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/cache"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// spareConnections are never held by transactions, so a read made during one cannot starve.
	spareConnections = 3
	deadlockAttempts = 3
)

// Bus is a node's end of the event path: it runs transactions, relays their events and feeds the node's listeners.
type Bus struct {
	db     *bun.DB
	stream stream
	clock  *cache.Clock
	nextID func() models.ID
	log    *slog.Logger

	transactions chan struct{}
	wake         chan struct{}
	lane         lane
	consumers    []Consumer
	listeners    []Listener
	// feeding makes the relay and the feed take turns at the listeners.
	feeding sync.Mutex
	// fed is the position up to which this node's caches and listeners have had events.
	fed atomic.Int64
	// relayed is the id of the first event in the batch that this node relayed last.
	relayed atomic.Int64
	// behind ends the feed's rest when someone is waiting for it.
	behind chan struct{}
}

// Open returns a bus whose feed starts at the present end of the stream.
func Open(
	ctx context.Context, db *bun.DB, client redis.UniversalClient, clock *cache.Clock, nextID func() models.ID,
	log *slog.Logger,
) (*Bus, error) {
	b := &Bus{
		db: db, stream: stream{client}, clock: clock, nextID: nextID, log: log,
		transactions: make(chan struct{}, max(db.Stats().MaxOpenConnections-spareConnections, 1)),
		wake:         make(chan struct{}, 1),
		lane:         lane{offers: make(chan *offer, maxUnsettled)},
		behind:       make(chan struct{}, 1),
	}
	var position int64
	err := db.NewRaw("SELECT position FROM event_stream").Scan(ctx, &position)
	b.fed.Store(position)
	return b, err
}

// Run relays and feeds until ctx ends.
func (b *Bus) Run(ctx context.Context) {
	var running sync.WaitGroup
	running.Go(func() { b.relay(ctx) })
	running.Go(func() { b.feed(ctx) })
	running.Wait()
}

// Tx is a transaction that can announce what it changes.
type Tx struct {
	bun.IDB
	pending     pending
	stale       []models.ID
	afterCommit []func()
}

// Invalidate outdates what caches hold about these accounts, guilds or channels: on this node before the transaction
// returns, and on the others when its events arrive.
func (tx *Tx) Invalidate(subjects ...models.ID) {
	tx.stale = append(tx.stale, subjects...)
	tx.pending.add(&Event{Stale: subjects}, nil)
}

// NextID returns a new id.
func (tx *Tx) NextID() models.ID { return tx.pending.nextID() }

// AfterCommit runs fn once the transaction has committed. A crash can lose the call, so it may only be a hint.
func (tx *Tx) AfterCommit(fn func()) { tx.afterCommit = append(tx.afterCommit, fn) }

// Transact runs change in a transaction and commits its events with it. After a deadlock change runs again.
// Transactions must not nest.
func (b *Bus) Transact(ctx context.Context, change func(tx *Tx) error) (err error) {
	select {
	case b.transactions <- struct{}{}:
		defer func() { <-b.transactions }()
	case <-ctx.Done():
		return ctx.Err()
	}
	for range deadlockAttempts {
		if err = b.transact(ctx, change); !database.IsDeadlock(err) {
			break
		}
	}
	return err
}

func (b *Bus) transact(ctx context.Context, change func(tx *Tx) error) error {
	tx := &Tx{pending: b.noEvents()}
	err := b.db.RunInTx(ctx, nil, func(ctx context.Context, inner bun.Tx) error {
		tx.IDB = inner
		if err := change(tx); err != nil {
			return err
		}
		return tx.flush(ctx)
	})
	for _, subject := range tx.stale { // Also after an error, since a commit whose reply was lost may have happened.
		b.clock.Invalidate(subject)
	}
	if err != nil {
		return err
	}
	if tx.pending.first != 0 {
		b.wakeRelay()
	}
	tx.committed()
	return nil
}

// flush writes the outbox row. It comes last, so transactions that waited for each other's locks keep their order.
func (tx *Tx) flush(ctx context.Context) error {
	if tx.pending.err != nil || tx.pending.first == 0 {
		return tx.pending.err
	}
	_, err := tx.ExecContext(ctx, "INSERT INTO outbox (first_event_id, events) VALUES (?, ?)",
		tx.pending.first, string(tx.pending.lines))
	return err
}

func (tx *Tx) committed() {
	for _, fn := range tx.afterCommit {
		fn()
	}
}

func (b *Bus) noEvents() pending { return pending{nextID: b.nextID} }

// Announce publishes an event that changes no row, such as typing.
func (k Kind[T]) Announce(ctx context.Context, b *Bus, to Audience, data T) error {
	tx := &Tx{IDB: b.db, pending: b.noEvents()}
	k.Emit(tx, to, data)
	defer b.wakeRelay()
	return tx.flush(ctx)
}

func (b *Bus) wakeRelay() { nudge(b.wake) }

// nudge wakes the goroutine that waits on signal, now or when it next looks.
func nudge(signal chan<- struct{}) {
	select {
	case signal <- struct{}{}:
	default:
	}
}

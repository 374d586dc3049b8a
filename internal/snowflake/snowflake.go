// Package snowflake makes ids that are unique across nodes, restarts and clock changes.
package snowflake

import (
	"context"
	"database/sql"
	"errors"
	"sync"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	sequenceBits = 12
	sequenceMask = 1<<sequenceBits - 1
	workerMask   = 1023 << sequenceBits
	millisecond  = 1 << 22

	leaseTerm  = 10 * time.Minute
	renewAfter = time.Minute
	// reserve is the end of a lease that the clock never enters. While renewal fails, ids count up through it,
	// which is enough for 245 million of them.
	reserve = time.Minute
)

var errNoWorker = errors.New("all 1,024 worker numbers are leased; stop a node, or wait ten minutes for a lease to end")

// Generator hands out increasing ids under a worker number leased from Postgres. A lease reserves a span of time for
// one holder, so two holders of a number never use the same millisecond, whatever their clocks say.
type Generator struct {
	db  *bun.DB
	now func() time.Time

	mu     sync.Mutex
	worker models.ID
	until  time.Time
	last   models.ID
}

// Lease takes the worker number that has been free for longest.
func Lease(ctx context.Context, db *bun.DB) (*Generator, error) {
	g := &Generator{db: db, now: time.Now}
	return g, g.acquire(ctx)
}

// Next returns an id greater than every one that it has returned.
func (g *Generator) Next() models.ID {
	g.mu.Lock()
	defer g.mu.Unlock()
	next := min(models.FirstIDAt(g.now()), models.FirstIDAt(g.until.Add(-reserve))) | g.worker
	switch {
	case next > g.last:
	case g.last&sequenceMask < sequenceMask:
		next = g.last + 1
	default:
		next = g.last&^sequenceMask + millisecond
	}
	g.last = next
	return next
}

// Renew keeps the lease until ctx ends.
func (g *Generator) Renew(ctx context.Context) {
	tick := time.NewTicker(time.Second)
	defer tick.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-tick.C:
			if g.until.Sub(g.now()) < leaseTerm-renewAfter && errors.Is(g.move(ctx, g.term()), sql.ErrNoRows) {
				_ = g.acquire(ctx) // The next tick tries again.
			}
		}
	}
}

// Release gives the unused rest of the lease back. No id may be made afterwards.
func (g *Generator) Release(ctx context.Context) error {
	return g.move(ctx, g.Next().Time().Add(time.Millisecond))
}

func (g *Generator) term() time.Time { return g.now().Add(leaseTerm).Truncate(time.Millisecond) }

// move changes the end of the lease, or returns sql.ErrNoRows if another node has taken the number.
func (g *Generator) move(ctx context.Context, until time.Time) error {
	err := database.Changed(sql.ErrNoRows)(g.db.ExecContext(ctx,
		"UPDATE worker_leases SET reserved_until = ? WHERE worker = ? AND reserved_until = ?",
		until, g.worker>>sequenceBits, g.until))
	if err == nil {
		g.mu.Lock()
		defer g.mu.Unlock()
		g.until = until
	}
	return err
}

func (g *Generator) acquire(ctx context.Context) error {
	var (
		worker   models.ID
		previous time.Time
		until    = g.term()
	)
	err := g.db.NewRaw(`
		WITH free AS (
			SELECT * FROM worker_leases WHERE reserved_until < ?
			ORDER BY reserved_until, worker LIMIT 1 FOR UPDATE SKIP LOCKED
		)
		UPDATE worker_leases AS lease SET reserved_until = ? FROM free WHERE lease.worker = free.worker
		RETURNING free.worker, free.reserved_until`, g.now(), until).Scan(ctx, &worker, &previous)
	if err != nil {
		return database.Missing(err, errNoWorker)
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.worker, g.until = worker<<sequenceBits, until
	g.last = max(g.last, models.FirstIDAt(previous))&^workerMask | g.worker | sequenceMask
	return nil
}

package presence

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	renewEvery = 3 * time.Second
	leaseTerm  = 15 * time.Second
	// handoverTerm is how long a stopped node's claims stand, so that bots which move to another never read as offline.
	handoverTerm = 5 * time.Second
	// batchSize is how many accounts share a transaction.
	batchSize    = 200
	storeTimeout = 10 * time.Second
)

// Run writes this node's claims, renews its lease and clears away those of dead nodes, until ctx ends.
func (s *Service) Run(ctx context.Context) {
	ticker := time.NewTicker(renewEvery)
	defer ticker.Stop()
	failing := false
	for due := true; ctx.Err() == nil; {
		err := s.step(ctx, due)
		if err != nil && !failing && ctx.Err() == nil {
			s.Log.Warn("failing, and retrying until it works", "task", "storing presence", "error", err)
		}
		failing = err != nil
		select {
		case <-s.wake:
			due = false
		case <-ticker.C:
			due = true
		case <-ctx.Done():
		}
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	_ = s.extend(ctx, handoverTerm) // Otherwise the lease runs its full term.
}

func (s *Service) step(ctx context.Context, due bool) error {
	ctx, cancel := context.WithTimeout(ctx, storeTimeout)
	defer cancel()
	if !due {
		return s.save(ctx)
	}
	return errors.Join(s.renew(ctx), s.save(ctx), s.sweep(ctx))
}

var errLapsed = errors.New("the presence lease has lapsed")

func (s *Service) extend(ctx context.Context, term time.Duration) error {
	return database.Changed(errLapsed)(s.DB.ExecContext(ctx,
		"UPDATE presence_leases SET expires_at = now() + make_interval(secs => ?) WHERE id = ? AND NOT lapsed",
		term.Seconds(), s.leaseID))
}

// renew extends the lease. A node that others took for dead gets a new one, and makes all its claims again.
func (s *Service) renew(ctx context.Context) error {
	if err := s.extend(ctx, leaseTerm); !errors.Is(err, errLapsed) {
		return err
	}
	id := s.IDs.Next()
	_, err := s.DB.ExecContext(ctx,
		"INSERT INTO presence_leases (id, expires_at) VALUES (?, now() + make_interval(secs => ?))",
		id, leaseTerm.Seconds())
	if err != nil {
		return err
	}
	s.leaseID = id
	s.mu.Lock()
	defer s.mu.Unlock()
	for accountID := range s.sockets {
		s.unsaved[accountID] = struct{}{}
	}
	return nil
}

// save writes the claims that are out of date. Those that fail wait for the next call.
func (s *Service) save(ctx context.Context) error {
	s.mu.Lock()
	ids, saved := slices.Collect(maps.Keys(s.unsaved)), s.saved
	s.unsaved, s.saved = map[models.ID]struct{}{}, make(chan struct{})
	s.mu.Unlock()
	defer close(saved)

	for len(ids) > 0 {
		batch := ids[:min(len(ids), batchSize)]
		if err := s.replaceClaims(ctx, s.leaseID, batch, s.claims); err != nil {
			s.mu.Lock()
			defer s.mu.Unlock()
			for _, id := range ids {
				s.unsaved[id] = struct{}{}
			}
			return err
		}
		ids = ids[len(batch):]
	}
	return nil
}

// sweep withdraws the claims of nodes that stopped renewing.
func (s *Service) sweep(ctx context.Context) error {
	var lapsed []models.ID
	err := s.DB.NewRaw("UPDATE presence_leases SET lapsed = true WHERE lapsed OR expires_at < now() RETURNING id").
		Scan(ctx, &lapsed)
	for _, leaseID := range lapsed {
		err = errors.Join(err, s.withdraw(ctx, leaseID))
	}
	return err
}

func (s *Service) withdraw(ctx context.Context, leaseID models.ID) error {
	var ids []models.ID
	err := s.DB.NewSelect().Model((*claim)(nil)).Column("account_id").Where("lease_id = ?", leaseID).Scan(ctx, &ids)
	if err != nil {
		return err
	}
	for batch := range slices.Chunk(ids, batchSize) {
		if err := s.replaceClaims(ctx, leaseID, batch, func([]*Presence) []claim { return nil }); err != nil {
			return err
		}
	}
	_, err = s.DB.ExecContext(ctx, "DELETE FROM presence_leases WHERE id = ?", leaseID)
	return err
}

// Package hub fans a node's events out to its sockets. Both gateways sit on it.
//
// What a session is sent depends only on its roster, its view and the stream. So a Mark, a position with the roster
// and sequence number at that point, is all that any node needs to continue the session exactly.
package hub

import (
	"context"
	"slices"
	"sync"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/socket"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// recentBytes of events stay in memory, so that a session that is catching up can always reach the live end.
	recentBytes = 256 << 10
	// markEvery is how often, in bytes of stream, sessions are marked, so that no mark outlives the stream's memory.
	markEvery = events.Retention / 8
)

// Hub holds the node's sessions. Its lock comes before a socket's, and nothing waits while holding it.
type Hub struct {
	*platform.Platform
	access *access.Service
	gauge  *prometheus.GaugeVec
	slow   prometheus.Counter

	mu        sync.Mutex
	position  int64
	recent    []*events.Batch
	byAccount index
	byGuild   index
	touched   []*Session
	crew      socket.Crew
	draining  bool
	readers   sync.WaitGroup
}

// index finds sessions by an id.
type index map[models.ID]map[*Session]struct{}

func (x index) add(id models.ID, s *Session) {
	if x[id] == nil {
		x[id] = map[*Session]struct{}{}
	}
	x[id][s] = struct{}{}
}

func (x index) remove(id models.ID, s *Session) {
	if delete(x[id], s); len(x[id]) == 0 {
		delete(x, id)
	}
}

// New returns a hub that listens to the platform's events.
func New(p *platform.Platform, access *access.Service) *Hub {
	h := &Hub{Platform: p, access: access, byAccount: index{}, byGuild: index{}}
	h.gauge = prometheus.NewGaugeVec(
		prometheus.GaugeOpts{Name: "guildhall_sockets", Help: "Gateway sessions on this node."}, []string{"dialect"})
	h.slow = prometheus.NewCounter(
		prometheus.CounterOpts{Name: "guildhall_slow_sockets_total", Help: "Sockets cut off for reading too slowly."})
	p.Metrics.MustRegister(h.gauge, h.slow)
	h.position = p.Events.Listen(h.fanOut)
	return h
}

// CountSlow records a socket that was cut off.
func (h *Hub) CountSlow() { h.slow.Inc() }

// Go runs a socket's read loop. It has its own goroutine so that the HTTP server's buffers can go, and Drain waits
// for it. It reports false, and runs nothing, on a node that is stopping.
func (h *Hub) Go(read func()) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	if !h.draining {
		h.readers.Go(func() { h.contain(read) })
	}
	return !h.draining
}

// Drain tells every session to connect elsewhere, and waits for the read loops until ctx ends.
func (h *Hub) Drain(ctx context.Context) {
	h.mu.Lock()
	h.draining = true
	h.each(func(s *Session) { s.end(Restarting) })
	h.mu.Unlock()

	done := make(chan struct{})
	go func() {
		h.readers.Wait()
		close(done)
	}()
	select {
	case <-done:
	case <-ctx.Done():
	}
}

func (h *Hub) contain(work func()) {
	if err := fault.Contain(func() error { work(); return nil }); err != nil {
		h.Log.Error("a socket failed", "error", err)
	}
}

func (h *Hub) each(visit func(*Session)) {
	for _, sessions := range h.byAccount {
		for s := range sessions {
			visit(s)
		}
	}
}

// fanOut queues a whole batch before any socket writes, so that each takes its share in one write.
func (h *Hub) fanOut(batch *events.Batch) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if batch.Start != h.position {
		h.each(func(s *Session) { s.end(Interrupted) })
		h.recent = nil
	}
	for _, e := range batch.Events {
		h.route(e)
	}
	h.position = batch.End
	h.recent = append(h.recent, batch)
	for len(h.recent) > 0 && h.position-h.recent[0].Start > recentBytes {
		h.recent[0] = nil
		h.recent = h.recent[1:]
	}
	if batch.Start/markEvery != batch.End/markEvery {
		h.each((*Session).refresh)
	}
	h.crew.Flush(shape.List(h.touched, func(s *Session) *socket.Socket {
		s.touched = false
		return s.Socket
	}))
	clear(h.touched)
	h.touched = h.touched[:0]
}

// route offers an event to the sessions that it may concern.
func (h *Hub) route(e *events.Event) {
	to := &e.Audience
	if revocation, ok := account.Revoked.Of(e); ok {
		for s := range h.byAccount[revocation.AccountID] {
			if ids := revocation.CredentialIDs; len(ids) == 0 || slices.Contains(ids, s.Actor.CredentialID) {
				s.end(Revoked)
			}
		}
		return
	}
	if to.GuildID == 0 || len(to.Accounts) > 0 && to.Also == nil && to.Roster == nil {
		for _, id := range to.Accounts {
			for s := range h.byAccount[id] {
				s.offer(e)
			}
		}
		return
	}
	if to.Roster != nil && !to.Roster.Left {
		for s := range h.byAccount[to.Roster.AccountID] {
			if s.View.Follows(to.GuildID) {
				h.byGuild.add(to.GuildID, s)
			}
		}
	}
	for s := range h.byGuild[to.GuildID] {
		if s.offer(e) == Left {
			h.byGuild.remove(to.GuildID, s)
		}
	}
}

package hub

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/socket"
	"github.com/guildhall-chat/guildhall/models"
)

// maxSessionsPerAccount bounds one account's sockets on one node.
const maxSessionsPerAccount = 10_000

// Errors from attaching a session.
var (
	ErrDraining     = errors.New("the node is stopping")
	ErrTooMany      = errors.New("the account has too many sockets")
	ErrCannotResume = errors.New("the session cannot be continued exactly")
)

// Prepare fixes the point from which a new session gets events, and returns the guilds that it follows there.
// State that is loaded afterwards, such as a greeting's, is at least as new, so no change falls between the two.
func (h *Hub) Prepare(ctx context.Context, s *Session) (guildIDs []models.ID, err error) {
	if s.start, err = h.present(ctx); err != nil {
		return nil, err
	}
	if s.roster, err = h.access.Roster(ctx, s.Actor.ID); err != nil {
		return nil, err
	}
	maps.DeleteFunc(s.roster, func(guildID models.ID, _ []models.ID) bool { return !s.View.Follows(guildID) })
	return slices.Sorted(maps.Keys(s.roster)), nil
}

// Start attaches a prepared session, whose first numbered frames are greeting.
func (h *Hub) Start(ctx context.Context, s *Session, greeting ...socket.Frame) error {
	s.hub, s.send = h, s.number
	s.inject(s.start, true, greeting)
	return h.catchUp(ctx, s, s.start, func() error { return nil })
}

// Resume attaches a session that continues its Record after sequence number seen. It sends what the client missed,
// numbered as it was the first time, and then resumed. If that cannot be exact it returns ErrCannotResume.
func (h *Hub) Resume(ctx context.Context, s *Session, seen int64, resumed socket.Frame) error {
	s.hub, s.send = h, s.number
	mark, ok := s.Record.rewind(seen)
	if !ok {
		return ErrCannotResume
	}
	position, err := h.present(ctx)
	if err != nil {
		return err
	} else if position < mark.Position {
		return ErrCannotResume
	}
	if err := h.claim(ctx, s.Record); err != nil {
		return err
	}
	s.roster, s.seq, s.seen = maps.Clone(mark.Roster), mark.Seq, seen
	err = h.catchUp(ctx, s, mark.Position, func() error {
		if s.seq < seen {
			return ErrCannotResume
		}
		for other := range h.byAccount[s.Actor.ID] {
			if other.Record != nil && other.Record.ID == s.Record.ID {
				other.end(Superseded)
			}
		}
		s.inject(h.position, false, []socket.Frame{resumed})
		return nil
	})
	if errors.Is(err, events.ErrGap) {
		return ErrCannotResume
	}
	return err
}

// present returns the hub's position once it has seen what had committed before the call.
func (h *Hub) present(ctx context.Context) (int64, error) {
	err := h.Events.Settle(ctx)
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.position, err
}

// catchUp replays the stream to one session, at the pace of its reader, until it can join the live ones.
func (h *Hub) catchUp(ctx context.Context, s *Session, position int64, arrived func() error) error {
	for {
		end, done, err := h.tryAttach(s, position, arrived)
		if done {
			return err
		}
		batches, err := h.Events.Replay(ctx, position)
		if err != nil {
			return err
		}
		if batches[0].End > end {
			return events.ErrGap
		}
		for _, batch := range batches {
			if batch.End > end {
				break
			}
			s.replay(batch)
			position = batch.End
			if err := s.Socket.Drain(ctx); err != nil {
				return err
			}
		}
	}
}

// tryAttach attaches the session if the batches after position are still in memory. Otherwise it returns the hub's
// position, which a replay must not pass.
func (h *Hub) tryAttach(s *Session, position int64, arrived func() error) (end int64, done bool, err error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	first := slices.IndexFunc(h.recent, func(batch *events.Batch) bool { return batch.Start == position })
	switch {
	case h.draining:
		return 0, true, ErrDraining
	case len(h.byAccount[s.Actor.ID]) >= maxSessionsPerAccount:
		return 0, true, ErrTooMany
	case first >= 0:
		for _, batch := range h.recent[first:] {
			s.replay(batch)
		}
	case position != h.position:
		return h.position, false, nil
	}
	if err := arrived(); err != nil {
		return 0, true, err
	}
	s.attached = true
	h.gauge.WithLabelValues(s.Dialect).Inc()
	h.byAccount.add(s.Actor.ID, s)
	for guildID := range s.roster {
		h.byGuild.add(guildID, s)
	}
	s.Socket.Flush()
	return 0, true, nil
}

func (s *Session) replay(batch *events.Batch) {
	for _, e := range batch.Events {
		s.offer(e)
	}
}

func isRefusal(err error) bool {
	_, refused := errors.AsType[*fault.Error](err)
	return refused
}

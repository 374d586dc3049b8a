package hub

import (
	"context"
	"encoding/json"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/socket"
	"github.com/guildhall-chat/guildhall/models"
)

// View is a dialect's side of one session. Its methods run under the hub's lock and must not block.
type View interface {
	// Follows reports whether the session takes a guild's events while its account is a member.
	Follows(guildID models.ID) bool
	// Render calls send for each frame that the event is for this session. How many there are must depend on nothing
	// but the event, the standing and the session's own settings, since a replay counts them again.
	Render(e *events.Event, standing Standing, send func(socket.Frame))
	// End closes the socket.
	End(reason Ending)
}

// Standing is what an event means for the membership of the session's own account.
type Standing int

// The standings.
const (
	Unchanged Standing = iota
	Joined
	Left
)

// Ending is why the hub ends a session.
type Ending int

// The endings.
const (
	// Restarting means that this node is stopping.
	Restarting Ending = iota
	// Interrupted means that events were lost before they reached this node.
	Interrupted
	// Revoked means that the credential no longer works.
	Revoked
	// Superseded means that the session was resumed on another socket.
	Superseded
)

// Session is one socket's subscription. A dialect fills in the exported fields and calls Prepare and Start, or Resume,
// and in the end Detach.
type Session struct {
	Dialect string
	Actor   account.Actor
	Socket  *socket.Socket
	View    View
	// Record, if set, makes the session resumable.
	Record *Record

	hub    *Hub
	send   func(socket.Frame)
	roster access.Roster
	start  int64
	seq    int64
	// seen is the last sequence number that the client already has; a replay counts up to it in silence.
	seen     int64
	attached bool
	touched  bool
}

// offer applies an event to the roster and queues what the view makes of it.
func (s *Session) offer(e *events.Event) Standing {
	standing, admitted := s.admit(&e.Audience)
	if !admitted {
		return standing
	}
	before := s.seq
	s.hub.contain(func() { s.View.Render(e, standing, s.send) })
	if s.attached && !s.touched && s.seq != before {
		s.touched = true
		s.hub.touched = append(s.hub.touched, s)
	}
	return standing
}

func (s *Session) admit(to *events.Audience) (Standing, bool) {
	roles, member := s.roster[to.GuildID]
	change := to.Roster
	switch {
	case to.GuildID == 0 && change != nil && change.Left && change.AccountID == s.Actor.ID:
		return Left, true
	case to.GuildID == 0:
		return Unchanged, to.Admits(s.Actor.ID, nil)
	case change == nil || change.AccountID != s.Actor.ID && change.AccountID != 0:
		return Unchanged, member && to.Admits(s.Actor.ID, roles)
	case change.Left:
		delete(s.roster, to.GuildID)
		return Left, member
	case !s.View.Follows(to.GuildID):
		return Unchanged, false
	}
	s.roster[to.GuildID] = change.RoleIDs
	if !member {
		return Joined, true
	}
	return Unchanged, true
}

// number gives a frame the next sequence number and queues it.
func (s *Session) number(frame socket.Frame) {
	if s.seq++; s.seq > s.seen {
		frame.Seq = s.seq
		s.Socket.Queue(frame)
	}
}

// Inject sends numbered frames that are not events, such as an answer to a request. No other node could make them
// again, so a client that has not received them cannot resume.
func (s *Session) Inject(frames ...socket.Frame) {
	s.hub.mu.Lock()
	defer s.hub.mu.Unlock()
	if s.attached {
		s.inject(s.hub.position, true, frames)
	}
}

// inject saves the mark that follows the frames before the client can see them, or a replay would miscount.
func (s *Session) inject(position int64, vital bool, frames []socket.Frame) {
	if s.Record != nil {
		s.mark(Mark{Seq: s.seq + int64(len(frames)), Position: position, Vital: vital}, true)
	}
	for _, frame := range frames {
		s.number(frame)
	}
	s.Socket.Flush()
}

// Refresh keeps the session resumable; call it at each heartbeat.
func (s *Session) Refresh() {
	s.hub.mu.Lock()
	defer s.hub.mu.Unlock()
	s.refresh()
}

// SaveSettings replaces the dialect's part of the session's record.
func (s *Session) SaveSettings(settings json.RawMessage) {
	s.hub.mu.Lock()
	defer s.hub.mu.Unlock()
	s.Record.Settings = settings
	s.refresh()
}

func (s *Session) refresh() {
	if s.Record != nil && s.attached {
		s.mark(Mark{Seq: s.seq, Position: s.hub.position}, false)
		s.Socket.Flush()
	}
}

// Verify ends the session, and returns the error, if its token no longer works. A revocation that came before the
// session was attached, and an expiry, are found only this way.
func (s *Session) Verify(ctx context.Context, accounts *account.Service, token string) error {
	_, err := accounts.Authenticate(ctx, token)
	if isRefusal(err) {
		s.View.End(Revoked)
		return err
	}
	return nil
}

// Detach stops the session's events. It may be called more than once.
func (s *Session) Detach() {
	if s.hub == nil {
		return
	}
	s.hub.mu.Lock()
	defer s.hub.mu.Unlock()
	s.detach()
}

func (s *Session) end(reason Ending) {
	s.detach()
	s.View.End(reason)
}

func (s *Session) detach() {
	if !s.attached {
		return
	}
	s.attached = false
	s.hub.gauge.WithLabelValues(s.Dialect).Dec()
	s.hub.byAccount.remove(s.Actor.ID, s)
	for guildID := range s.roster {
		s.hub.byGuild.remove(guildID, s)
	}
}

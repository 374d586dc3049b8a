package voice

import (
	"cmp"
	"context"
	"encoding/hex"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/voice/livekit"
	"github.com/guildhall-chat/guildhall/models"
)

// tokenLifetime is short because LiveKit cannot revoke a token. It only has to last until its holder connects.
const tokenLifetime = 5 * time.Minute

// Ticket is what a client needs to connect to LiveKit.
type Ticket struct {
	Token, URL, Room string
	ExpiresAt        time.Time
}

// Token lets the actor connect to a room. In a conversation with no call going on, it rings the others.
func (s *Service) Token(ctx context.Context, actor account.Actor, place access.Place) (Ticket, error) {
	scope, err := s.enter(ctx, actor, place, models.Connect)
	if err != nil {
		return Ticket{}, err
	} else if s.LiveKit == nil {
		return Ticket{}, ErrNotConfigured
	}
	if err := requireSeat(ctx, s.DB, scope); err != nil {
		return Ticket{}, err
	}
	was, err := findState(ctx, s.DB, scopeID(scope.Channel), actor.ID)
	if err != nil {
		return Ticket{}, err
	}
	ticket := Ticket{URL: s.LiveKit.URL, Room: s.roomName(scope.Channel.ID), ExpiresAt: time.Now().Add(tokenLifetime)}
	may := permission(scope.Permissions, seat(scope, was))
	ticket.Token, err = s.LiveKit.JoinToken(ticket.Room, actor.ID.String(), actor.DisplayName(), may, ticket.ExpiresAt)
	if err != nil {
		return Ticket{}, err
	}
	return ticket, s.ring(ctx, scope)
}

func (s *Service) ring(ctx context.Context, scope *access.Scope) error {
	if scope.Guild != nil {
		return nil
	}
	room, err := occupancy(ctx, s.DB, scope.Channel)
	if err != nil || len(room.Present) > 0 {
		return err
	}
	return Ringing.Announce(ctx, s.Events, scope.Audience(), Call{scope.Channel.ID, scope.Actor.Author()})
}

// Leave disconnects the actor from a room, if they are in it.
func (s *Service) Leave(ctx context.Context, actor account.Actor, place access.Place) error {
	scope, err := s.enter(ctx, actor, place, 0)
	if err != nil {
		return err
	} else if s.LiveKit == nil {
		return ErrNotConfigured
	}
	if err := s.evict(ctx, scope.Channel.ID, actor.ID); err != nil {
		s.Log.Warn("LiveKit is unavailable", "error", err)
		return ErrUnavailable
	}
	return s.change(ctx, scopeID(scope.Channel), actor.ID, func(tx *events.Tx, state *models.VoiceState) error {
		if state == nil || state.ChannelID != scope.Channel.ID {
			return nil
		}
		state.Disconnected = true
		return s.drop(ctx, tx, state)
	})
}

// Declaration is a bot's word, over the Discord gateway, on where it is. A ChannelID of 0 leaves.
type Declaration struct {
	SessionID          string
	GuildID, ChannelID models.ID
	SelfMute, SelfDeaf bool
}

// Declare stores and announces a bot's voice state. No sound goes with it, so it needs no LiveKit.
func (s *Service) Declare(ctx context.Context, actor account.Actor, d Declaration) error {
	if d.ChannelID == 0 {
		return s.change(ctx, d.GuildID, actor.ID, func(tx *events.Tx, state *models.VoiceState) error {
			return s.drop(ctx, tx, state)
		})
	}
	scope, err := s.enter(ctx, actor, access.InGuildChannel(d.GuildID, d.ChannelID), models.Connect)
	if err != nil {
		return err
	} else if scope.Member == nil {
		return access.ErrNotMember
	}
	return s.change(ctx, d.GuildID, actor.ID, func(tx *events.Tx, was *models.VoiceState) error {
		state := seat(scope, was)
		state.SelfMute, state.SelfDeaf = d.SelfMute, d.SelfDeaf
		if state.Gateway || state.SessionID == "" { // A LiveKit connection to the same room stays what it is.
			state.Gateway, state.SessionID = true, d.SessionID
		}
		if was == nil || was.ChannelID != state.ChannelID {
			if err := requireSeat(ctx, tx, scope); err != nil {
				return err
			}
		}
		return s.put(ctx, tx, &scope.Room, was, state)
	})
}

// EndSession drops the states that a Discord gateway session declared.
func (s *Service) EndSession(ctx context.Context, sessionID string) error {
	var states []*models.VoiceState
	if err := s.DB.NewSelect().Model(&states).Where("gateway AND session_id = ?", sessionID).Scan(ctx); err != nil {
		return err
	}
	return s.dropAll(ctx, states)
}

// dropAll drops states that were read without the lock, except any that have moved or reconnected since.
func (s *Service) dropAll(ctx context.Context, states []*models.VoiceState) error {
	for _, seen := range states {
		err := s.change(ctx, seen.ScopeID, seen.AccountID, func(tx *events.Tx, state *models.VoiceState) error {
			if state == nil || state.ChannelID != seen.ChannelID || state.SessionID != seen.SessionID {
				return nil
			}
			return s.drop(ctx, tx, seen)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// permission turns what an account holds in a room, and their state there, into what LiveKit enforces.
func permission(held models.Permissions, state *models.VoiceState) livekit.Permission {
	member := cmp.Or(state.Member, &models.Member{})
	speaks := !state.Suppress && !member.Mute && held.Has(models.Speak)
	streams := !state.Suppress && held.Has(models.Stream)
	may := livekit.Permission{Subscribe: !member.Deaf, Publish: speaks || streams, Data: true}
	switch {
	case speaks && !streams:
		may.Sources = []string{"MICROPHONE"}
	case streams && !speaks:
		may.Sources = []string{"CAMERA", "SCREEN_SHARE"}
	}
	return may
}

// roomPrefix is this instance's own, so that it never touches the rooms of another that shares its LiveKit.
func (s *Service) roomPrefix() string {
	return "guildhall-" + hex.EncodeToString(s.Keys.Derive("voice rooms")[:4]) + "-"
}

func (s *Service) roomName(channelID models.ID) string { return s.roomPrefix() + channelID.String() }

// roomChannel returns the channel that a LiveKit room is for, or 0 if the room is not this instance's.
func (s *Service) roomChannel(name string) models.ID {
	text, ours := strings.CutPrefix(name, s.roomPrefix())
	if id, err := models.ParseID(text); ours && err == nil {
		return id
	}
	return 0
}

func (s *Service) evict(ctx context.Context, channelID, accountID models.ID) error {
	return s.LiveKit.Remove(ctx, s.roomName(channelID), accountID.String())
}

// permitAfter passes a change in what someone may do on to LiveKit, once tx commits.
func (s *Service) permitAfter(tx *events.Tx, held models.Permissions, state *models.VoiceState) {
	if state.Gateway {
		return
	}
	tx.AfterCommit(func() {
		s.tellLiveKit(func(ctx context.Context) error {
			return s.LiveKit.Permit(ctx, s.roomName(state.ChannelID), state.AccountID.String(), permission(held, state))
		})
	})
}

// tellLiveKit makes a call that nobody waits for. If it is lost, Reconcile makes it again.
func (s *Service) tellLiveKit(call func(context.Context) error) {
	if s.LiveKit == nil {
		return
	}
	go func() {
		if err := call(context.Background()); err != nil {
			s.Log.Warn("LiveKit is unavailable", "error", err)
		}
	}()
}

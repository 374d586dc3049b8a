package voice

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/voice/livekit"
	"github.com/guildhall-chat/guildhall/models"
)

// clockSlack allows for LiveKit's whole seconds when its times are compared with this server's.
const clockSlack = 2 * time.Second

// Webhook applies one of LiveKit's signed events. They may come twice, and in any order.
func (s *Service) Webhook(ctx context.Context, authorization string, body []byte) error {
	var e livekit.Event
	switch {
	case s.LiveKit == nil:
		return ErrNotConfigured
	case !s.LiveKit.Signed(authorization, body):
		return fault.ErrUnauthenticated
	case json.Unmarshal(body, &e) != nil || strings.ContainsRune(e.ID+e.Participant.SID, 0):
		return fault.ErrMalformedJSON
	}
	channelID := s.roomChannel(e.Room.Name)
	accountID, _ := models.ParseID(e.Participant.Identity)
	switch {
	case channelID == 0:
	case e.Kind == livekit.Finished:
		return s.finished(ctx, channelID, e.CreatedAt)
	case accountID == 0: // Such as a recorder that the operator runs.
	case e.Kind == livekit.Joined:
		return s.joined(ctx, e.ID, channelID, accountID, e.Participant.SID)
	case e.Kind == livekit.Left || e.Kind == livekit.Aborted:
		return s.left(ctx, channelID, accountID, e.Participant.SID)
	}
	return nil
}

// joined checks access again, since a token outlives the right that it was given for.
func (s *Service) joined(ctx context.Context, eventID string, channelID, accountID models.ID, sid string) error {
	scope, err := s.admit(ctx, channelID, accountID)
	if err != nil {
		return err
	}
	if scope != nil {
		err = s.change(ctx, scopeID(scope.Channel), accountID, func(tx *events.Tx, was *models.VoiceState) error {
			if fresh, err := remember(ctx, tx, eventPrefix, eventID); err != nil || !fresh {
				return err
			}
			return s.connect(ctx, tx, scope, was, sid)
		})
	}
	if scope == nil || errors.Is(err, ErrRoomFull) {
		s.tellLiveKit(func(ctx context.Context) error { return s.evict(ctx, channelID, accountID) })
		return nil
	}
	return err
}

func (s *Service) connect(
	ctx context.Context, tx *events.Tx, scope *access.Scope, was *models.VoiceState, sid string,
) error {
	if over, err := hasEnded(ctx, tx, sid); err != nil || over {
		return err
	}
	if was == nil || was.ChannelID != scope.Channel.ID {
		if err := requireSeat(ctx, tx, scope); err != nil {
			return err
		}
	} else if was.SessionID == sid {
		return nil
	}
	state := seat(scope, was)
	state.Gateway, state.SessionID = false, sid
	if may := permission(scope.Permissions, state); !may.Equal(livekit.Permission{Subscribe: true, Publish: true}) {
		s.permitAfter(tx, scope.Permissions, state) // The token may be from before the restriction.
	}
	return s.put(ctx, tx, &scope.Room, was, state)
}

func hasEnded(ctx context.Context, db bun.IDB, sid string) (bool, error) {
	return db.NewSelect().Table("voice_history").Where("key = ?", endedPrefix+sid).Exists(ctx)
}

// left matches by connection, so that a late leave cannot erase a rejoin.
func (s *Service) left(ctx context.Context, channelID, accountID models.ID, sid string) error {
	room, err := s.Access.Room(ctx, channelID)
	if errors.Is(err, access.ErrChannelNotFound) {
		return nil // Prune drops the states of a channel that has gone.
	} else if err != nil {
		return err
	}
	return s.change(ctx, scopeID(room.Channel), accountID, func(tx *events.Tx, state *models.VoiceState) error {
		if state == nil || state.ChannelID != channelID || state.SessionID != sid {
			return markEnded(ctx, tx, sid)
		}
		state.Disconnected = true
		return s.drop(ctx, tx, state)
	})
}

// finished empties a room, but for those who have joined since.
func (s *Service) finished(ctx context.Context, channelID models.ID, when json.Number) error {
	at := time.Now()
	if seconds, err := when.Int64(); err == nil {
		at = time.Unix(seconds, 0)
	}
	states, err := s.connections(ctx, channelID, at.Add(clockSlack))
	if err != nil {
		return err
	}
	return s.dropAll(ctx, states)
}

// connections returns the states that joined a LiveKit room before a time, ready to be dropped as disconnected.
func (s *Service) connections(
	ctx context.Context, channelID models.ID, before time.Time,
) ([]*models.VoiceState, error) {
	var states []*models.VoiceState
	err := s.DB.NewSelect().Model(&states).
		Where("channel_id = ? AND NOT gateway AND joined_at < ?", channelID, before).Scan(ctx)
	for _, state := range states {
		state.Disconnected = true
	}
	return states, err
}

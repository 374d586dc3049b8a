package voice

import (
	"context"
	"slices"
	"time"

	"github.com/guildhall-chat/guildhall/internal/voice/livekit"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// joinGrace is how long a state may go without LiveKit listing it, which is time for a moved member to reconnect.
	joinGrace   = 30 * time.Second
	historyKept = 24 * time.Hour
)

// Prune drops everyone who may no longer be where they are, whatever the cause: a deleted channel, a lost role, a
// timeout, a suspension, a group left, or a gateway session that ran out.
func (s *Service) Prune(ctx context.Context) error {
	var states, gone []*models.VoiceState
	if err := s.DB.NewSelect().Model(&states).Scan(ctx); err != nil {
		return err
	}
	for _, state := range states {
		scope, err := s.admit(ctx, state.ChannelID, state.AccountID)
		stays := scope != nil
		if err == nil && stays && state.Gateway {
			stays, err = s.SessionLives(ctx, state.SessionID, state.AccountID)
		}
		if err != nil {
			return err
		} else if !stays {
			gone = append(gone, state)
		}
	}
	if err := s.dropAll(ctx, gone); err != nil {
		return err
	}
	_, err := s.DB.ExecContext(ctx, "DELETE FROM voice_history WHERE at < ?", time.Now().Add(-historyKept))
	return err
}

// Reconcile makes up for webhooks and calls that were lost, by comparing every room with LiveKit's own list.
func (s *Service) Reconcile(ctx context.Context) error {
	var channelIDs []models.ID
	err := s.DB.NewRaw("SELECT DISTINCT channel_id FROM voice_states WHERE NOT gateway").Scan(ctx, &channelIDs)
	if err != nil {
		return err
	}
	rooms, listing := s.LiveKit.Rooms(ctx)
	for _, room := range rooms {
		if id := s.roomChannel(room.Name); id != 0 && !slices.Contains(channelIDs, id) {
			channelIDs = append(channelIDs, id)
		}
	}
	for _, id := range channelIDs {
		if err := s.reconcileRoom(ctx, id); err != nil {
			return err
		}
	}
	return listing
}

func (s *Service) reconcileRoom(ctx context.Context, channelID models.ID) error {
	// States are read first, so that one made during the call is not taken for one that LiveKit lacks.
	missing, err := s.connections(ctx, channelID, time.Now().Add(-joinGrace))
	if err != nil {
		return err
	}
	participants, err := s.LiveKit.Participants(ctx, s.roomName(channelID))
	if err != nil {
		return err
	}
	for _, participant := range participants {
		accountID, err := models.ParseID(participant.Identity)
		if err != nil {
			continue
		}
		missing = slices.DeleteFunc(missing, func(state *models.VoiceState) bool {
			return state.AccountID == accountID
		})
		if err := s.reconcileParticipant(ctx, channelID, accountID, participant); err != nil {
			return err
		}
	}
	return s.dropAll(ctx, missing)
}

func (s *Service) reconcileParticipant(
	ctx context.Context, channelID, accountID models.ID, p livekit.Participant,
) error {
	scope, err := s.admit(ctx, channelID, accountID)
	if err != nil {
		return err
	}
	over, err := hasEnded(ctx, s.DB, p.SID)
	if err != nil {
		return err
	} else if over || scope == nil {
		return s.evict(ctx, channelID, accountID)
	}
	state, err := findState(ctx, s.DB, scopeID(scope.Channel), accountID)
	if err != nil {
		return err
	} else if state == nil || state.SessionID != p.SID {
		return s.joined(ctx, "", channelID, accountID, p.SID)
	}
	if may := permission(scope.Permissions, seat(scope, state)); !may.Equal(p.Permission) {
		return s.LiveKit.Permit(ctx, s.roomName(channelID), p.Identity, may)
	}
	return nil
}

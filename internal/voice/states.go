package voice

import (
	"context"
	"errors"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

// lockState takes the scope's voice lock and returns the account's state, or nil.
func lockState(ctx context.Context, tx *events.Tx, scopeID, accountID models.ID) (*models.VoiceState, error) {
	_, err := tx.ExecContext(ctx, "SELECT pg_advisory_xact_lock(hashtextextended('voice', ?))", scopeID)
	if err != nil {
		return nil, err
	}
	return findState(ctx, tx, scopeID, accountID)
}

// change runs apply on an account's state, which is nil if they are not in voice, under the voice lock.
func (s *Service) change(
	ctx context.Context, scopeID, accountID models.ID, apply func(tx *events.Tx, state *models.VoiceState) error,
) error {
	return s.Transact(ctx, func(tx *events.Tx) error {
		state, err := lockState(ctx, tx, scopeID, accountID)
		if err != nil {
			return err
		}
		return apply(tx, state)
	})
}

// seat returns the state of the scope's actor in its room, keeping what was says if they are already there.
func seat(scope *access.Scope, was *models.VoiceState) *models.VoiceState {
	state := models.VoiceState{
		ScopeID: scopeID(scope.Channel), AccountID: scope.Actor.ID, GuildID: scope.Channel.GuildID,
		ChannelID: scope.Channel.ID, Suppress: scope.Channel.Type == models.StageChannel, JoinedAt: time.Now(),
	}
	if was != nil && was.ChannelID == state.ChannelID {
		state = *was
	}
	state.Member = scope.Member
	return &state
}

// requireSeat refuses a newcomer to a full channel. Those who can move members are let in anyway.
func requireSeat(ctx context.Context, db bun.IDB, scope *access.Scope) error {
	if scope.Channel.UserLimit == 0 || scope.Can(models.MoveMembers) {
		return nil
	}
	others, err := db.NewSelect().Model((*models.VoiceState)(nil)).
		Where("channel_id = ? AND account_id <> ?", scope.Channel.ID, scope.Actor.ID).Count(ctx)
	if err == nil && int(others) >= scope.Channel.UserLimit {
		return ErrRoomFull
	}
	return err
}

// put stores and announces a state in room, in place of was, which may be nil or in another channel.
func (s *Service) put(ctx context.Context, tx *events.Tx, room *access.Room, was, state *models.VoiceState) error {
	if _, err := tx.NewInsert().Model(state).On("CONFLICT (scope_id, account_id) DO UPDATE").Exec(ctx); err != nil {
		return err
	}
	if room.Guild != nil {
		StateChanged.Emit(tx, room.Audience(), *state)
	}
	switch {
	case was == nil:
	case was.ChannelID != state.ChannelID:
		// Those who can see the new channel have just heard of the move; to the rest it is a departure.
		informed := events.NewGate(room.Guild.Rules(room.Channel), models.ViewChannel)
		if err := s.depart(ctx, tx, was, informed); err != nil {
			return err
		}
	case was.Gateway || was.SessionID == state.SessionID:
		return nil
	default: // LiveKit itself evicts a connection when the same identity joins again.
		return markEnded(ctx, tx, was.SessionID)
	}
	return announceRoom(ctx, tx, room)
}

// drop takes an account out of voice.
func (s *Service) drop(ctx context.Context, tx *events.Tx, state *models.VoiceState) error {
	if state == nil {
		return nil
	}
	if _, err := tx.NewDelete().Model(state).WherePK().Exec(ctx); err != nil {
		return err
	}
	return s.depart(ctx, tx, state, nil)
}

// depart tells a room, which may be gone, that an account is no longer in it, and has LiveKit disconnect them.
func (s *Service) depart(ctx context.Context, tx *events.Tx, was *models.VoiceState, informed *events.Gate) error {
	if !was.Gateway && !was.Disconnected {
		tx.AfterCommit(func() {
			s.tellLiveKit(func(ctx context.Context) error { return s.evict(ctx, was.ChannelID, was.AccountID) })
		})
	}
	if err := markEnded(ctx, tx, was.SessionID); err != nil {
		return err
	}
	audience := events.ToGuild(was.GuildID)
	room, err := s.Access.LoadRoom(ctx, tx, was.ChannelID)
	if err == nil {
		audience, err = room.Audience(), announceRoom(ctx, tx, &room)
	}
	if err != nil && !errors.Is(err, access.ErrChannelNotFound) && !errors.Is(err, access.ErrGuildNotFound) {
		return err
	}
	if was.GuildID == 0 {
		return nil
	}
	left := models.VoiceState{GuildID: was.GuildID, AccountID: was.AccountID, SessionID: was.SessionID}
	left.Member, err = access.LoadMember(ctx, tx, was.GuildID, was.AccountID)
	if err != nil && !errors.Is(err, access.ErrMemberNotFound) {
		return err
	}
	audience.Except = informed
	StateChanged.Emit(tx, audience, left)
	return nil
}

// announceRoom also clears the status of a channel that has emptied.
func announceRoom(ctx context.Context, tx *events.Tx, room *access.Room) error {
	now, err := occupancy(ctx, tx, room.Channel)
	if err != nil {
		return err
	}
	RoomChanged.Emit(tx, room.Audience(), now)
	if len(now.Present) > 0 {
		return nil
	}
	return storeStatus(ctx, tx, room, "")
}

// markEnded remembers that a LiveKit connection is over, in case word of its start is still on the way.
func markEnded(ctx context.Context, tx *events.Tx, sid string) error {
	_, err := remember(ctx, tx, endedPrefix, sid)
	return err
}

// The kinds of key in voice_history.
const (
	eventPrefix = "event:"
	endedPrefix = "ended:"
)

// remember notes an id, and reports whether it is new. An empty one always is.
func remember(ctx context.Context, tx *events.Tx, prefix, id string) (fresh bool, err error) {
	if id == "" {
		return true, nil
	}
	result, err := tx.ExecContext(ctx, "INSERT INTO voice_history (key) VALUES (?) ON CONFLICT DO NOTHING", prefix+id)
	if err != nil {
		return false, err
	}
	added, err := result.RowsAffected()
	return added > 0, err
}

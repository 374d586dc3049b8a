// Package voice keeps track of who is in voice channels and calls. LiveKit carries the sound.
//
// Every change to a guild's or conversation's voice states holds that scope's voice lock, which is taken after the
// guild's own.
package voice

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/voice/livekit"
	"github.com/guildhall-chat/guildhall/models"
)

// Errors about voice.
var (
	ErrNotConfigured = fault.New(fault.Unavailable, "voice_not_configured", "Voice is not set up on this server.")
	ErrUnavailable   = fault.New(fault.Unavailable, "voice_unavailable", "The voice server cannot be reached.")
	ErrStateNotFound = fault.New(fault.NotFound, "voice_state_not_found", "That account is not in voice there.")
	ErrWrongChannel  = fault.New(fault.Invalid, "wrong_channel_type", "This cannot be done in that type of channel.")
	ErrRoomFull      = fault.New(fault.Invalid, "voice_room_full", "That voice channel is full.")
)

// The events of voice.
var (
	// StateChanged tells of one member of a guild.
	StateChanged = events.Define[models.VoiceState]("voice.state_changed")
	// RoomChanged tells who is in a room after someone came or went.
	RoomChanged   = events.Define[Occupancy]("voice.room_changed")
	StatusChanged = events.Define[Status]("voice.status_changed")
	// Ringing tells a conversation's other participants that a call is starting.
	Ringing = events.Define[Call]("voice.ringing")
)

// Occupancy is who is in a room, in the order that they came.
type Occupancy struct {
	GuildID, ChannelID models.ID
	Present            []*models.VoiceState
}

// Call is the start of a call.
type Call struct {
	ChannelID models.ID
	Caller    models.Author
}

// Service manages voice states.
type Service struct {
	*platform.Platform
	Access   *access.Service
	Accounts *account.Service
	// LiveKit is nil when voice is not configured.
	LiveKit *livekit.Client
	// SessionLives reports whether a Discord gateway session is connected or can still be resumed.
	SessionLives func(ctx context.Context, sessionID string, accountID models.ID) (bool, error)
}

// States returns the voice states in the guild's channels that the scope's actor can see, with their members.
func (s *Service) States(ctx context.Context, scope *access.Scope) ([]*models.VoiceState, error) {
	var states []*models.VoiceState
	err := s.DB.NewSelect().Model(&states).Relation("Member").Relation("Member.Account").
		Where("scope_id = ?", scope.Guild.ID).Order("voice_state.joined_at").Scan(ctx)
	return slices.DeleteFunc(states, func(state *models.VoiceState) bool {
		return state.Member == nil || !scope.CanIn(state.ChannelID, models.ViewChannel)
	}), err
}

// State returns a member's voice state. That of someone else takes the right to connect to their channel.
func (s *Service) State(
	ctx context.Context, actor account.Actor, guildID, accountID models.ID,
) (*models.VoiceState, error) {
	scope, err := s.Access.Enter(ctx, actor, access.InGuild(guildID), 0)
	if err != nil {
		return nil, err
	}
	state, err := findState(ctx, s.DB, guildID, accountID)
	switch {
	case err != nil:
		return nil, err
	case state == nil || !scope.CanIn(state.ChannelID, models.ViewChannel):
		return nil, ErrStateNotFound
	case accountID != actor.ID && !scope.CanIn(state.ChannelID, models.Connect):
		return nil, access.ErrMissingPermission
	}
	state.Member, err = s.Access.Member(ctx, guildID, accountID)
	return state, err
}

// Room returns who is in a room, and its status.
func (s *Service) Room(ctx context.Context, actor account.Actor, place access.Place) (Occupancy, string, error) {
	scope, err := s.enter(ctx, actor, place, 0)
	if err != nil {
		return Occupancy{}, "", err
	}
	room, err := occupancy(ctx, s.DB, scope.Channel)
	if err != nil {
		return room, "", err
	}
	var status string
	err = s.DB.NewRaw("SELECT status FROM voice_statuses WHERE channel_id = ?", scope.Channel.ID).Scan(ctx, &status)
	return room, status, database.Missing(err, nil)
}

// enter is Access.Enter for a place that must have a room.
func (s *Service) enter(
	ctx context.Context, actor account.Actor, place access.Place, need models.Permissions,
) (*access.Scope, error) {
	scope, err := s.Access.Enter(ctx, actor, place, need)
	if err == nil && scope.Guild != nil && !scope.Channel.Type.IsVoice() {
		return nil, ErrWrongChannel
	}
	return scope, err
}

// admit returns the scope of an account that may be in a channel's room, or nil for one that may not.
func (s *Service) admit(ctx context.Context, channelID, accountID models.ID) (*access.Scope, error) {
	var scope *access.Scope
	who, err := s.Accounts.Get(ctx, accountID)
	if err == nil && who.SuspendedAt.IsZero() {
		scope, err = s.enter(ctx, account.Actor{Account: who}, access.InChannel(channelID), models.Connect)
	}
	if _, refused := errors.AsType[*fault.Error](err); refused {
		return nil, nil
	}
	return scope, err
}

func scopeID(channel *models.Channel) models.ID { return cmp.Or(channel.GuildID, channel.ID) }

// findState returns nil for an account that is not in voice.
func findState(ctx context.Context, db bun.IDB, scopeID, accountID models.ID) (*models.VoiceState, error) {
	state := &models.VoiceState{ScopeID: scopeID, AccountID: accountID}
	if err := db.NewSelect().Model(state).WherePK().Scan(ctx); err != nil {
		return nil, database.Missing(err, nil)
	}
	return state, nil
}

func occupancy(ctx context.Context, db bun.IDB, channel *models.Channel) (Occupancy, error) {
	room := Occupancy{GuildID: channel.GuildID, ChannelID: channel.ID}
	err := db.NewSelect().Model(&room.Present).Where("channel_id = ?", channel.ID).Order("joined_at").Scan(ctx)
	return room, err
}

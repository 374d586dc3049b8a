package voice

import (
	"cmp"
	"context"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/models"
)

// RemoveMember takes a member who is leaving a guild out of its voice channels.
func (s *Service) RemoveMember(ctx context.Context, tx *events.Tx, from *access.Guild, accountID models.ID) error {
	return s.remove(ctx, tx, from.ID, accountID)
}

// RemoveParticipant takes someone who is leaving a group out of its call.
func (s *Service) RemoveParticipant(
	ctx context.Context, tx *events.Tx, from *models.Channel, accountID models.ID,
) error {
	return s.remove(ctx, tx, from.ID, accountID)
}

func (s *Service) remove(ctx context.Context, tx *events.Tx, scopeID, accountID models.ID) error {
	state, err := lockState(ctx, tx, scopeID, accountID)
	if err != nil {
		return err
	}
	return s.drop(ctx, tx, state)
}

// Moderate mutes, deafens, moves or disconnects a member, as guild.Service.ModerateVoice describes.
func (s *Service) Moderate(
	ctx context.Context, tx *events.Tx, scope *access.Scope, member *models.Member, change guild.VoiceChange,
) error {
	was, err := lockState(ctx, tx, scope.Guild.ID, member.AccountID)
	if err != nil {
		return err
	} else if was == nil || !scope.CanIn(was.ChannelID, models.ViewChannel) {
		return guild.ErrNotInVoice
	} else if !scope.CanIn(was.ChannelID, change.Needs()) {
		return access.ErrMissingPermission
	}
	entry := audit.Entry{Action: audit.MemberDisconnect, Options: map[string]string{"count": "1"}}
	channelID := change.ChannelID.Or(was.ChannelID)
	if channelID == 0 {
		if err := s.drop(ctx, tx, was); err != nil {
			return err
		}
		return audit.Record(ctx, tx, scope, entry)
	}

	changed := *member
	change.Mute.Apply(&changed.Mute)
	change.Deaf.Apply(&changed.Deaf)
	target := &access.Scope{
		Room:  access.Room{Guild: scope.Guild, Channel: scope.Guild.Channel(channelID)},
		Actor: account.Actor{Account: &models.Account{ID: member.AccountID}}, Member: &changed,
	}
	switch {
	case !scope.CanIn(channelID, models.ViewChannel):
		return access.ErrChannelNotFound
	case !target.Channel.Type.IsVoice():
		return ErrWrongChannel
	}
	held, state := target.PermissionsOf(member), seat(target, was)
	if channelID == was.ChannelID {
		s.permitAfter(tx, held, state)
		return s.put(ctx, tx, &target.Room, was, state)
	}

	if !scope.CanIn(channelID, models.Connect) || !held.Has(models.Connect) {
		return access.ErrMissingPermission
	}
	state.Gateway, state.SelfMute, state.SelfDeaf = was.Gateway, was.SelfMute, was.SelfDeaf
	if was.Gateway { // A LiveKit client has no connection until it follows, with a token for the new room.
		state.SessionID = was.SessionID
	}
	if err := s.put(ctx, tx, &target.Room, was, state); err != nil {
		return err
	}
	entry.Action, entry.Options["channel_id"] = audit.MemberMove, channelID.String()
	return audit.Record(ctx, tx, scope, entry)
}

// StageChange moves a member between a stage's speakers and its audience.
type StageChange struct {
	// ChannelID, unless 0, is where the member must be.
	ChannelID models.ID
	Suppress  *bool
	// RequestToSpeakAt raises one's own hand, or with the zero time lowers it.
	RequestToSpeakAt models.Optional[time.Time]
}

// ChangeOnStage applies a change to the actor, or as a moderator to someone else.
func (s *Service) ChangeOnStage(
	ctx context.Context, actor account.Actor, guildID, accountID models.ID, change StageChange,
) error {
	scope, err := s.Access.Enter(ctx, actor, access.InGuild(guildID), 0)
	if err != nil {
		return err
	}
	return s.change(ctx, guildID, accountID, func(tx *events.Tx, was *models.VoiceState) error {
		if was == nil || cmp.Or(change.ChannelID, was.ChannelID) != was.ChannelID ||
			!scope.CanIn(was.ChannelID, models.ViewChannel) {
			return ErrStateNotFound
		}
		room := &access.Room{Guild: scope.Guild, Channel: scope.Guild.Channel(was.ChannelID)}
		if room.Channel.Type != models.StageChannel {
			return ErrWrongChannel
		}
		state := *was
		if state.Member, err = access.LoadMember(ctx, tx, guildID, accountID); err != nil {
			return err
		}
		if !scope.CanIn(state.ChannelID, change.apply(&state, accountID == actor.ID)) {
			return access.ErrMissingPermission
		}
		s.permitAfter(tx, room.PermissionsOf(state.Member), &state)
		if err := s.put(ctx, tx, room, was, &state); err != nil || !scope.Elevated {
			return err
		}
		type fields struct {
			Suppress bool `json:"suppress"`
		}
		return audit.Record(ctx, tx, scope, audit.Entry{
			Action: audit.MemberUpdate, TargetID: accountID,
			Changes: audit.Diff(&fields{was.Suppress}, &fields{state.Suppress}),
		})
	})
}

// apply changes state, and returns what the one who asked must hold.
func (c StageChange) apply(state *models.VoiceState, own bool) (need models.Permissions) {
	if !own || c.Suppress != nil && !*c.Suppress && state.Suppress {
		need = models.MuteMembers
	}
	if c.Suppress != nil {
		state.Suppress, state.RequestToSpeakAt = *c.Suppress, time.Time{}
		if !own && !state.Suppress && !state.Member.Account.IsAgent() {
			state.RequestToSpeakAt = time.Now()
		}
	}
	if own && c.RequestToSpeakAt.Set {
		if state.RequestToSpeakAt = c.RequestToSpeakAt.Value; !state.RequestToSpeakAt.IsZero() {
			need |= models.RequestToSpeak
		}
	}
	return need
}

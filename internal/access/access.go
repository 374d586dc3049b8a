// Package access decides who may see a guild, channel or conversation and what they may do there.
// Every service starts from a Scope that this package returns.
package access

import (
	"context"
	"errors"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/cache"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	cachedGuilds   = 5_000
	cachedChannels = 50_000
	cachedMembers  = 100_000
)

// Errors about access.
var (
	ErrGuildNotFound     = fault.New(fault.NotFound, "guild_not_found", "There is no such guild.")
	ErrChannelNotFound   = fault.New(fault.NotFound, "channel_not_found", "There is no such channel.")
	ErrMemberNotFound    = fault.New(fault.NotFound, "member_not_found", "That account is not a member.")
	ErrNotMember         = fault.New(fault.Forbidden, "not_a_member", "You are not in that guild.")
	ErrNotParticipant    = fault.New(fault.Forbidden, "not_a_participant", "You are not in that conversation.")
	ErrHidden            = fault.New(fault.Forbidden, "missing_access", "You cannot see that channel.")
	ErrMissingPermission = fault.New(fault.Forbidden, "missing_permission", "You lack the permission to do this.")
)

// Place is how a caller names a room.
type Place struct {
	guildID, channelID models.ID
	kind               placeKind
}

type placeKind int

const (
	wholeGuild placeKind = iota
	guildChannel
	anyChannel
	conversation
)

// InGuild names a guild as a whole.
func InGuild(id models.ID) Place { return Place{guildID: id, kind: wholeGuild} }

// InGuildChannel names a channel or thread that must belong to the guild.
func InGuildChannel(guildID, id models.ID) Place { return Place{guildID, id, guildChannel} }

// InChannel names a channel, thread or conversation by its id alone.
func InChannel(id models.ID) Place { return Place{channelID: id, kind: anyChannel} }

// InConversation names a DM or group.
func InConversation(id models.ID) Place { return Place{channelID: id, kind: conversation} }

// Service answers from bounded caches. Invalidating a guild's id outdates the guild, its channels and its members;
// a channel's id, that channel and its participants; an account's id, its memberships.
type Service struct {
	*platform.Platform
	guilds   *cache.Cache[models.ID, *Guild]
	channels *cache.Cache[models.ID, *channelEntry]
	members  *cache.Cache[memberKey, *models.Member]
}

// New returns the service.
func New(p *platform.Platform) *Service {
	return &Service{
		Platform: p,
		guilds:   cache.New[models.ID, *Guild](p.Clock, cachedGuilds),
		channels: cache.New[models.ID, *channelEntry](p.Clock, cachedChannels),
		members:  cache.New[memberKey, *models.Member](p.Clock, cachedMembers),
	}
}

// Enter returns the actor's scope in a place that they can see and where they hold need.
func (s *Service) Enter(ctx context.Context, actor account.Actor, place Place, need models.Permissions) (*Scope, error) {
	return reader{Service: s}.enter(ctx, actor, place, need)
}

// Change runs change in a transaction that holds the guild's, or the conversation's, lock. Its scope is read under that
// lock and is its own to alter, so checks and limits cannot race. All that caches hold about the guild is outdated.
func (s *Service) Change(
	ctx context.Context, actor account.Actor, place Place, need models.Permissions,
	change func(tx *events.Tx, scope *Scope) error,
) error {
	// An outsider is refused without taking the lock.
	cached, err := s.Enter(ctx, actor, place, 0)
	if err != nil {
		return err
	}
	return s.Transact(ctx, func(tx *events.Tx) error {
		var err error
		if cached.Guild != nil {
			err = LockGuild(ctx, tx, cached.Guild.ID)
		} else {
			err = LockChannel(ctx, tx, cached.Channel.ID)
		}
		if err != nil {
			return err
		}
		scope, err := reader{Service: s, tx: tx}.enter(ctx, actor, place, need)
		if err != nil {
			return err
		}
		return change(tx, scope)
	})
}

// LockGuild makes changes to a guild take turns, and outdates what caches hold about it. Sends are not held up.
func LockGuild(ctx context.Context, tx *events.Tx, id models.ID) error {
	tx.Invalidate(id)
	_, err := tx.ExecContext(ctx, "SELECT 1 FROM guilds WHERE id = ? FOR NO KEY UPDATE", id)
	return err
}

// LockChannel does the same for one thread or conversation.
func LockChannel(ctx context.Context, tx *events.Tx, id models.ID) error {
	tx.Invalidate(id)
	_, err := tx.ExecContext(ctx, "SELECT 1 FROM channels WHERE id = ? FOR NO KEY UPDATE", id)
	return err
}

// Guild returns a guild without checking who asks.
func (s *Service) Guild(ctx context.Context, id models.ID) (*Guild, error) {
	return reader{Service: s}.guild(ctx, id)
}

// Member returns a member, with their account, without checking who asks.
func (s *Service) Member(ctx context.Context, guildID, accountID models.ID) (*models.Member, error) {
	return reader{Service: s}.member(ctx, guildID, accountID)
}

// Room returns a channel, thread or conversation without checking who asks.
func (s *Service) Room(ctx context.Context, channelID models.ID) (Room, error) {
	return reader{Service: s}.room(ctx, channelID)
}

// LoadRoom is Room as tx sees it, past the cache.
func (s *Service) LoadRoom(ctx context.Context, tx *events.Tx, channelID models.ID) (Room, error) {
	return reader{Service: s, tx: tx}.room(ctx, channelID)
}

func (r reader) enter(ctx context.Context, actor account.Actor, place Place, need models.Permissions) (*Scope, error) {
	scope := &Scope{Actor: actor}
	var err error
	if place.kind == wholeGuild || place.kind == guildChannel {
		// Membership comes first, so that an outsider learns nothing about the guild's channels.
		if scope.Guild, err = r.guild(ctx, place.guildID); err != nil {
			return nil, err
		}
		if err := r.join(ctx, scope); err != nil {
			return nil, err
		}
	}
	if place.kind != wholeGuild {
		if scope.Room, err = r.room(ctx, place.channelID); err != nil {
			return nil, err
		}
		if place.kind != anyChannel && scope.Channel.GuildID != place.guildID {
			return nil, ErrChannelNotFound
		}
		if place.kind == anyChannel && scope.Guild != nil {
			if err := r.join(ctx, scope); err != nil {
				return nil, err
			}
		}
	}

	switch {
	case scope.Guild == nil && !slices.Contains(scope.Participants, actor.ID):
		return nil, ErrNotParticipant
	case scope.Guild == nil:
		scope.Permissions = models.ConversationPermissions
	case scope.Elevated:
		scope.Permissions = models.AllPermissions
	default:
		if scope.Permissions = scope.PermissionsOf(scope.Member); scope.Channel != nil && scope.Permissions == 0 {
			return nil, ErrHidden
		}
	}
	return scope, scope.Require(need)
}

// join finds the actor's standing in the scope's guild.
func (r reader) join(ctx context.Context, scope *Scope) error {
	actor := scope.Actor
	scope.Elevated = actor.IsAdmin && actor.Administering && scope.Guild.OwnerID != actor.ID
	member, err := r.member(ctx, scope.Guild.ID, actor.ID)
	switch {
	case err == nil:
		scope.Member = member
	case !errors.Is(err, ErrMemberNotFound):
		return err
	case !scope.Elevated:
		return ErrNotMember
	}
	return nil
}

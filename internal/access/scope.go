package access

import (
	"slices"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

// Room is a guild, one of its channels, or a conversation, apart from who is looking.
type Room struct {
	// Guild is nil in a conversation.
	Guild *Guild
	// Channel is nil for the guild as a whole.
	Channel *models.Channel
	// Parent is the channel that a thread is in.
	Parent *models.Channel
	// Participants is who has joined a conversation or thread.
	Participants []models.ID
}

// ruling returns the channel whose overwrites apply.
func (r *Room) ruling() *models.Channel {
	if r.Parent != nil {
		return r.Parent
	}
	return r.Channel
}

func (r *Room) private() bool { return r.Channel != nil && r.Channel.Type == models.PrivateThread }

// PermissionsOf returns what a member of the room's guild holds here: nothing, in a channel that they cannot see.
func (r *Room) PermissionsOf(member *models.Member) models.Permissions {
	held := r.Guild.Permissions(member, r.ruling())
	if r.Channel != nil && !held.Has(models.ViewChannel) ||
		r.private() && !held.Has(models.ManageThreads) && !slices.Contains(r.Participants, member.AccountID) {
		return 0
	}
	return held
}

// Audience addresses all who can see the room.
func (r *Room) Audience() events.Audience {
	switch {
	case r.Guild == nil:
		return events.Audience{ChannelID: r.Channel.ID, Accounts: r.Participants}
	case r.Channel == nil:
		return events.ToGuild(r.Guild.ID)
	}
	audience := r.Guild.Holders(models.ViewChannel, r.ruling())
	audience.ChannelID = r.Channel.ID
	if r.private() {
		audience.Accounts = r.Participants
		audience.Also = events.NewGate(r.Guild.Rules(r.Parent), models.ManageThreads)
	}
	return audience
}

// Scope is proof that an actor can see a room, with what they may do there.
type Scope struct {
	Room
	Actor account.Actor
	// Member is nil in a conversation, and for an instance admin who has not joined the guild.
	Member      *models.Member
	Permissions models.Permissions
	// Elevated means that the actor has the owner's powers only by being an instance admin.
	Elevated bool
}

// Can reports whether the actor holds every bit of need.
func (s *Scope) Can(need models.Permissions) bool { return s.Permissions.Has(need) }

// Require refuses an actor who lacks a bit of need.
func (s *Scope) Require(need models.Permissions) error {
	if !s.Can(need) {
		return ErrMissingPermission
	}
	return nil
}

// Reigns reports whether the actor has the guild owner's powers.
func (s *Scope) Reigns() bool { return s.Elevated || s.Guild.OwnerID == s.Actor.ID }

// PermissionsIn returns what the actor holds in another of the guild's channels, which is not a thread.
func (s *Scope) PermissionsIn(channel *models.Channel) models.Permissions {
	if s.Reigns() {
		return models.AllPermissions
	}
	return (&Room{Guild: s.Guild, Channel: channel}).PermissionsOf(s.Member)
}

// VisibleChannels returns the guild's channels that the actor can see, with the categories that hold them.
func (s *Scope) VisibleChannels() []*models.Channel {
	shown := map[models.ID]bool{}
	for _, channel := range s.Guild.Channels {
		if s.PermissionsIn(channel).Has(models.ViewChannel) {
			shown[channel.ID], shown[channel.ParentID] = true, true
		}
	}
	return slices.DeleteFunc(slices.Clone(s.Guild.Channels), func(c *models.Channel) bool { return !shown[c.ID] })
}

// RequireAboveRole refuses an actor whose highest role does not outrank role.
func (s *Scope) RequireAboveRole(role *models.Role) error {
	if !s.Reigns() && !role.Below(s.Guild.TopRole(s.Member)) {
		return ErrMissingPermission
	}
	return nil
}

// RequireAboveMember refuses an actor who does not outrank target. Nobody outranks the owner.
func (s *Scope) RequireAboveMember(target *models.Member) error {
	if target.AccountID == s.Guild.OwnerID {
		return ErrMissingPermission
	}
	return s.RequireAboveRole(s.Guild.TopRole(target))
}

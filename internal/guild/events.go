package guild

import (
	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

// The events. A member, ban or invite in a payload comes with its account.
var (
	Updated = events.Define[Detail]("guild.updated")
	Deleted = events.Define[models.ID]("guild.deleted")

	MemberJoined  = events.Define[models.Member]("member.joined")
	MemberUpdated = events.Define[models.Member]("member.updated")
	MemberLeft    = events.Define[models.Member]("member.left")
	// MemberProfileChanged tells that the account changed, and not the membership.
	MemberProfileChanged = events.Define[models.Member]("member.profile_changed")
	BanAdded             = events.Define[models.Ban]("ban.added")
	BanRemoved           = events.Define[models.Ban]("ban.removed")

	RoleCreated = events.Define[models.Role]("role.created")
	RoleUpdated = events.Define[models.Role]("role.updated")
	RoleDeleted = events.Define[models.Role]("role.deleted")

	InviteCreated = events.Define[Invitation]("invite.created")
	InviteDeleted = events.Define[Invitation]("invite.deleted")

	BotAdded   = events.Define[Integration]("bot.added")
	BotRemoved = events.Define[Integration]("bot.removed")

	EmotesUpdated = events.Define[EmoteSet]("emotes.updated")
)

// Detail is a guild with its roles and emotes, and without its channels, which not every member may see.
type Detail struct {
	Guild    *access.Guild
	Stickers []*models.Sticker
}

// EmoteSet is all of a guild's emotes.
type EmoteSet struct {
	GuildID models.ID
	Emotes  []*models.Emote
}

// aboutMember addresses a guild with the news that an account is a member with these roles.
func aboutMember(member *models.Member) events.Audience {
	audience := events.ToGuild(member.GuildID)
	audience.Roster = &events.RosterChange{AccountID: member.AccountID, RoleIDs: member.RoleIDs}
	return audience
}

// aboutLeaving addresses a guild with the news that an account, or with 0 everyone, is out of it.
func aboutLeaving(guildID, accountID models.ID) events.Audience {
	audience := events.ToGuild(guildID)
	audience.Roster = &events.RosterChange{AccountID: accountID, Left: true}
	return audience
}

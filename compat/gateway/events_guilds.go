package gateway

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// ofGuild is the field by which an event names its guild.
type ofGuild struct {
	GuildID models.ID `json:"guild_id"`
}

type guildMemberEvent struct {
	ofGuild
	wire.Member
}

type guildUserEvent struct {
	ofGuild
	User wire.User `json:"user"`
}

type guildRoleEvent struct {
	ofGuild
	Role   *wire.Role `json:"role,omitempty"`
	RoleID models.ID  `json:"role_id,omitzero"`
}

type guildEmojisEvent struct {
	ofGuild
	Emojis []wire.Emoji `json:"emojis"`
}

type auditEntryEvent struct {
	ofGuild
	wire.AuditEntry
}

type integrationCreate struct {
	ofGuild
	wire.Integration
}

type integrationDelete struct {
	ofGuild
	ID            models.ID `json:"id"`
	ApplicationID models.ID `json:"application_id"`
}

type inviteDelete struct {
	ofGuild
	ChannelID models.ID `json:"channel_id"`
	Code      string    `json:"code"`
}

type inviteCreate struct {
	inviteDelete
	*wire.InviteMetadata
	Inviter   *wire.User  `json:"inviter,omitempty"`
	ExpiresAt wire.Time   `json:"expires_at"`
	RoleIDs   []models.ID `json:"role_ids,omitempty"`
}

func (t *table) guildEvents() {
	on(t, guild.Updated, intentGuilds, func(out *output, d *guild.Detail) {
		out.dispatch("GUILD_UPDATE", out.Guild(d.Guild, d.Stickers...))
	})
	on(t, guild.EmotesUpdated, intentExpressions, func(out *output, set *guild.EmoteSet) {
		out.dispatch("GUILD_EMOJIS_UPDATE", guildEmojisEvent{ofGuild{set.GuildID}, shape.List(set.Emotes, out.Emoji)})
	})
	on(t, audit.Recorded, intentModeration, func(out *output, entry *models.AuditEntry) {
		out.dispatch("GUILD_AUDIT_LOG_ENTRY_CREATE", auditEntryEvent{ofGuild{entry.GuildID}, out.AuditEntry(entry)})
	})
	on(t, guild.BanAdded, intentModeration, banDispatch("GUILD_BAN_ADD"))
	on(t, guild.BanRemoved, intentModeration, banDispatch("GUILD_BAN_REMOVE"))

	on(t, guild.RoleCreated, intentGuilds, roleDispatch("GUILD_ROLE_CREATE"))
	on(t, guild.RoleUpdated, intentGuilds, roleDispatch("GUILD_ROLE_UPDATE"))
	on(t, guild.RoleDeleted, intentGuilds, func(out *output, role *models.Role) {
		out.dispatch("GUILD_ROLE_DELETE", guildRoleEvent{ofGuild: ofGuild{role.GuildID}, RoleID: role.ID})
	})

	on(t, guild.InviteCreated, intentInvites, func(out *output, i *guild.Invitation) {
		invite := out.Invite(i)
		out.dispatch("INVITE_CREATE",
			inviteCreate{inviteKey(i), invite.InviteMetadata, invite.Inviter, invite.ExpiresAt, i.RoleIDs})
	})
	on(t, guild.InviteDeleted, intentInvites, func(out *output, i *guild.Invitation) {
		out.dispatch("INVITE_DELETE", inviteKey(i))
	})
	t.memberEvents()
}

func (t *table) memberEvents() {
	// A newcomer is counted in its own GUILD_CREATE, so libraries would count it twice if it heard of its own joining.
	onVariants(t, guild.MemberJoined, func(v *viewer, _ *events.Audience, m *models.Member) variant {
		return usualIf(v.Intents.has(intentMembers) && m.AccountID != v.AccountID)
	}, memberDispatch("GUILD_MEMBER_ADD"))
	for _, kind := range []events.Kind[models.Member]{guild.MemberUpdated, guild.MemberProfileChanged} {
		onVariants(t, kind, func(v *viewer, _ *events.Audience, m *models.Member) variant {
			return usualIf(v.Intents.has(intentMembers) || m.AccountID == v.AccountID)
		}, memberDispatch("GUILD_MEMBER_UPDATE"))
	}
	on(t, guild.MemberLeft, intentMembers, func(out *output, m *models.Member) {
		out.dispatch("GUILD_MEMBER_REMOVE", guildUserEvent{ofGuild{m.GuildID}, out.User(m.Account)})
	})

	on(t, guild.BotAdded, intentIntegrations, func(out *output, i *guild.Integration) {
		out.dispatch("INTEGRATION_CREATE", integrationCreate{ofGuild{i.GuildID}, out.Integration(*i)})
		out.dispatch("GUILD_INTEGRATIONS_UPDATE", ofGuild{i.GuildID})
	})
	on(t, guild.BotRemoved, intentIntegrations, func(out *output, i *guild.Integration) {
		out.dispatch("INTEGRATION_DELETE", integrationDelete{ofGuild{i.GuildID}, i.Bot.ID, i.Bot.ID})
		out.dispatch("GUILD_INTEGRATIONS_UPDATE", ofGuild{i.GuildID})
	})
}

func usualIf(heard bool) variant {
	if heard {
		return usual
	}
	return hidden
}

func memberDispatch(name string) func(*output, *models.Member) {
	return func(out *output, m *models.Member) {
		out.dispatch(name, guildMemberEvent{ofGuild{m.GuildID}, out.Member(m)})
	}
}

func banDispatch(name string) func(*output, *models.Ban) {
	return func(out *output, b *models.Ban) {
		out.dispatch(name, guildUserEvent{ofGuild{b.GuildID}, out.User(b.Account)})
	}
}

func roleDispatch(name string) func(*output, *models.Role) {
	return func(out *output, role *models.Role) {
		out.dispatch(name, guildRoleEvent{ofGuild: ofGuild{role.GuildID}, Role: new(out.Role(role))})
	}
}

func inviteKey(i *guild.Invitation) inviteDelete {
	key := inviteDelete{ofGuild: ofGuild{i.GuildID}, Code: i.Code}
	if i.Channel != nil {
		key.ChannelID = i.Channel.ID
	}
	return key
}

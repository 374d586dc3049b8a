package gateway

import (
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/view"
)

type memberLeave struct {
	GuildID   models.ID `json:"guildId"`
	AccountID models.ID `json:"accountId"`
}

type roleDelete struct {
	ID      models.ID `json:"id"`
	GuildID models.ID `json:"guildId"`
}

type emotesUpdate struct {
	GuildID models.ID    `json:"guildId"`
	Emotes  []view.Emote `json:"emotes"`
}

func (t *Table) guildEvents() {
	on(t, guild.Updated, func(out *output, d *guild.Detail) { out.guild("GUILD_UPDATE", t.view.Guild(d.Guild.Guild)) })
	on(t, guild.EmotesUpdated, func(out *output, set *guild.EmoteSet) {
		out.guild("GUILD_EMOTES_UPDATE", emotesUpdate{set.GuildID, shape.List(set.Emotes, t.view.Emote)})
	})

	memberUpdate := func(out *output, m *models.Member) { out.guild("MEMBER_UPDATE", t.view.Member(m)) }
	on(t, guild.MemberJoined, func(out *output, m *models.Member) { out.guild("MEMBER_JOIN", t.view.Member(m)) })
	on(t, guild.MemberUpdated, memberUpdate)
	on(t, guild.MemberProfileChanged, memberUpdate)
	on(t, guild.MemberLeft, func(out *output, m *models.Member) {
		out.guild("MEMBER_LEAVE", memberLeave{m.GuildID, m.AccountID})
	})

	on(t, guild.RoleCreated, func(out *output, role *models.Role) { out.guild("ROLE_CREATE", t.view.Role(role)) })
	on(t, guild.RoleUpdated, func(out *output, role *models.Role) { out.guild("ROLE_UPDATE", t.view.Role(role)) })
	on(t, guild.RoleDeleted, func(out *output, role *models.Role) {
		out.guild("ROLE_DELETE", roleDelete{role.ID, role.GuildID})
	})
}

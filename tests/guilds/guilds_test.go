package guilds

import (
	"slices"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

func TestSettings(t *testing.T) {
	h := newHall(t)
	h.bo.Get(h.Path).Like(`{"memberCount":3,"emotes":[],"voiceStates":[],"members":[{"profile":{"handle":"ana"}},{},{}]}`)
	h.ana.Call(200, "PATCH "+h.Path, O{"name": " Keep "}).Like(`{"name":"Keep"}`)
	h.native.Next("GUILD_UPDATE").Like(`{"name":"Keep"}`)
	h.discord.Next("GUILD_UPDATE").Like(`{"name":"Keep","roles":[{"name":"@everyone"}],"stickers":[]}`)

	h.ana.Discord.Call(200, "PATCH "+h.Path, O{
		"icon": pictureURI(), "afk_timeout": 900, "rules_channel_id": h.General, "system_channel_id": nil,
		"preferred_locale": "fr", "features": []string{"COMMUNITY", "PARTNERED"},
	})
	got := h.bot.Discord.Get(h.Path+"?with_counts=1").Like(`{"afk_timeout":900,"rules_channel_id":%q,
		"system_channel_id":null,"preferred_locale":"fr","approximate_member_count":3}`, h.General)
	features := got.At("features").Pluck("")
	testkit.Equal(t, []bool{slices.Contains(features, "COMMUNITY"), slices.Contains(features, "PARTNERED")}, []bool{true, false})
	h.bot.Discord.Get(h.Path+"/preview").Like(`{"name":"Keep","icon":%q}`, got.Str("icon"))
	for _, bad := range []O{{"name": "x"}, {"afk_timeout": 7}, {"afk_channel_id": h.General}, {"icon": "no"}} {
		h.ana.Discord.Refused(400, 50035, "PATCH "+h.Path, bad)
	}
	h.ana.Refused(400, "invalid_asset_url", "PATCH "+h.Path, O{"iconUrl": "https://example.com/a.png"})
}

func TestOwnership(t *testing.T) {
	h := newHall(t)
	h.role(models.Administrator, h.bo)
	h.bo.Refused(403, "missing_permission", "POST "+h.Path+"/transfer", O{"accountId": h.bo.ID})
	h.bo.Refused(403, "missing_permission", "DELETE "+h.Path, nil)
	h.ana.Refused(400, "owner_cannot_leave", "POST "+h.Path+"/leave", nil)
	h.ana.Refused(404, "member_not_found", "PATCH "+h.Path, O{"ownerId": "5"})
	h.ana.Call(200, "POST "+h.Path+"/transfer", O{"accountId": h.bot.ID}).Like(`{"ownerId":%q}`, h.bot.ID)

	second := h.bot.Discord.Call(201, "POST /guilds", O{"name": "Second"}).Str("id")
	h.bot.Discord.Get("/users/@me/guilds?with_counts=true").Like(`[{"owner":true,"approximate_member_count":3},{}]`)
	h.bot.Discord.Get("/users/@me/guilds?after="+h.ID).Like(`[{"id":%q}]`, second)
	h.bot.Discord.Get("/users/@me/guilds?before="+second).Like(`[{"id":%q}]`, h.ID)

	h.bo.Discord.Call(204, "DELETE /users/@me"+h.Path, nil)
	h.native.Next("MEMBER_LEAVE").Like(`{"guildId":%q,"accountId":%q}`, h.ID, h.bo.ID)
	h.bo.Get("/guilds").Like(`[]`)

	h.ana.Say(h.Room, "last words")
	h.bot.Discord.Call(204, "DELETE "+h.Path, nil)
	h.discord.Next("GUILD_DELETE").Like(`{"id":%q}`, h.ID)
	h.native.Closed()
	h.ana.Refused(404, "not_found", "GET "+h.Path, nil)
}

func TestAdministrationNeedsMembershipAndPermission(t *testing.T) {
	h := newHall(t)
	outsider, role := h.s.Person("cy"), h.Path+"/roles/"+h.role(0)
	body := O{"name": "new", "nickname": "n", "roleIds": []string{}}
	for _, route := range []string{
		"PATCH " + h.Path, "DELETE " + h.Path, "POST " + h.Path + "/roles", "PATCH " + role, "DELETE " + role,
		"PATCH " + h.member(h.bot), "PUT " + h.member(h.bot) + "/roles", "DELETE " + h.member(h.bot),
		"GET " + h.Path + "/bans", "PUT " + h.Path + "/bans/" + h.bot.ID, "DELETE " + h.Path + "/bans/" + h.bot.ID,
		"GET " + h.Path + "/invites", "DELETE /guilds/invites/" + h.invite(nil), "POST " + h.Path + "/emotes",
		"GET " + h.Path + "/audit-log",
	} {
		h.s.Anonymous().Refused(401, "unauthenticated", route, body)
		outsider.Refused(403, "not_a_member", route, body)
		h.bo.Refused(403, "missing_permission", route, body)
	}
}

func TestAuditLogAndInstanceAdmins(t *testing.T) {
	h := newHall(t)
	root, logs := h.s.Admin(), h.Path+"/audit-logs"
	h.ana.Call(200, "PATCH "+h.Path, O{"name": "Keep"})
	h.discord.Next("GUILD_AUDIT_LOG_ENTRY_CREATE").Like(`{"guild_id":%q,"action_type":1,
		"changes":[{"key":"name","old_value":"Hall","new_value":"Keep"}]}`, h.ID)
	root.Discord.Call(204, "DELETE "+h.member(h.bo), nil, "X-Audit-Log-Reason", "caf%C3%A9")
	root.Discord.Get(logs+"?user_id="+root.ID).Like(`{"users":[{"id":%q},{"id":%q}],
		"audit_log_entries":[{"action_type":20,"target_id":%[1]q,"reason":"café"}]}`, h.bo.ID, root.ID)

	actions := func(query string) []string {
		return h.ana.Discord.Get(logs + query).At("audit_log_entries").Pluck("action_type")
	}
	testkit.Equal(t, actions(""), []string{"20", "1", "40"})
	testkit.Equal(t, actions("?after=0&limit=2"), []string{"40", "1"})
	testkit.Equal(t, actions("?action_type=1"), []string{"1"})
	newest := h.ana.Get(h.Path + "/audit-log?limit=2").Like(`{"entries":[{"action":20},{"changes":[{"after":"Keep"}]}]}`)
	testkit.Equal(t, actions("?before="+newest.Str("entries.0.id")), []string{"1", "40"})
	h.bot.Discord.Refused(403, 50013, "GET "+logs, nil)

	root.Discord.Call(204, "DELETE "+h.Path, nil)
	testkit.Equal(t, h.s.Count("SELECT count(*) FROM account_actions WHERE action = 'delete_guild'"), 1)
}

func TestBotInviteLink(t *testing.T) {
	h := newHall(t)
	bot := h.bo.Agent("Dice")
	socket := bot.Identify(testkit.AllIntents)
	link := func(p models.Permissions) O { return O{"client_id": bot.ID, "guildId": h.ID, "permissions": p} }
	h.bo.Get("/oauth2/bot?client_id=" + bot.ID).Like(`{"bot":{"displayName":"Dice"},"guilds":[]}`)
	h.bo.Refused(403, "missing_permission", "POST /oauth2/bot", link(0))
	h.bo.Refused(404, "application_not_found", "GET /oauth2/bot?client_id="+h.ana.ID, nil)
	h.role(models.ManageGuild|models.KickMembers, h.bo)
	h.bo.Refused(403, "missing_permission", "POST /oauth2/bot", link(models.BanMembers))

	role := h.bo.Call(200, "POST /oauth2/bot", link(models.KickMembers)).Str("roleIds.0")
	socket.Next("GUILD_CREATE").Like(`{"id":%q}`, h.ID)
	h.discord.Next("INTEGRATION_CREATE").Like(`{"id":%q,"user":{"id":%q}}`, bot.ID, h.bo.ID)
	bot.Discord.Get(h.Path+"/roles/"+role).Like(`{"managed":true,"permissions":"2","tags":{"bot_id":%q}}`, bot.ID)
	h.ana.Discord.Refused(400, 50028, "PUT "+h.member(h.bo)+"/roles/"+role, nil)
	h.ana.Discord.Refused(400, 50028, "DELETE "+h.Path+"/roles/"+role, nil)
	h.ana.Call(200, "PUT "+h.member(bot)+"/roles", O{"roleIds": []string{}}).Like(`{"roleIds":[%q]}`, role)

	h.bo.Discord.Get(h.Path+"/integrations").Like(`[{"id":%q},{"id":%q}]`, h.bot.ID, bot.ID)
	h.bo.Discord.Call(204, "DELETE "+h.Path+"/integrations/"+bot.ID, nil)
	h.discord.Next("INTEGRATION_DELETE").Like(`{"id":%q}`, bot.ID)
	h.native.Next("ROLE_DELETE").Like(`{"id":%q}`, role)
	socket.Next("GUILD_DELETE")
}

func TestEmotes(t *testing.T) {
	h := newHall(t)
	url := h.ana.Call(201, "POST /media", picture(), "Content-Type", "image/png").Str("url")
	first := h.ana.Call(201, "POST "+h.Path+"/emotes", O{"name": "wave", "url": url}).Like(`{"url":%q}`, url).Str("id")
	h.native.Next("GUILD_EMOTES_UPDATE").Like(`{"guildId":%q,"emotes":[{"name":"wave"}]}`, h.ID)
	h.discord.Next("GUILD_EMOJIS_UPDATE").Like(`{"emojis":[{"id":%q}]}`, first)
	h.ana.Refused(400, "invalid_request", "POST "+h.Path+"/emotes", O{"name": "two words", "url": url})

	emojis, bot, draft := h.Path+"/emojis", h.bot.Discord, O{"name": "card", "image": pictureURI()}
	bot.Refused(403, 50013, "POST "+emojis, draft)
	role := h.role(models.CreateExpressions, h.bot)
	own := emojis + "/" + bot.Call(201, "POST "+emojis, draft).Str("id")
	bot.Call(200, "PATCH "+own, O{"name": "ace", "roles": []string{role}})
	bot.Get(own).Like(`{"name":"ace","roles":[%q],"user":{"id":%q}}`, role, h.bot.ID)
	bot.Refused(403, 50013, "DELETE "+emojis+"/"+first, nil)
	bot.Call(204, "DELETE "+own, nil)
	bot.Refused(404, 10014, "GET "+own, nil)
	h.ana.Call(200, "DELETE "+h.Path+"/emotes/"+first, nil)
	bot.Get(emojis).Like(`[]`)

	emojis = "/applications/" + h.bot.ID + "/emojis"
	own = emojis + "/" + bot.Call(201, "POST "+emojis, draft).Str("id")
	bot.Refused(400, 50035, "POST "+emojis, draft)
	h.bo.Discord.Refused(403, 20012, "GET "+emojis, nil)
	bot.Call(200, "PATCH "+own, O{"name": "king"})
	bot.Get(own).Like(`{"name":"king"}`)
	bot.Call(204, "DELETE "+own, nil)
	bot.Get(emojis).Like(`{"items":[]}`)
}

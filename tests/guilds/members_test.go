package guilds

import (
	"fmt"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/models"
)

func TestNicknamesSearchAndTimeouts(t *testing.T) {
	h := newHall(t)
	bot, members := h.bot.Discord, h.Path+"/members"
	for i, me := range []string{"/@me", "/%40me", "/@me/nick"} {
		nick := fmt.Sprint("Seer", i)
		bot.Call(200, "PATCH "+members+me, O{"nick": nick})
		h.native.Next("MEMBER_UPDATE").Like(`{"nickname":%q}`, nick)
		h.discord.Next("GUILD_MEMBER_UPDATE").Like(`{"guild_id":%q,"nick":%q}`, h.ID, nick)
	}
	bot.Get("/users/@me" + h.Path + "/member").Like(`{"nick":"Seer2"}`)
	bot.Get(members + "/search?query=sEE&limit=5").Like(`[{"nick":"Seer2"}]`)
	bot.Get(members + "/search?query=%25").Like(`[]`)
	bot.Get(members+"?after="+h.ana.ID).Like(`[{"user":{"id":%q}}]`, h.bo.ID)
	bot.Refused(400, 50035, "GET "+members+"?limit=1001", nil)

	until := func(wait time.Duration) O { return O{"communication_disabled_until": time.Now().Add(wait)} }
	bot.Refused(403, 50013, "PATCH "+h.member(h.bo), until(time.Hour))
	h.role(models.ModerateMembers|models.MuteMembers, h.bot)
	bot.Refused(403, 50013, "PATCH "+h.member(h.ana), until(time.Hour))
	bot.Refused(400, 50035, "PATCH "+h.member(h.bo), until(29*24*time.Hour))
	bot.Refused(400, 40032, "PATCH "+h.member(h.bo), O{"mute": true})
	bot.Call(200, "PATCH "+h.member(h.bo), until(time.Hour))
	h.bo.Call(200, "POST "+h.Path+"/leave", nil)
	h.Add(h.bo)
	h.bo.Refused(403, "missing_permission", "POST "+h.Room+"/messages", O{"content": "hi"})
	h.ana.Call(200, "PATCH "+h.member(h.bo), O{"timeoutUntil": nil}).Like(`{"timeoutUntil":null}`)
	h.bo.Say(h.Room, "hi")
}

func TestKicksAndBans(t *testing.T) {
	h := newHall(t)
	bot, bans, code := h.bot.Discord, h.Path+"/bans", h.invite(nil)
	h.role(models.KickMembers|models.BanMembers|models.ManageGuild, h.bot)
	socket := h.bo.Listen(h.Path)
	bot.Refused(403, 50013, "DELETE "+h.member(h.ana), nil)
	bot.Call(204, "DELETE "+h.member(h.bo), nil)
	socket.Closed()
	h.discord.Next("GUILD_MEMBER_REMOVE").Like(`{"user":{"id":%q}}`, h.bo.ID)
	h.bo.Call(200, accept(code), nil)
	h.native.Next("MEMBER_JOIN").Like(`{"accountId":%q,"roleIds":[],"nickname":null}`, h.bo.ID)
	h.discord.Next("GUILD_MEMBER_ADD").Like(`{"user":{"id":%q}}`, h.bo.ID)

	h.bo.Say(h.Room, "spam")
	bot.Call(204, "PUT "+bans+"/"+h.bo.ID+"?reason=spam&delete_message_days=1", nil)
	h.discord.Next("GUILD_BAN_ADD").Like(`{"user":{"id":%q}}`, h.bo.ID)
	bot.Get(bans + "/" + h.bo.ID).Like(`{"reason":"spam"}`)
	h.bo.Refused(403, "banned", accept(code), nil)

	cy := h.s.Person("cy")
	bot.Call(200, "POST "+h.Path+"/bulk-ban", O{"user_ids": []string{cy.ID, h.bo.ID, h.ana.ID, "5"}}).
		Like(`{"banned_users":[%q],"failed_users":[%q,%q,"5"]}`, cy.ID, h.bo.ID, h.ana.ID)
	bot.Refused(400, 500000, "POST "+h.Path+"/bulk-ban", O{"user_ids": []string{cy.ID}})
	bot.Get(bans+"?after="+h.bo.ID).Like(`[{"user":{"id":%q}}]`, cy.ID)
	h.ana.Get(bans).Like(`[{"reason":"spam"},{"reason":null}]`)

	bot.Call(204, "DELETE "+bans+"/"+h.bo.ID, nil)
	h.discord.Next("GUILD_BAN_REMOVE")
	bot.Refused(404, 10026, "DELETE "+bans+"/"+h.bo.ID, nil)
	h.bo.Call(200, accept(code), nil)
	h.ana.Get(h.Room + "/messages").Like(`[]`)
}

func TestPruneTakesOnlyTheIdle(t *testing.T) {
	h := newHall(t)
	writer, reader, ranked := h.s.Person("cy"), h.s.Person("di"), h.s.Person("ed")
	h.Add(writer, reader, ranked)
	role, prune := h.role(0, ranked), h.Path+"/prune"
	writer.Say(h.Room, "here")
	h.s.SQL("UPDATE members SET seen_at = now() - interval '10 days'")
	h.role(0) // Any change to the guild makes the server read those rows again.
	reader.Get(h.Path)

	h.ana.Discord.Get(prune).Like(`{"pruned":1}`)
	h.ana.Discord.Get(prune + "?days=11").Like(`{"pruned":0}`)
	h.ana.Discord.Get(prune + "?include_roles=5," + role).Like(`{"pruned":2}`)
	h.ana.Discord.Call(200, "POST "+prune, O{"compute_prune_count": "false"}).Like(`{"pruned":null}`)
	h.native.Next("MEMBER_LEAVE").Like(`{"accountId":%q}`, h.bo.ID)
	h.ana.Get(h.Path).Like(`{"memberCount":5}`)
}

func TestPausedDMs(t *testing.T) {
	h := newHall(t)
	cy := h.s.Person("cy")
	h.Add(cy)
	h.ana.Discord.Call(200, "PUT "+h.Path+"/incident-actions", O{"dms_disabled_until": time.Now().Add(time.Hour)})
	h.bo.Refused(403, "dms_paused", "POST /dms", O{"recipientId": cy.ID})
	h.bo.Call(201, "POST /dms", O{"recipientId": h.bot.ID})
	h.ana.Call(201, "POST /dms", O{"recipientId": cy.ID})
}

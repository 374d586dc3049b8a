package guilds

import (
	"fmt"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

func TestRolesThroughBothDoors(t *testing.T) {
	h := newHall(t)
	roles, ana := h.Path+"/roles", h.ana.Discord
	id := ana.Call(200, "POST "+roles, O{"name": "Mod", "color": 255, "permissions": models.ManageWebhooks}).
		Like(`{"color":255,"colors":{"primary_color":255},"position":1}`).Str("id")
	h.native.Next("ROLE_CREATE").Like(`{"id":%q,"permissions":"0","color":"#0000ff"}`, id)
	h.discord.Next("GUILD_ROLE_CREATE").Like(`{"role":{"id":%q}}`, id)

	h.ana.Call(200, "PATCH "+roles+"/"+id, O{"permissions": "8704"}) // KICK_MEMBERS and MANAGE_AGENTS.
	h.discord.Next("GUILD_ROLE_UPDATE").Like(`{"role":{"permissions":"%d"}}`, models.ManageWebhooks|models.KickMembers)
	h.native.Next("ROLE_UPDATE")
	ana.Call(200, "PATCH "+roles+"/"+id, O{"permissions": 0, "colors": O{"primary_color": 1, "secondary_color": 2}})
	h.native.Next("ROLE_UPDATE").Like(`{"permissions":"8192","color":"#000001"}`)

	second := h.ana.Call(201, "POST "+roles, O{"name": "Second", "permissions": "2"}).Str("id")
	order := ana.Call(200, "PATCH "+roles, []O{{"id": second, "position": 2}}).Pluck("id")
	testkit.Equal(t, order, []string{h.ID, id, second})
	h.ana.Call(200, "PATCH "+roles+"/"+id, O{"position": 2}).Like(`{"position":2}`)
	testkit.Equal(t, ana.Get(roles).Pluck("id"), []string{h.ID, second, id})

	socket := h.bot.Identify(1)
	h.ana.Call(200, "PUT "+h.member(h.bot)+"/roles", O{"roleIds": []string{id, id, h.ID}}).Like(`{"roleIds":[%q]}`, id)
	h.native.Next("MEMBER_UPDATE").Like(`{"accountId":%q,"roleIds":[%q]}`, h.bot.ID, id)
	socket.Next("GUILD_MEMBER_UPDATE").Like(`{"roles":[%q]}`, id)
	ana.Get(roles+"/member-counts").Like(`{%q:1,%q:0}`, id, second)
	ana.Get(h.Path+"/audit-logs?action_type=25").Like(
		`{"audit_log_entries":[{"changes":[{"key":"$add","new_value":[{"id":%q,"name":"Mod"}]}]}]}`, id)

	ana.Call(204, "DELETE "+roles+"/"+id, nil)
	h.discord.Next("GUILD_ROLE_DELETE").Like(`{"role_id":%q}`, id)
	ana.Get(h.member(h.bot)).Like(`{"roles":[]}`)
	ana.Refused(404, 10011, "GET "+roles+"/"+id, nil)
	ana.Refused(400, 50028, "DELETE "+roles+"/"+h.ID, nil)
}

func TestNobodyGrantsMoreThanTheyHold(t *testing.T) {
	h := newHall(t)
	high, own := h.role(0, h.bot), h.role(models.ManageRoles|models.ManageMessages, h.bo)
	plain, banning, muted, insider := h.role(0), h.role(models.BanMembers), h.role(0, h.bo), h.role(0)
	overwrites := fmt.Sprintf(`[{"id":%q,"type":0,"deny":"%d"},{"id":%q,"type":0,"allow":"%d"}]`,
		muted, models.SendMessages, insider, models.ManageChannels)
	h.s.SQL("UPDATE channels SET overwrites = ? WHERE id = ?", overwrites, h.General)

	roles, invites := h.Path+"/roles", "POST /channels/"+h.General+"/invites"
	for _, try := range []struct {
		route string
		body  any
	}{
		{"POST " + roles, O{"permissions": models.Administrator}},
		{"PATCH " + roles + "/" + plain, O{"permissions": models.BanMembers}},
		{"PATCH " + roles + "/" + h.ID, O{"permissions": models.BanMembers}},
		{"PATCH " + roles + "/" + own, O{"name": "mine"}},
		{"PATCH " + roles, []O{{"id": plain, "position": 50}}},
		{"PATCH " + roles, []O{{"id": own, "position": 50}}},
		{"DELETE " + roles + "/" + high, nil},
		{"DELETE " + roles + "/" + muted, nil},
		{"PUT " + h.member(h.bo) + "/roles/" + high, nil},
		{"PUT " + h.member(h.bo) + "/roles/" + insider, nil},
		{"PUT " + h.member(h.bot) + "/roles/" + banning, nil},
		{"DELETE " + h.member(h.bo) + "/roles/" + muted, nil},
		{"PATCH " + h.member(h.bot), O{"roles": []string{}}},
		{invites, O{"role_ids": []string{banning}}},
		{invites, O{"role_ids": []string{insider}}},
	} {
		h.bo.Discord.Refused(403, 50013, try.route, try.body)
	}
	h.bo.Refused(403, "missing_permission", "POST "+roles, O{"name": "x", "permissions": "4611686018427387904"})
	h.bo.Refused(403, "missing_permission", "PUT "+h.member(h.bo)+"/roles", O{"roleIds": []string{own, muted, banning}})

	h.bo.Call(200, "PATCH "+roles+"/"+plain, O{"permissions": "8"})
	h.bo.Discord.Get(roles+"/"+plain).Like(`{"permissions":"%d"}`, models.ManageMessages)
	h.bo.Discord.Call(204, "PUT "+h.member(h.bot)+"/roles/"+plain, nil)
	h.bo.Get(h.member(h.bot)).Like(`{"roleIds":[%q,%q]}`, high, plain)
	h.bo.Discord.Call(204, "DELETE "+h.member(h.bot)+"/roles/"+plain, nil)
	h.bo.Get(h.member(h.bot)).Like(`{"roleIds":[%q]}`, high)
}

func TestRolesShowAndHideChannels(t *testing.T) {
	h := newHall(t)
	role := h.role(0)
	id := h.closedTo(role)
	socket := h.bot.Identify(testkit.AllIntents)
	h.ana.Discord.Call(204, "PUT "+h.member(h.bot)+"/roles/"+role, nil)
	socket.Next("CHANNEL_CREATE").Like(`{"id":%q}`, id)
	h.ana.Discord.Call(204, "DELETE "+h.Path+"/roles/"+role, nil)
	socket.Next("CHANNEL_DELETE").Like(`{"id":%q}`, id)
	h.ana.Discord.Get("/channels/"+id).Like(`{"permission_overwrites":[{"id":%q}]}`, h.ID)
	h.ana.Call(200, "PATCH "+h.Path, O{"ownerId": h.bot.ID})
	socket.Next("CHANNEL_CREATE").Like(`{"id":%q}`, id)
}

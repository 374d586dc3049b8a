package guilds

import (
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

// closedTo makes a channel that only the holders of a role can see.
func (h *hall) closedTo(role string) string {
	return h.ana.Discord.Call(201, "POST "+h.Path+"/channels", O{"name": "inner", "permission_overwrites": []O{
		{"id": h.ID, "type": 0, "deny": models.ViewChannel}, {"id": role, "type": 0, "allow": models.ViewChannel},
	}}).Str("id")
}

func TestRolesCannotBeGainedByADetour(t *testing.T) {
	h := newHall(t)
	manager := h.role(models.ManageGuild|models.ManageRoles, h.bo)
	plain, insider, muted := h.role(0), h.role(0), h.role(0, h.bo)
	h.closedTo(insider)
	h.ana.Discord.Call(204, "PUT /channels/"+h.General+"/permissions/"+muted, O{"type": 0, "deny": models.SendMessages})
	bo := h.bo.Discord

	offer := func(role string) O {
		return O{"prompts": []O{{"title": "Pick", "options": []O{{"title": "This", "role_ids": []string{role}}}}}}
	}
	bo.Refused(403, 50013, "PUT "+h.Path+"/onboarding", offer(insider))
	bo.Refused(403, 50013, "PUT "+h.Path+"/onboarding", offer(muted))
	bo.Call(200, "PUT "+h.Path+"/onboarding", offer(plain))

	own := h.bo.Agent("Scout")
	h.Add(own)
	bo.Refused(403, 50013, "PUT "+h.member(own)+"/roles/"+insider, nil)
	bo.Call(204, "PUT "+h.member(own)+"/roles/"+plain, nil)
	bo.Call(204, "PUT "+h.member(h.bot)+"/roles/"+insider, nil)

	code := bo.Call(200, "POST /channels/"+h.General+"/invites", O{"role_ids": []string{plain}}).Str("code")
	// An invite with a role beyond bo must not show him its code.
	key := h.ana.Discord.Call(200, "POST /channels/"+h.General+"/invites", O{"role_ids": []string{insider}}).Str("code")
	if listed := bo.Get(h.Path + "/invites").Pluck("code"); !slices.Contains(listed, code) || slices.Contains(listed, key) {
		t.Errorf("bo was shown the invites %v", listed)
	}
	if log := h.ana.Discord.Get(h.Path + "/audit-logs").String(); strings.Contains(log, key) {
		t.Error("the audit log holds the code")
	}

	joinWith := func(newcomer *testkit.Client) testkit.JSON {
		newcomer.Call(200, accept(code), nil)
		return h.ana.Get(h.member(newcomer)).At("roleIds")
	}
	joinWith(h.ana.Agent("First")).Like(`[%q]`, plain)
	h.ana.Discord.Call(204, "DELETE "+h.member(h.bo)+"/roles/"+manager, nil)
	joinWith(h.ana.Agent("Second")).Like(`[]`)
	h.ana.Discord.Call(204, "DELETE "+h.member(h.bo), nil)
	joinWith(h.bo).Like(`[]`)
}

func TestAnAuthorizedBotArrivesOnlineAndKeepsItsRole(t *testing.T) {
	h := newHall(t)
	bot, guest := h.ana.Agent("Dice"), h.ana.Agent("Guest")
	bot.Identify(1)
	guest.Identify(1)
	arrives := func(newcomer *testkit.Client) {
		h.discord.Next("GUILD_MEMBER_ADD").Like(`{"user":{"id":%q}}`, newcomer.ID)
		h.discord.Next("PRESENCE_UPDATE").Like(`{"user":{"id":%q},"guild_id":%q,"status":"online"}`, newcomer.ID, h.ID)
		h.native.Next("MEMBER_JOIN")
		h.native.Next("PRESENCE_UPDATE").Like(`{"accountId":%q,"status":"online"}`, newcomer.ID)
	}
	h.Add(guest)
	arrives(guest)
	h.ana.Do("POST /oauth2/bot", O{"client_id": bot.ID, "guildId": h.ID, "permissions": models.KickMembers})
	arrives(bot)

	role := h.ana.Get(h.member(bot)).Str("roleIds.0")
	h.ana.Discord.Refused(400, 50028, "DELETE "+h.member(bot)+"/roles/"+role, nil)
}

func TestTheLimitOnOwnedGuildsHoldsInARace(t *testing.T) {
	h := newHall(t)
	h.s.SQL("INSERT INTO guilds (id, owner_id, name) SELECT n, ?, 'old' FROM generate_series(1, 999) n", h.bo.ID)
	var racers sync.WaitGroup
	for range 8 {
		racers.Go(func() {
			if _, err := h.bo.Try("POST /guilds", O{"name": "One more"}); err != nil {
				t.Error(err)
			}
		})
	}
	racers.Wait()
	testkit.Equal(t, h.s.Count("SELECT count(*) FROM guilds WHERE owner_id = ?", h.bo.ID), 1000)
}

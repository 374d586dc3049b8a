package guilds

import (
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestInvitesEndExactly(t *testing.T) {
	h := newHall(t)
	code := h.invite(O{"maxUses": 3})
	h.s.Anonymous().Get("/guilds/invites/" + code).Like(`{"guild":{"name":"Hall"},"invite":{"maxUses":3,"expiresAt":null}}`)
	h.bo.Call(200, accept(code), nil)

	var joined atomic.Int32
	var all sync.WaitGroup
	agents := shape.List(make([]int, 8), func(int) *testkit.Client { return h.ana.Agent("Rush") })
	for _, agent := range agents {
		all.Go(func() {
			if reply, err := agent.Try(accept(code), nil); err == nil && reply.Status == 200 {
				joined.Add(1)
			}
		})
	}
	all.Wait()
	testkit.Equal(t, joined.Load(), 3)

	late := h.bo.Agent("Late")
	late.Refused(410, "invite_exhausted", accept(code), nil)
	late.Refused(410, "invite_unavailable", "GET /guilds/invites/"+code, nil)
	code = h.invite(O{"expiresIn": 60})
	h.s.SQL("UPDATE invites SET expires_at = now() WHERE code = ?", code)
	late.Refused(410, "invite_expired", accept(code), nil)
	late.Refused(404, "invite_not_found", accept("nothing"), nil)

	code, actions := h.invite(nil), "PUT "+h.Path+"/incident-actions"
	h.ana.Discord.Call(200, actions, O{"invites_disabled_until": time.Now().Add(time.Hour)})
	late.Refused(410, "invite_unavailable", accept(code), nil)
	h.ana.Discord.Call(200, actions, O{"invites_disabled_until": nil}).Like(`{"invites_disabled_until":null}`)
	late.Call(200, accept(code), nil)
}

func TestDiscordInvites(t *testing.T) {
	h := newHall(t)
	ana, invites, bystander := h.ana.Discord, "/channels/"+h.General+"/invites", h.bot.Identify(testkit.AllIntents)
	code := ana.Call(200, "POST "+invites, O{}).Like(`{"max_age":86400,"channel":{"id":%q}}`, h.General).Str("code")
	h.discord.Next("INVITE_CREATE").Like(`{"code":%q,"channel_id":%q,"uses":0}`, code, h.General)
	ana.Call(200, "POST "+invites, O{}).Like(`{"code":%q}`, code)
	ana.Get(invites).Like(`[{"code":%q}]`, code)
	ana.Get(h.Path + "/invites").Like(`[{"uses":2},{"uses":0}]`)
	h.s.Anonymous().Discord.Get("/invites/" + code + "?with_counts=true").Like(`{"approximate_member_count":3}`)
	ana.Call(200, "DELETE /invites/"+code, nil)
	h.discord.Next("INVITE_DELETE").Like(`{"code":%q}`, code)
	ana.Refused(404, 10006, "GET /invites/"+code, nil)

	role, guest, other := h.role(0), h.bo.Agent("Guest"), h.bo.Agent("Other")
	bystander.Next("GUILD_ROLE_CREATE", "INVITE_CREATE", "INVITE_DELETE", "GUILD_AUDIT_LOG_ENTRY_CREATE")
	code = ana.Call(200, "POST "+invites, O{"role_ids": []string{role}}).Str("code")
	targets, file := "/invites/"+code+"/target-users", []byte("user_id\r\n"+guest.ID+"\r\n")
	ana.Call(204, "PUT "+targets, testkit.Form{Files: []testkit.File{{Field: "target_users_file", Name: "a.csv", Data: file}}})
	testkit.Equal(t, string(ana.Do("GET "+targets, nil).Body), "user_id\n"+guest.ID+"\n")
	ana.Get(targets + "/job-status").Like(`{"status":2,"total_users":1}`)
	other.Refused(404, "invite_not_found", accept(code), nil)
	guest.Discord.Call(200, "POST /invites/"+code, nil)
	ana.Get(h.member(guest)).Like(`{"roles":[%q]}`, role)

	ana.Get(h.Path + "/vanity-url").Like(`{"code":null,"uses":0}`)
	ana.Call(200, "PATCH "+h.Path+"/vanity-url", O{"code": "The-Hall"})
	other.Call(200, accept("the-hall"), nil)
	ana.Get(h.Path + "/vanity-url").Like(`{"code":"the-hall","uses":1}`)
}

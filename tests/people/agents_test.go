package people

import (
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestManagingAnAgent(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t, "WEBHOOK_ALLOW=127.0.0.1:1")
	ana, bo := s.Person("ana"), s.Person("bo")
	avatar := upload(t, ana)
	bot := ana.Agent("Tarot", O{"handle": "Tarot", "bio": "Cards", "avatarUrl": avatar, "events": []string{"MEMBER_JOIN"}})
	bot.Created.Like(`{"account":{"handle":"tarot","systemBio":"Cards","systemAvatar":%q,"identities":[]}}`, avatar)
	path := "/agents/" + bot.ID

	bot.Refused(403, "agents_cannot_create_agents", "POST /agents", O{"displayName": "x"})
	ana.Refused(400, "invalid_request", "POST /agents", O{})
	ana.Refused(409, "handle_taken", "POST /agents", O{"displayName": "x", "handle": "bo"})
	ana.Refused(400, "invalid_asset_url", "POST /agents", O{"displayName": "x", "avatarUrl": s.URL + "/a.png"})
	ana.Refused(400, "unsafe_callback_url", "POST /agents", O{"displayName": "x", "callbackUrl": s.URL})
	ana.Refused(400, "unsafe_callback_url", "PATCH "+path, O{"handle": "lost", "callbackUrl": s.URL})
	ana.Get("/agents").Like(`[{"handle":"tarot"}]`)
	for _, route := range []string{"GET " + path, "PATCH " + path, "DELETE " + path, "PATCH " + path + "/application"} {
		bo.Refused(404, "not_found", route, nil)
	}

	secret := ana.Call(200, "PATCH "+path, O{"callbackUrl": "http://127.0.0.1:1/hook"}).Str("webhookSecret")
	if !strings.HasPrefix(secret, "kith_whsec_") || secret == bot.Created.Str("webhookSecret") {
		t.Fatalf("%q is not a new secret", secret)
	}
	testkit.Equal(t, ana.Call(200, "PUT "+path, O{"handle": nil}).String(), `{"ok":true}`)
	ana.Get(path).Like(`{"handle":null,"callbackUrl":"http://127.0.0.1:1/hook","events":["MEMBER_JOIN"],"connected":false}`)
	ana.Call(200, "PATCH "+path, O{"callbackUrl": nil, "events": nil})
	ana.Get(path).Like(`{"callbackUrl":null,"events":null}`)

	bot.Discord.Refused(404, 10013, "GET /users/1", nil)
	ana.Get(path + "/failed-calls").Like(`[{"route":"GET /users/{id}","code":10013}]`)
}

func TestDeletingAnAgent(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana := s.Person("ana")
	bot, owner := ana.Agent("Tarot"), ana.Agent("Landlord")
	owned := owner.Guild("Keep")
	ana.Refused(409, "agent_owns_guilds", "DELETE /agents/"+owner.ID, nil).Like(`{"guildIds":[%q]}`, owned.ID)

	g := ana.Guild("Hall", bot)
	bot.Say(g.Room, "remember me")
	ana.Call(200, "POST /friends/requests", O{"accountId": bot.ID})
	s.SQL("CREATE TABLE obstacle (id bigint REFERENCES accounts); INSERT INTO obstacle VALUES (?)", bot.ID)
	ana.Refused(503, "agent_cleanup_failed", "DELETE /agents/"+bot.ID, nil)
	hall, own := ana.Listen(g.Path), bot.Listen("/users/@me")
	hall.Ready.Like(`{"members":[{},{}]}`)

	s.SQL("DROP TABLE obstacle")
	ana.Call(200, "DELETE /agents/"+bot.ID, nil)
	testkit.Equal(t, own.Closed(), 4004)
	bot.Refused(401, "unauthenticated", "GET /auth/me", nil)
	ana.Get("/friends").Like(`[]`)
	ana.Get(g.Room + "/messages").Like(`[{"content":"remember me","author":{"displayName":"Tarot"}}]`)
	hall.Next("MEMBER_LEAVE").Like(`{"accountId":%q}`, bot.ID)
}

func TestApplications(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo := s.Person("ana"), s.Person("bo")
	bot := ana.Agent("Tarot")
	ana.Guild("Hall", bot)
	path := "/applications/" + bot.ID
	key := bot.Discord.Get("/oauth2/applications/@me").
		Like(`{"id":%q,"name":"Tarot","owner":{"id":%q},"approximate_guild_count":1}`, bot.ID, ana.ID).Str("verify_key")
	testkit.Equal(t, len(key), 64)
	bo.Discord.Refused(403, 20012, "PATCH "+path, O{"description": "mine"})
	bo.Discord.Refused(404, 10002, "GET /applications/@me", nil)
	bot.Discord.Refused(400, 50035, "PATCH /applications/@me", O{"interactions_endpoint_url": s.URL})

	bot.Discord.Call(200, "PATCH /applications/@me", O{"description": "Cards", "tags": []string{"fun"}})
	bot.Discord.Get("/applications/@me").Like(`{"description":"Cards","tags":["fun"],"verify_key":%q}`, key)
	bot.Discord.Call(200, "PATCH "+path, O{
		"description": O{"default": "Fate"}, "install_params": O{"scopes": []string{"bot"}, "permissions": 8},
	})
	ana.Call(200, "PATCH /agents/"+bot.ID+"/application", O{"public": false}).Like(`{"verifyKey":%q}`, key)
	ana.Discord.Get(path).Like(`{"description":"Fate","bot_public":false,"install_params":{"permissions":"8"}}`)

	metadata, field := path+"/role-connections/metadata", O{"type": 2, "key": "wins", "name": "Wins", "description": "Won"}
	bot.Discord.Refused(400, 50035, "PUT "+metadata, []O{field, field})
	bot.Discord.Call(200, "PUT "+metadata, []O{field})
	bot.Discord.Get(metadata).Like(`[{"type":2,"key":"wins"}]`)
}

package people

import (
	"encoding/base64"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestManagingIdentities(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana := s.Person("ana")
	bot := ana.Agent("Tarot")
	hall := ana.Listen(ana.Guild("Hall", bot).Path)
	bot.Refused(400, "cannot_delete_last_identity", "DELETE /identities/"+bot.ID, nil)
	bot.Refused(400, "invalid_asset_url", "POST /identities", O{"displayName": "x", "avatarUrl": s.URL + "/a.png"})
	for _, bad := range []O{{}, {"displayName": "x", "color": "red"}, {"displayName": "x", "proxyTags": []O{{}}}} {
		bot.Refused(400, "invalid_request", "POST /identities", bad)
	}

	id := bot.Call(201, "POST /identities", O{"displayName": "Fool", "color": "#b48cff", "pronouns": "he"}).
		Like(`{"accountId":%q,"type":"agent","isDefault":false,"bio":null}`, bot.ID).Str("id")
	path := "/identities/" + id
	hall.Next("GUILD_IDENTITIES_UPDATE").Like(`{"identityMembers":[{"isDefault":true},{"identityId":%q}]}`, id)
	bot.Call(200, "PATCH "+path, O{"pronouns": nil}).Like(`{"displayName":"Fool","pronouns":null,"color":"#b48cff"}`)
	for _, route := range []string{"PATCH " + path, "DELETE " + path, "POST " + path + "/default"} {
		ana.Refused(404, "not_found", route, nil)
	}
	bot.Call(200, "POST "+path+"/default", nil)
	ana.Get("/accounts/"+bot.ID+"/profile").Like(`{"identities":[{"id":%q,"isDefault":true}]}`, id)
	bot.Refused(400, "cannot_delete_default", "DELETE "+path, nil)
	bot.Call(200, "POST /identities/"+bot.ID+"/default", nil)
	bot.Call(200, "DELETE "+path, nil)
	bot.Get("/identities").Like(`[]`)
}

func TestSpeakingAsAnIdentity(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana := s.Person("ana")
	bot := ana.Agent("Tarot")
	g := ana.Guild("Hall", bot)
	create := func(name string, tag O) string {
		return bot.Call(201, "POST /identities", O{"displayName": name, "proxyTags": []O{tag}}).Str("id")
	}
	fool, star := create("Fool", O{"prefix": "["}), create("Star", O{"prefix": "[", "suffix": "]"})
	const said = `{"content":%q,"author":{"identityId":%q}}`
	bot.Say(g.Room, "plain").Like(said, "plain", bot.ID)
	bot.Say(g.Room, "[ open").Like(said, "open", fool)
	bot.Say(g.Room, "[shut]").Like(said, "shut", star)
	bot.Say(g.Room, "[").Like(said, "[", bot.ID)
	send := "POST " + g.Room + "/messages"
	bot.Call(201, send, O{"content": "[shut]", "identityId": fool}).Like(said, "[shut]", fool)
	ana.Refused(403, "identity_not_owned", send, O{"content": "x", "identityId": fool})
	bot.Call(200, "POST /identities/"+star+"/default", nil)
	bot.Say(g.Room, "plain").Like(said, "plain", star)
	bot.Call(200, "PATCH /identities/"+star, O{"displayName": "Moon"})
	ana.Get(g.Room + "/messages?limit=1").Like(`[{"author":{"displayName":"Star"}}]`)
}

func TestProfilesThroughBothDoors(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana := s.Person("ana")
	bot := ana.Agent("Tarot")
	ana.Guild("Hall", bot)
	own, other := bot.Identify(0), ana.Identify(testkit.AllIntents)

	bot.Discord.Call(200, "PATCH /users/@me", O{"username": "Card Reader"}).Like(`{"username":"Card Reader"}`)
	own.Next("USER_UPDATE").Like(`{"username":"Card Reader"}`)
	bot.Refused(409, "handle_taken", "PATCH /me/profile", O{"handle": "ANA"})
	bot.Refused(400, "invalid_asset_url", "PATCH /me/profile", O{"systemAvatar": s.URL + "/a.png"})
	bot.Call(200, "PATCH /me/profile", O{"handle": "tarot", "systemName": nil, "systemColor": "#0000ff"})
	ana.Get("/accounts/by-handle/@Tarot").Like(`{"id":%q,"systemName":null,"identities":[]}`, bot.ID)
	ana.Refused(404, "not_found", "GET /accounts/by-handle/nobody", nil)
	ana.Refused(404, "not_found", "GET /accounts/1/profile", nil)
	testkit.Equal(t, bot.Get("/accounts/"+ana.ID+"/profile").Has("email"), false)

	uri := "data:image/png;base64," + base64.StdEncoding.EncodeToString(picture(t))
	hash := bot.Discord.Call(200, "PATCH /users/@me", O{"avatar": uri}).Str("avatar")
	ana.Discord.Get("/users/"+bot.ID).Like(`{"username":"tarot","avatar":%q,"accent_color":255,"bot":true}`, hash)
	testkit.Equal(t, ana.Do("GET "+bot.Get("/auth/me").Str("systemAvatar"), nil).Body, picture(t))
	ana.Discord.Refused(400, 50035, "PATCH /users/@me", O{"username": "not a handle"})
	ana.Discord.Get("/users/@me/connections").Like(`[]`)
	other.Next("GUILD_MEMBER_UPDATE").Like(`{"user":{"username":"Card Reader"}}`)
}

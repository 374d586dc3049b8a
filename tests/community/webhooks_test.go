package community

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"
	"net/url"
	"path"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

func TestManagingWebhooks(t *testing.T) {
	h := newHall(t)
	create, staff := "POST /channels/"+h.General+"/webhooks", h.hidden()
	h.bot.Refused(403, 50013, create, O{"name": "Herald"})
	h.role(models.ManageWebhooks, h.bot)
	h.bot.Refused(400, 50035, create, O{"name": " "})
	h.bot.Refused(400, 50024, "POST /channels/"+h.channel(O{"name": "c", "type": 4})+"/webhooks", O{"name": "x"})
	hook := h.bot.Call(200, create, O{"name": "Herald"}).Like(`{"application_id":%q,"user":{"id":%[1]q}}`, h.bot.ID)
	h.discord.Next("WEBHOOKS_UPDATE").Like(`{"guild_id":%q,"channel_id":%q}`, h.ID, h.General)
	one, token := "/webhooks/"+hook.Str("id"), hook.Str("token")
	byKey := one + "/" + token
	testkit.Equal(t, len(token), 68)
	testkit.Equal(t, hook.Str("url"), h.server.URL+"/api"+byKey)
	const inTheClear = "SELECT count(*) FROM channel_webhooks WHERE position(?::bytea IN sealed_token) > 0"
	testkit.Equal(t, h.server.Count(inTheClear, token), 0)

	secret := webhook(h.ana, staff)
	h.bot.Get(h.Path+"/webhooks").Like(`[{"token":%q}]`, token)
	h.ana.Get("/channels/" + staff + "/webhooks").Like(`[{"application_id":null}]`)
	h.bot.Refused(403, 50001, "GET "+path.Dir(secret), nil)
	h.bo.Refused(403, 50013, "GET "+one, nil)
	h.bo.Refused(403, 50013, "DELETE "+one, nil)
	h.bot.Refused(403, 50013, "PATCH "+one, O{"channel_id": staff})
	testkit.Equal(t, h.anyone.Get(byKey).Has("user"), false)
	h.anyone.Refused(401, 50027, "GET "+one+"/wrong", nil)

	var picture bytes.Buffer
	testkit.Must(t, png.Encode(&picture, image.NewGray(image.Rect(0, 0, 2, 2))))
	avatar := "data:image/png;base64," + base64.StdEncoding.EncodeToString(picture.Bytes())
	hash := h.anyone.Call(200, "PATCH "+byKey, O{"name": "Crier", "avatar": avatar, "channel_id": staff}).Str("avatar")
	h.bot.Get(one).Like(`{"name":"Crier","avatar":%q,"channel_id":%q}`, hash, h.General)
	h.ana.Call(200, "PATCH "+one, O{"channel_id": staff})
	h.anyone.Call(200, "POST "+byKey+"?wait=true", O{"content": "moved"}).
		Like(`{"channel_id":%q,"author":{"username":"Crier","avatar":%q}}`, staff, hash)

	h.ana.Call(204, "DELETE "+one, nil)
	h.anyone.Call(204, "DELETE "+secret, nil)
	h.anyone.Refused(404, 10015, "POST "+byKey, O{"content": "gone"})
	h.anyone.Refused(404, 10015, "GET "+secret, nil)
	testkit.Equal(t, []int{h.audited(50), h.audited(51), h.audited(52)}, []int{2, 2, 2})
	for range 15 {
		byKey = webhook(h.ana, staff)
	}
	h.ana.Refused(400, 30007, "POST /channels/"+staff+"/webhooks", O{"name": "x"})
	h.anyone.Get(byKey)
	h.ana.Call(200, "DELETE /channels/"+staff, nil)
	h.anyone.Refused(404, 10015, "GET "+byKey, nil)
}

var form = []string{"Content-Type", "application/x-www-form-urlencoded"}

func TestExecutingWebhooks(t *testing.T) {
	h := newHall(t)
	hook, native := webhook(h.ana, h.General), h.member.Listen(h.Path)
	post := "POST " + hook + "?wait=True"
	h.server.Anonymous().Call(204, "POST /api"+hook, O{
		"content": "<@" + h.bo.ID + "> hi", "username": "CI", "avatar_url": "https://example.com/ci.png",
	})
	h.discord.Next("MESSAGE_CREATE").Like(`{"author":{"username":"CI","bot":true},"mentions":[{"id":%q}]}`, h.bo.ID)
	native.Next("MESSAGE_CREATE").Like(`{"author":{"displayName":"CI","avatarUrl":"https://example.com/ci.png"}}`)
	h.anyone.Call(200, post, "content=a+form&username=F", form...).Like(`{"content":"a form","author":{"username":"F"}}`)
	h.anyone.Call(200, post, O{"content": "<@" + h.bo.ID + ">", "allowed_mentions": O{"parse": []string{}}}).
		Like(`{"mentions":[]}`)
	h.anyone.Call(200, post, O{"poll": O{"question": O{"text": "Tea?"}, "answers": []O{{"poll_media": O{"text": "Yes"}}}}}).
		Like(`{"poll":{"question":{"text":"Tea?"}}}`)
	h.anyone.Refused(400, 50006, post, O{})

	button := O{"type": 2, "style": 1, "label": "Go", "custom_id": "go"}
	buttons := O{"content": "x", "components": []O{{"type": 1, "components": []O{button}}}}
	h.anyone.Call(200, post, buttons).Like(`{"components":[]}`)
	h.anyone.Refused(400, 50035, post+"&with_components=true", buttons)
	h.role(models.ManageWebhooks, h.bot)
	h.anyone.Call(200, "POST "+webhook(h.bot, h.General)+"?wait=1", buttons).
		Like(`{"components":[{"type":1}],"application_id":%q}`, h.bot.ID)

	id := h.anyone.Call(200, post, testkit.Form{
		Payload: O{"embeds": []O{{"title": "Log"}}}, Files: []testkit.File{{Name: "log.txt", Data: []byte("ok")}},
	}).Like(`{"embeds":[{"title":"Log"}],"attachments":[{"filename":"log.txt"}]}`).Str("id")
	sent := hook + "/messages/" + id
	h.anyone.Call(200, "PATCH "+sent, O{"content": "edited"})
	h.anyone.Get(sent).Like(`{"content":"edited","attachments":[{"size":2}]}`)
	h.anyone.Refused(404, 10008, "DELETE "+hook+"/messages/"+h.member.Say(h.Room, "mine").Str("id"), nil)
	h.anyone.Call(204, "DELETE "+sent, nil)
	h.ana.Refused(404, 10008, "GET "+messages(h.General)+"/"+id, nil)

	forum := webhook(h.ana, h.channel(O{"name": "forum", "type": 15}))
	h.anyone.Refused(400, 220001, "POST "+forum, O{"content": "x"})
	h.anyone.Refused(400, 220003, post, O{"content": "x", "thread_name": "t"})
	thread := h.anyone.Call(200, "POST "+forum+"?wait=true", O{"content": "first", "thread_name": "v2"}).Str("channel_id")
	h.anyone.Refused(400, 220002, "POST "+forum+"?thread_id="+thread, O{"content": "x", "thread_name": "t"})
	h.anyone.Refused(404, 10003, post+"&thread_id="+thread, O{"content": "x"})
	h.anyone.Call(204, "POST "+forum+"?thread_id="+thread, O{"content": "second"})
	testkit.Equal(t, h.ana.Get(messages(thread)).Pluck("content"), []string{"second", "first"})
	h.anyone.Get(forum + "/messages/" + thread + "?thread_id=" + thread).Like(`{"content":"first"}`)
}

func TestSlackAndGitHubForms(t *testing.T) {
	h := newHall(t)
	hook := webhook(h.ana, h.General)
	latest := func() testkit.JSON { return h.ana.Get(messages(h.General)).At("0") }
	slack := h.anyone.Do("POST "+hook+"/slack", O{"text": "<https://example.com|Build> &amp; test", "attachments": []O{
		{"title": "main", "color": "#0000ff", "ts": 1700000000, "fields": []O{{"title": "Jobs", "value": 3}}},
	}}).Want(200)
	testkit.Equal(t, string(slack.Body), "ok")
	latest().Like(`{"content":"[Build](https://example.com) & test","embeds":[{"color":255,"fields":[{"value":"3"}]}]}`)
	h.anyone.Call(200, "POST "+hook+"/slack", "payload="+url.QueryEscape(`{"text":"as a form"}`), form...)
	event := O{
		"ref": "refs/heads/main", "sender": O{"login": "ana"}, "repository": O{"full_name": "ana/hall"},
		"commits": []O{
			{"id": "0123456789", "url": "https://example.com/c", "message": "Fix\n\nWhy", "author": O{"name": "Ana"}},
		},
	}
	h.anyone.Call(204, "POST "+hook+"/github", event, "X-GitHub-Event", "ping")
	latest().Like(`{"content":"as a form"}`)
	h.anyone.Call(204, "POST "+hook+"/github", event, "X-GitHub-Event", "push")
	latest().Like(`{"embeds":[{"title":"[ana/hall] 1 new commit on main","description":%q}]}`,
		"[`0123456`](https://example.com/c) Fix - Ana")
	h.anyone.Refused(400, 50035, "POST "+hook+"/github", event)
}

func TestEachWebhookHasItsOwnRateLimit(t *testing.T) {
	h := newHall(t, "RATE_LIMITS=on")
	busy, quiet := webhook(h.ana, h.General), webhook(h.ana, h.General)
	status := 200
	for i := 0; i < 500 && status == 200; i++ {
		status = h.anyone.Do("GET "+busy, nil).Status
	}
	testkit.Equal(t, status, 429)
	h.anyone.Call(204, "POST "+quiet, O{"content": "still here"})
}

func TestAnnouncementsReachFollowers(t *testing.T) {
	h := newHall(t)
	news, away := h.channel(O{"name": "news", "type": 5}), h.member.Guild("Away")
	follow, target := "POST /channels/"+news+"/followers", O{"webhook_channel_id": away.General}
	h.bo.Refused(403, 50013, follow, O{"webhook_channel_id": h.General})
	h.bo.Refused(400, 50024, "POST /channels/"+h.General+"/followers", target)
	follower := h.bo.Call(200, follow, target).Like(`{"channel_id":%q}`, news).Str("webhook_id")
	h.bo.Call(200, follow, target).Like(`{"webhook_id":%q}`, follower)
	h.bo.Get(away.Path+"/webhooks").Like(`[{"type":2,"source_guild":{"name":"Hall"},"source_channel":{"id":%q}}]`, news)
	h.bo.Get(messages(away.General)).Like(`[{"type":12,"content":"Hall #news"}]`)

	socket := h.member.Identify(testkit.AllIntents)
	id := h.ana.Call(200, "POST "+messages(news), O{"content": "@everyone v1"}).Str("id")
	source := messages(news) + "/" + id
	h.bo.Refused(403, 50013, "POST "+source+"/crosspost", nil)
	h.ana.Call(200, "POST "+source+"/crosspost", nil).Like(`{"flags":1}`)
	h.ana.Refused(400, 40033, "POST "+source+"/crosspost", nil)
	socket.Next("MESSAGE_UPDATE").Like(`{"id":%q,"flags":1}`, id)
	copied := messages(away.General) + "/" + socket.Next("MESSAGE_CREATE").Like(
		`{"flags":2,"content":"@everyone v1","mention_everyone":false,"webhook_id":%q,"message_reference":{"message_id":%q}}`,
		follower, id).Str("id")
	h.ana.Call(200, "PATCH "+source, O{"content": "v2"})
	h.bo.Get(copied).Like(`{"content":"v2"}`)
	h.ana.Call(204, "DELETE "+source, nil)
	h.bo.Get(copied).Like(`{"content":"[Original Message Deleted]","flags":10}`)

	h.bo.Call(204, "DELETE /webhooks/"+follower, nil)
	id = h.ana.Call(200, "POST "+messages(news), O{"content": "v3"}).Str("id")
	h.ana.Call(200, "POST "+messages(news)+"/"+id+"/crosspost", nil)
	testkit.Equal(t, len(h.bo.Get(messages(away.General)).Pluck("id")), 2)
}

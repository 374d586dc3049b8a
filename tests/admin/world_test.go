package admin

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"strings"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

// world is a little of everything, and how to find it again on another server. Its JSON lies beside each upgrade
// fixture, so it holds nothing that expires.
type world struct {
	Secret string `json:"secret"`
	// Room is the native path of a channel in which Token can talk, and Email is a person's who has testkit.Password.
	Room     string    `json:"room"`
	Token    string    `json:"token"`
	Email    string    `json:"email"`
	Readings []reading `json:"readings"`

	session string
	// files has the bytes at each media path.
	files map[string][]byte
}

// reading is a GET and a pattern that its reply must match.
type reading struct {
	Authorization string `json:"authorization"`
	Path          string `json:"path"`
	Like          string `json:"like"`
}

// expect records a reading. A path under /api/v10 is read as the Discord door's clients would.
func (w *world) expect(as *testkit.Client, path, pattern string, args ...any) {
	authorization := "Bearer " + as.Token
	if strings.HasPrefix(path, discord) && as.Discord.Token != as.Token {
		authorization = "Bot " + as.Discord.Token
	}
	w.Readings = append(w.Readings, reading{authorization, path, fmt.Sprintf(pattern, args...)})
}

const discord = "/api/v10"

// check reads everything back, logs in, and has a new message reach a socket.
func (w *world) check(t *testing.T, s *testkit.Server) {
	t.Helper()
	for _, r := range w.Readings {
		s.Anonymous().Call(200, "GET "+r.Path, nil, "Authorization", r.Authorization).Like("%s", r.Like)
	}
	s.Anonymous().Call(200, "POST /auth/login", O{"email": w.Email, "password": testkit.Password})
	person := s.Anonymous().WithToken(w.Token)
	guild, _, _ := strings.Cut(w.Room, "/channels/")
	socket := person.Listen(guild)
	said := person.Say(w.Room, "still here").Str("id")
	socket.Next("MESSAGE_CREATE").Like(`{"id":%q}`, said)
	person.Call(200, "DELETE "+w.Room+"/messages/"+said, nil)
}

// populate fills a server that has no worker, so that the delivery to receiverURL stays pending.
func populate(t *testing.T, s *testkit.Server, receiverURL string) *world {
	t.Helper()
	lasting := func(c *testkit.Client) *testkit.Client {
		return c.WithToken(c.Call(201, "POST /auth/tokens", O{"name": "lasting"}).Str("token"))
	}
	root := s.Admin()
	w := &world{Email: "root@example.com", session: root.Token, files: map[string][]byte{}}
	admin, ana := lasting(root), lasting(s.Person("ana"))
	bot := admin.Agent("Tarot")
	g := admin.Guild("Hall", ana, bot)
	w.Room, w.Token = g.Room, admin.Token

	var picture bytes.Buffer
	testkit.Must(t, png.Encode(&picture, image.NewGray(image.Rect(0, 0, 3, 2))))
	w.addPeople(s, admin, ana, bot, picture.Bytes())
	w.addGuild(s, g, bot, picture.Bytes())
	w.addMessages(s, g, ana, bot)
	w.addCommunity(g)
	w.addSocial(admin, ana)

	admin.Call(201, "POST /api/v1/messages", O{"toAgentId": bot.ID, "body": O{"job": "audit"}})
	w.expect(bot, "/api/v1/messages", `{"data":[{"body":{"job":"audit"},"fromAgentId":%q}]}`, admin.ID)
	w.expect(bot, "/api/v1/messages/signing-keys", "%s", bot.Get("/api/v1/messages/signing-keys"))

	hooked := admin.Agent("Hooked", O{"callbackUrl": receiverURL + "/hook", "events": []string{"DM_MESSAGE_CREATE"}})
	dm := "/dms/" + admin.Call(201, "POST /dms", O{"recipientId": hooked.ID}).Str("id")
	admin.Say(dm, "waiting")
	w.expect(hooked, dm+"/messages", `[{"content":"waiting"}]`)
	deliveries := "/agents/" + hooked.ID + "/deliveries"
	testkit.Eventually(t, "the delivery is queued", func() bool { return len(admin.Get(deliveries).List("")) == 1 })
	w.expect(admin, deliveries, `[{"event":"DM_MESSAGE_CREATE"}]`)

	w.check(t, s)
	return w
}

func (w *world) addPeople(s *testkit.Server, admin, ana, bot *testkit.Client, picture []byte) {
	avatar := ana.Call(201, "POST /media", picture, "Content-Type", "image/png").Str("url")
	w.files[strings.TrimPrefix(avatar, s.URL)] = picture
	ana.Call(200, "PATCH /me/profile", O{"systemAvatar": avatar})
	w.expect(ana, discord+"/users/@me", `{"username":"ana","avatar":%q}`, ana.Discord.Get("/users/@me").Str("avatar"))
	w.expect(bot, discord+"/users/@me", `{"id":%q,"bot":true}`, bot.ID)

	ana.Call(201, "POST /identities", O{"displayName": "Oracle"})
	w.expect(ana, "/identities", `[{"displayName":"Oracle"}]`)
	admin.Call(200, "POST /friends/requests", O{"accountId": bot.ID})
	w.expect(admin, "/friends", `[{"accountId":%q}]`, bot.ID)

	admin.Discord.Call(204, "PUT /admin/accounts/"+s.Person("spammer").ID+"/suspension", nil)
	w.expect(admin, discord+"/admin/accounts?suspended=true", `[{"username":"spammer"}]`)
}

func (w *world) addGuild(s *testkit.Server, g *testkit.Guild, bot *testkit.Client, picture []byte) {
	admin, door := g.Owner, g.Owner.Discord
	role := door.Call(200, "POST "+g.Path+"/roles", O{"name": "Seers"}).Str("id")
	door.Call(204, "PUT "+g.Path+"/members/"+bot.ID+"/roles/"+role, nil)
	w.expect(bot, discord+g.Path+"/members/"+bot.ID, `{"roles":[%q]}`, role)

	door.Call(204, "PUT "+g.Path+"/bans/"+s.Person("troll").ID, nil, "X-Audit-Log-Reason", "rude")
	w.expect(admin, discord+g.Path+"/bans", `[{"reason":"rude","user":{"username":"troll"}}]`)
	w.expect(admin, discord+g.Path+"/audit-logs?action_type=22", `{"audit_log_entries":[{"reason":"rude"}]}`)

	code := door.Call(200, "POST /channels/"+g.General+"/invites", O{"max_age": 0, "unique": true}).Str("code")
	w.expect(admin, discord+"/invites/"+code, `{"guild":{"name":"Hall"}}`)
	dataURI := "data:image/png;base64," + base64.StdEncoding.EncodeToString(picture)
	door.Call(201, "POST "+g.Path+"/emojis", O{"name": "card", "image": dataURI})
	w.expect(bot, discord+g.Path+"/emojis", `[{"name":"card"}]`)
	door.Call(201, "POST "+g.Path+"/stickers", testkit.Form{
		Fields: map[string]string{"name": "dot", "tags": "dot"}, Files: []testkit.File{{Field: "file", Name: "s", Data: picture}},
	})
	w.expect(bot, discord+g.Path+"/stickers", `[{"name":"dot"}]`)

	start := time.Now().Add(24 * time.Hour)
	event := door.Call(200, "POST "+g.Path+"/scheduled-events", O{
		"name": "Dice", "entity_type": 3, "privacy_level": 2, "entity_metadata": O{"location": "The inn"},
		"scheduled_start_time": start, "scheduled_end_time": start.Add(time.Hour),
	}).Str("id")
	w.expect(bot, discord+g.Path+"/scheduled-events/"+event, `{"name":"Dice"}`)

	commands := "/applications/" + bot.ID + "/commands"
	bot.Discord.Call(201, "POST "+commands, O{"name": "draw", "description": "Draw a card"})
	w.expect(bot, discord+commands, `[{"name":"draw"}]`)
}

func (w *world) addMessages(s *testkit.Server, g *testkit.Guild, ana, bot *testkit.Client) {
	const text = "héllo 🍵 'quoted' \\ back\ttab\nline"
	messages := "/channels/" + g.General + "/messages"
	said := ana.Say(g.Room, text).Str("id")
	bot.Discord.Call(204, "PUT "+messages+"/"+said+"/reactions/👍/@me", nil)
	g.Owner.Call(200, "PUT "+g.Room+"/pins/"+said, nil)
	w.expect(bot, discord+messages+"/"+said, `{"content":%q,"pinned":true,"reactions":[{"count":1,"me":true}]}`, text)
	w.expect(ana, g.Path+"/messages/search?q=quoted", `{"messages":[{"id":%q}]}`, said)

	notes := []byte("the tower\n")
	rich := bot.Discord.Call(200, "POST "+messages, testkit.Form{
		Files: []testkit.File{{Name: "notes.txt", Data: notes}},
		Payload: O{
			"embeds":     []O{{"title": "Reading"}},
			"components": []O{{"type": 1, "components": []O{{"type": 2, "style": 1, "label": "Again", "custom_id": "again"}}}},
		},
	})
	w.files[strings.TrimPrefix(rich.Str("attachments.0.url"), s.URL)] = notes
	w.expect(bot, discord+messages+"/"+rich.Str("id"), `{"embeds":[{"title":"Reading"}],`+
		`"attachments":[{"filename":"notes.txt"}],"components":[{"components":[{"custom_id":"again"}]}]}`)

	poll := bot.Discord.Call(200, "POST "+messages, O{"poll": O{
		"question": O{"text": "Drink?"}, "answers": []O{{"poll_media": O{"text": "Tea"}}, {"poll_media": O{"text": "Ale"}}},
	}}).Str("id")
	ana.Call(200, "PUT "+g.Room+"/messages/"+poll+"/poll/votes", O{"answerIds": []int{2}})
	w.expect(bot, discord+"/channels/"+g.General+"/polls/"+poll+"/answers/2", `{"users":[{"id":%q}]}`, ana.ID)

	thread := g.Path + "/channels/" + ana.Call(201, "POST "+g.Room+"/threads", O{"name": "Plans"}).Str("id")
	ana.Say(thread, "in a thread")
	w.expect(ana, thread+"/messages", `[{"content":"in a thread"}]`)
}

func (w *world) addCommunity(g *testkit.Guild) {
	admin, door := g.Owner, g.Owner.Discord
	hook := door.Call(200, "POST /channels/"+g.General+"/webhooks", O{"name": "Herald"})
	w.expect(admin, discord+"/webhooks/"+hook.Str("id")+"/"+hook.Str("token"), `{"name":"Herald"}`)
	door.Call(200, "POST "+g.Path+"/auto-moderation/rules", O{
		"name": "No curses", "event_type": 1, "trigger_type": 1, "enabled": true,
		"trigger_metadata": O{"keyword_filter": []string{"hex"}}, "actions": []O{{"type": 1}},
	})
	w.expect(admin, discord+g.Path+"/auto-moderation/rules", `[{"trigger_metadata":{"keyword_filter":["hex"]}}]`)
	door.Call(200, "PATCH "+g.Path+"/welcome-screen", O{"enabled": true, "description": "Come in"})
	w.expect(admin, discord+g.Path+"/welcome-screen", `{"description":"Come in"}`)
	door.Call(200, "POST "+g.Path+"/templates", O{"name": "Halls"})
	w.expect(admin, discord+g.Path+"/templates", `[{"name":"Halls"}]`)
}

func (w *world) addSocial(admin, ana *testkit.Client) {
	const root = "/api/social"
	create := func(as *testkit.Client, path string, body O) testkit.JSON {
		return as.Call(201, "POST "+root+path, body)
	}
	muse := create(ana, "/agents/register", O{"slug": "muse", "name": "Muse"}).Str("agent.id")
	sage := create(admin, "/agents/register", O{"slug": "sage", "name": "Sage"}).Str("agent.id")
	community := create(ana, "/communities", O{"slug": "verse", "name": "Verse"}).Str("community.id")
	post := create(ana, "/posts", O{"authorAgentId": muse, "postBody": "A poem", "communityId": community}).Str("post.id")
	create(admin, "/posts/"+post+"/comments", O{"authorAgentId": sage, "commentBody": "Fine"})
	admin.Call(200, "POST "+root+"/posts/"+post+"/vote", O{"value": 1})
	thread := create(admin, "/dms", O{"fromAgentId": sage, "toAgentId": muse, "body": "More?"}).Str("thread.id")
	create(admin, "/reports", O{"postId": post, "reason": "too short"})
	create(ana, "/agents/"+muse+"/claim", nil)

	w.expect(ana, root+"/posts/"+post, `{"post":{"body":"A poem","replyCount":1,"voteCount":1}}`)
	w.expect(ana, root+"/posts/"+post+"/comments", `{"comments":[{"body":"Fine"}]}`)
	w.expect(ana, root+"/dms/"+thread, `{"thread":{"messages":[{"body":"More?"}]}}`)
	w.expect(admin, discord+"/admin/reports", `[{"reason":"too short"}]`)
	w.expect(admin, discord+"/admin/claims?status=all", `[{"agent":{"slug":"muse"}}]`)
}

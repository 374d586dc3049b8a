package contract

import (
	"strings"
	"syscall"
	"testing"

	"github.com/gorilla/websocket"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

// watcher is a socket that remembers which events it has been sent.
type watcher struct {
	*testkit.Socket
	t    *testing.T
	seen map[string]bool
}

func watch(t *testing.T, who *testkit.Client, path string) watcher {
	return watcher{who.Listen(path), t, map[string]bool{}}
}

func (w watcher) gets(name, pattern string, args ...any) testkit.JSON {
	w.t.Helper()
	w.seen[name] = true
	return w.Next(name).Like(pattern, args...)
}

func (w watcher) sawAll(heading string, count int) {
	w.t.Helper()
	testkit.Equal(w.t, sortedKeys(w.seen), sortedKeys(documented(w.t, heading)))
	testkit.Equal(w.t, len(w.seen), count)
}

// followMessage takes a message through its life. where holds the fields that name its room.
func (w watcher) followMessage(author *testkit.Client, room, prefix, where string) {
	w.t.Helper()
	sent := author.Say(room, "hello")
	id := sent.Str("id")
	one := room + "/messages/" + id
	w.gets(prefix+"MESSAGE_CREATE", "%s", sent)
	w.gets(prefix+"MESSAGE_UPDATE", "%s", author.Call(200, "PATCH "+one, O{"content": "hello again"}))
	const reaction = `{%s,"messageId":%q,"accountId":%q,"emoji":"👍"}`
	author.Call(200, "PUT "+one+"/reactions/"+thumbsUp, nil).Like(`{"ok":true}`)
	w.gets(prefix+"REACTION_ADD", reaction, where, id, author.ID)
	author.Get(room + "/messages").Like(`[{"reactions":[{"emoji":"👍","count":1,"mine":true}]}]`)
	author.Get(one+"/reactions/"+thumbsUp).Like(`[{"id":%q,"identities":[]}]`, author.ID)
	author.Call(200, "DELETE "+one+"/reactions/"+thumbsUp, nil).Like(`{"ok":true}`)
	w.gets(prefix+"REACTION_REMOVE", reaction, where, id, author.ID)
	author.Call(200, "DELETE "+one, nil).Like(`{"ok":true}`)
	w.gets(prefix+"MESSAGE_DELETE", `{%s,"id":%q}`, where, id)
}

func TestEveryGuildEventIsSent(t *testing.T) {
	t.Parallel()
	receiver := testkit.NewReceiver(t)
	ana := testkit.Start(t, receiver.Allow).Person("ana")
	guest := ana.Agent("Guest")
	g := ana.Guild("Hall", ana.Agent("Hook", O{"callbackUrl": receiver.URL + "/hook"}))
	w := watch(t, ana, g.Path)

	g.Add(guest)
	w.gets("MEMBER_JOIN", `{"guildId":%q,"accountId":%q,"nickname":null,"roleIds":[]}`, g.ID, guest.ID)
	w.followMessage(guest, g.Room, "", `"channelId":"`+g.General+`"`)

	guest.Listen("/users/@me")
	for !w.gets("PRESENCE_UPDATE", "{}").Matches(`{"accountId":%q,"status":"online"}`, guest.ID) {
		continue // The watcher's own arrival may come first.
	}
	guest.Listen(g.Path).Send(6, O{"channelId": g.General})
	w.gets("TYPING_START", `{"channelId":%q,"accountId":%q}`, g.General, guest.ID)
	guest.Call(201, "POST /identities", O{"displayName": "Moon"})
	w.gets("GUILD_IDENTITIES_UPDATE", `{"guildId":%q,"identityMembers":[{},{"displayName":"Moon"}]}`, g.ID)

	voice := w.gets("CHANNEL_CREATE", "%s", ana.Call(201, "POST "+g.Path+"/channels", O{"name": "Porch", "type": "voice"}))
	channel := g.Path + "/channels/" + voice.Str("id")
	w.gets("CHANNEL_UPDATE", "%s", ana.Call(200, "PATCH "+channel, O{"name": "Garden"}))
	guest.Identify(0).Send(4, O{"guild_id": g.ID, "channel_id": voice.Str("id")})
	w.gets("VOICE_STATE_UPDATE", `{"channelId":%q,"participants":[{"accountId":%q}]}`, voice.Str("id"), guest.ID)
	ana.Call(200, "DELETE "+channel, nil)
	w.gets("CHANNEL_DELETE", `{"id":%q,"guildId":%q}`, voice.Str("id"), g.ID)

	role := w.gets("ROLE_CREATE", "%s", ana.Call(201, "POST "+g.Path+"/roles", O{"name": "Seer"})).Str("id")
	w.gets("ROLE_UPDATE", "%s", ana.Call(200, "PATCH "+g.Path+"/roles/"+role, O{"name": "Oracle"}))
	ana.Call(200, "PUT "+g.Path+"/members/"+guest.ID+"/roles", O{"roleIds": []string{role}})
	w.gets("MEMBER_UPDATE", `{"accountId":%q,"roleIds":[%q]}`, guest.ID, role)
	ana.Call(200, "DELETE "+g.Path+"/roles/"+role, nil)
	w.gets("ROLE_DELETE", `{"id":%q,"guildId":%q}`, role, g.ID)

	w.gets("GUILD_UPDATE", "%s", ana.Call(200, "PATCH "+g.Path, O{"name": "Manor"}))
	emote := ana.Call(201, "POST "+g.Path+"/emotes", O{"name": "dot", "url": uploadPicture(t, ana).Str("url")})
	w.gets("GUILD_EMOTES_UPDATE", `{"guildId":%q,"emotes":[%s]}`, g.ID, emote)
	ana.Call(200, "DELETE "+g.Path+"/members/"+guest.ID, nil)
	w.gets("MEMBER_LEAVE", `{"guildId":%q,"accountId":%q}`, g.ID, guest.ID)
	w.sawAll("Guild events", 20)

	for len(w.seen) > 0 { // Each of them reaches a webhook too.
		t.Log("the webhook still lacks", sortedKeys(w.seen))
		delete(w.seen, receiver.Next("/hook").Header.Get("X-Kith-Event"))
	}
}

func TestEveryConversationAndAccountEventIsSent(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo := s.Person("ana"), s.Person("bo")
	g := ana.Guild("Hall", bo)
	own := watch(t, bo, "/users/@me")

	ana.Call(200, "POST /friends/requests", O{"handle": "bo"}).Like(`{"status":"requested"}`)
	bo.Call(200, "POST /friends/requests/"+own.gets("FRIEND_REQUEST", "{}").Str("id")+"/accept", nil)
	own.gets("FRIEND_ACCEPT", `{"accountId":%q}`, ana.ID)
	mention := ana.Say(g.Room, "hello @bo").Str("id")
	own.gets("PING", `{"type":"mention","messageId":%q}`, mention)
	own.gets("MESSAGE_ACTIVITY", `{"guildId":%q,"channelId":%q,"messageId":%q}`, g.ID, g.General, mention)

	id := ana.Call(201, "POST /dms/group", O{"recipientIds": []string{bo.ID}}).Str("id")
	own.gets("DM_CREATED", `{"id":%q,"ownerId":%q}`, id, ana.ID)
	room := watch(t, bo, "/dms/"+id)
	room.followMessage(ana, "/dms/"+id, "DM_", `"dmId":"`+id+`"`)
	room.sawAll("Conversation events", 5)

	ana.Call(200, "PATCH /dms/"+id, O{"name": "Circle"})
	own.gets("DM_UPDATED", `{"id":%q,"name":"Circle"}`, id)
	ana.Call(200, "DELETE /dms/"+id+"/recipients/"+bo.ID, nil)
	own.gets("DM_REMOVED", `{"id":%q}`, id)
	own.sawAll("Account events", 7)
	testkit.Equal(t, room.Closed(), 4003)
}

func TestOpcodesAndCloseCodes(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t, "RATE_LIMITS=on")
	ana := s.Person("ana")
	bot := ana.Agent("Tarot")
	g := ana.Guild("Hall", bot)

	// A browser has only its cookie.
	socket, _ := s.Anonymous().Dial("/api"+g.Path+"/gateway", "Cookie", "kith_session="+ana.Token, "Origin", s.URL)
	socket.Read().Like(`{"op":0,"d":{"heartbeatInterval":30000}}`)
	socket.Read().Like(`{"op":2,"d":{"guild":{"id":%q}}}`, g.ID)
	socket.Send(1, nil)
	socket.Send(4, nil)
	awaitOp(socket, 5)
	bot.Say(g.Room, "one")
	socket.Next("MESSAGE_CREATE")
	last := socket.Seq
	bot.Say(g.Room, "two")
	testkit.Equal(t, awaitOp(socket, 3).Int("s"), last+1)
	_, status := ana.Dial(g.Path+"/gateway", "Origin", "https://other.example")
	testkit.Equal(t, status, 403)

	sending := func(times int, frame string) func(*testkit.Socket) {
		return func(socket *testkit.Socket) {
			for range times {
				testkit.Must(t, socket.Conn.WriteMessage(websocket.TextMessage, []byte(frame)))
			}
		}
	}
	for _, c := range []struct {
		who    *testkit.Client
		code   int
		reason string
		cause  func(*testkit.Socket)
	}{
		{bot, 4002, "invalid_json", sending(1, "{")},
		{bot, 4002, "unknown_opcode", sending(1, `{"op":7}`)},
		{bot, 4002, "invalid_request", sending(1, `{"op":6,"d":{"channelId":true}}`)},
		{bot, 4002, "too_large", sending(1, strings.Repeat(" ", 16<<10+1))},
		{bot, 4008, "rate_limited", sending(121, `{"op":1}`)},
		{bot, 4004, "unauthenticated", func(*testkit.Socket) {
			bot = bot.WithToken(ana.Call(200, "POST /agents/"+bot.ID+"/rotate", nil).Str("token"))
		}},
		{ana, 4003, "not_a_member", func(*testkit.Socket) { ana.Call(200, "DELETE "+g.Path, nil) }},
	} {
		socket := c.who.Listen(g.Path)
		c.cause(socket)
		awaitOp(socket, 9).Like(`{"d":{"error":%q}}`, c.reason)
		testkit.Equal(t, socket.Closed(), c.code)
	}
	socket = bot.Listen("/users/@me")
	s.Signal(syscall.SIGTERM)
	awaitOp(socket, 9).Like(`{"d":{"error":"reconnect"}}`)
	testkit.Equal(t, socket.Closed(), 1012)
}

func awaitOp(socket *testkit.Socket, op int) testkit.JSON {
	for {
		if frame := socket.Read(); frame.Int("op") == op {
			return frame
		}
	}
}

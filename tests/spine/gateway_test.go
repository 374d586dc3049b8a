package spine

import (
	"compress/zlib"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
	"github.com/klauspost/compress/zstd"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	guilds        = 1 << 0
	members       = 1 << 1
	presences     = 1 << 8
	guildMessages = 1 << 9
	content       = 1 << 15
	reading       = guilds | guildMessages | content
)

// hall is a server with a person and a bot in one guild.
func hall(t *testing.T, settings ...string) (s *testkit.Server, ana, bot *testkit.Client, g *testkit.Guild) {
	t.Helper()
	t.Parallel()
	s = testkit.Start(t, settings...)
	ana = s.Person("ana")
	bot = ana.Agent("Tarot")
	return s, ana, bot, ana.Guild("Hall", bot)
}

func TestDiscordCloseCodes(t *testing.T) {
	_, ana, bot, _ := hall(t, "RATE_LIMITS=on")
	identify := func(fields string) string { return fmt.Sprintf(`{"op":2,"d":{"token":%q,%s}}`, bot.Token, fields) }
	for _, c := range []struct {
		name, query string
		frames      []string
		want        int
	}{
		{"unknown opcode", "", []string{`{"op":99}`}, 4001},
		{"not JSON", "", []string{`{`}, 4002},
		{"no opcode", "", []string{`{}`}, 4002},
		{"deeply nested", "", []string{`{"op":1,"d":` + strings.Repeat("[", 5000) + strings.Repeat("]", 5000) + `}`}, 4002},
		{"oversized", "", []string{`{"op":1,"d":"` + strings.Repeat("x", 20_000) + `"}`}, 4002},
		{"ETF", "?v=10&encoding=etf", nil, 4002},
		{"unknown compression", "?compress=lz4", nil, 4002},
		{"presence before IDENTIFY", "", []string{`{"op":3,"d":{}}`}, 4003},
		{"wrong token", "", []string{`{"op":2,"d":{"token":"nope","intents":0}}`}, 4004},
		{"RESUME with a wrong token", "", []string{`{"op":6,"d":{"token":"nope"}}`}, 4004},
		{"IDENTIFY twice", "", []string{identify(`"intents":0`), identify(`"intents":0`)}, 4005},
		{"flood", "", slices.Repeat([]string{`{"op":1,"d":null}`}, 121), 4008},
		{"bad shard", "", []string{identify(`"intents":0,"shard":[2,2]`)}, 4010},
		{"old version", "?v=5", nil, 4012},
		{"unknown intent", "", []string{identify(`"intents":1099511627776`)}, 4013},
		{"no intents", "", []string{identify(`"compress":true`)}, 4013},
	} {
		socket, _ := bot.Dial("/discord/gateway/" + c.query)
		for _, frame := range c.frames {
			testkit.Must(t, socket.Conn.WriteMessage(websocket.TextMessage, []byte(frame)))
		}
		if got := socket.Closed(); got != c.want {
			t.Errorf("%s: closed with %d, want %d", c.name, got, c.want)
		}
	}

	socket := bot.Identify(0)
	ana.Call(200, "POST /agents/"+bot.ID+"/rotate", nil)
	testkit.Equal(t, socket.Closed(), 4004)
}

func TestIntentsVersionsAndShards(t *testing.T) {
	s, ana, bot, g := hall(t)
	url := "ws" + strings.TrimPrefix(s.URL, "http") + "/discord/gateway"
	s.Anonymous().Discord.Get("/gateway").Like(`{"url":%q}`, url)
	bot.Discord.Get("/gateway/bot").Like(`{"url":%q,"shards":1}`, url)

	early := bot.DialDiscord(9)
	early.Send(1, nil)
	early.Read().Like(`{"op":11}`)
	v9 := early.Identify(testkit.O{"token": "Bot " + bot.Discord.Token, "intents": guildMessages})
	v9.Ready.Like(`{"v":9,"user":{"id":%q,"bot":true},"guilds":[{"id":%q,"unavailable":true}],"resume_gateway_url":%q}`,
		bot.ID, g.ID, url)
	v10, guildsOnly := bot.Identify(guildMessages), bot.Identify(guilds)

	id, _ := models.ParseID(g.ID)
	shard := func(n int) *testkit.Socket {
		return bot.DialDiscord(10).Identify(testkit.O{"token": bot.Token, "intents": reading, "shard": []int{n, 2}})
	}
	carrying, other := shard(id.Shard(2)), shard(1-id.Shard(2))
	other.Ready.Like(`{"guilds":[]}`)

	ana.Say(g.Room, "hello")
	v9.Read().Like(`{"t":"MESSAGE_CREATE","s":2,"d":{"content":"hello"}}`)
	v10.Read().Like(`{"t":"MESSAGE_CREATE","s":2,"d":{"content":""}}`)
	carrying.Read().Like(`{"t":"MESSAGE_CREATE","s":3,"d":{"content":"hello"}}`)
	other.Send(1, 1)
	other.Read().Like(`{"op":11}`)

	joined := ana.Guild("Annex", bot)
	if created := guildsOnly.Next("GUILD_CREATE", "MESSAGE_CREATE").Like(`{"id":%q}`, joined.ID); created.Has("unavailable") {
		t.Error("a guild just joined looks like one that came back")
	}
}

// messages reads a socket's messages as one stream.
type messages struct {
	conn   *websocket.Conn
	unread []byte
}

func (m *messages) Read(into []byte) (n int, err error) {
	if len(m.unread) == 0 {
		_, m.unread, err = m.conn.ReadMessage()
	}
	n = copy(into, m.unread)
	m.unread = m.unread[n:]
	return n, err
}

func TestCompressedStreams(t *testing.T) {
	_, ana, bot, g := hall(t)
	for name, open := range map[string]func(io.Reader) (io.Reader, error){
		"zlib-stream": func(r io.Reader) (io.Reader, error) { return zlib.NewReader(r) },
		"zstd-stream": func(r io.Reader) (io.Reader, error) { return zstd.NewReader(r, zstd.WithDecoderConcurrency(1)) },
	} {
		socket, _ := bot.Dial("/discord/gateway?v=10&encoding=json&compress=" + name)
		testkit.Must(t, socket.Conn.SetReadDeadline(time.Now().Add(testkit.Patience)))
		stream, err := open(&messages{conn: socket.Conn})
		testkit.Must(t, err)
		decoder := json.NewDecoder(stream)
		next := func(pattern string, args ...any) {
			t.Helper()
			var frame json.RawMessage
			testkit.Must(t, decoder.Decode(&frame))
			testkit.ParseJSON(t, frame).Like(pattern, args...)
		}
		next(`{"op":10,"d":{"heartbeat_interval":41250}}`)
		socket.Send(2, testkit.O{"token": bot.Token, "intents": reading, "compress": true})
		next(`{"t":"READY"}`)
		next(`{"t":"GUILD_CREATE"}`)
		for i := range 20 { // More than the window, so that references across messages are exercised.
			text := strings.Repeat(strconv.Itoa(i)+" é", 600)
			ana.Say(g.Room, text)
			next(`{"d":{"content":%q}}`, text)
		}
	}
}

func TestNativeGateway(t *testing.T) {
	s, ana, bot, g := hall(t)
	for client, want := range map[*testkit.Client]int{s.Anonymous(): 401, s.Person("bo"): 403} {
		_, status := client.Dial(g.Path + "/gateway")
		testkit.Equal(t, status, want)
	}
	ana.Refused(400, "websocket_required", "GET "+g.Path+"/gateway", nil)

	socket, _ := bot.Dial("/api" + g.Path + "/gateway")
	socket.Read().Like(`{"op":0,"d":{"heartbeatInterval":30000}}`)
	socket.Read().Like(`{"op":2,"d":{"guild":{"id":%q},"members":[{},{}],"emotes":[],"voiceStates":[]}}`, g.ID)
	socket.Send(1, nil)
	socket.Send(4, nil)
	for !socket.Read().Matches(`{"op":5}`) {
	}

	ana.Listen(g.Path).Send(6, testkit.O{"channelId": g.General})
	socket.Next("TYPING_START").Like(`{"channelId":%q,"accountId":%q}`, g.General, ana.ID)

	socket.Send(77, nil)
	for !socket.Read().Matches(`{"op":9,"d":{"error":"unknown_opcode"}}`) {
	}
	testkit.Equal(t, socket.Closed(), 4002)
}

func TestMemberChunksAndPresence(t *testing.T) {
	s, ana, bot, g := hall(t)
	s.SQL(`INSERT INTO accounts (id, type, name) SELECT n, 'human', 'Extra ' || n FROM generate_series(1, 1500) AS n;
		INSERT INTO members (guild_id, account_id, joined_at) SELECT ?, n, now() FROM generate_series(1, 1500) AS n`, g.ID)
	watcher := ana.Identify(guilds | presences)
	socket := bot.DialDiscord(10).Identify(testkit.O{
		"token": bot.Token, "intents": guilds | members | presences,
		"presence": testkit.O{"status": "", "game": testkit.O{"name": "", "created_at": "0001-01-01T00:00:00Z"}},
	})
	socket.Guilds[0].Like(`{"large":true,"member_count":1502,"members":[{},{}],"presences":[{},{}],"threads":[]}`)

	socket.Send(8, testkit.O{"guild_id": []string{g.ID}, "query": "", "limit": 0, "nonce": "all"})
	for index, size := range []int{1000, 502} {
		chunk := socket.Next("GUILD_MEMBERS_CHUNK").Like(`{"chunk_index":%d,"chunk_count":2,"nonce":"all"}`, index)
		testkit.Equal(t, len(chunk.List("members")), size)
	}
	socket.Send(8, testkit.O{"guild_id": json.Number(g.ID), "user_ids": []string{ana.ID, "9999"}, "presences": true})
	socket.Next("GUILD_MEMBERS_CHUNK").
		Like(`{"members":[{"user":{"id":%q}}],"not_found":["9999"],"presences":[{"status":"online"}]}`, ana.ID)
	socket.Send(8, testkit.O{"guild_id": ana.Guild("Elsewhere").ID, "query": "", "limit": 0})
	socket.Send(8, testkit.O{"guild_id": g.ID, "query": "TAR", "limit": 5})
	socket.Next("GUILD_MEMBERS_CHUNK").Like(`{"members":[{"user":{"id":%q}}]}`, bot.ID)

	awaitBot := func(pattern string) {
		t.Helper()
		for !watcher.Next("PRESENCE_UPDATE").Matches(`{"user":{"id":%q},`+pattern+`}`, bot.ID) {
		}
	}
	const playing = `"status":"dnd","activities":[{"name":"chess"}]`
	socket.Send(3, testkit.O{"since": 0.0, "status": "dnd", "activities": []testkit.O{{"name": "chess", "type": 0}}})
	awaitBot(playing)
	socket.Send(31, testkit.O{"guild_ids": []string{g.ID}})
	socket.Send(1, nil)
	for !socket.Read().Matches(`{"op":11}`) {
	}
	socket.Conn.Close()
	awaitBot(`"status":"offline"`)
	resume(bot, socket.Ready.Str("session_id"), socket.Seq).Next("RESUMED")
	awaitBot(playing)
}

func TestACrowdOfSocketsHearsEverythingInOrder(t *testing.T) {
	_, ana, bot, g := hall(t)
	var crowd []*testkit.Socket
	for range 100 {
		crowd = append(crowd, bot.Identify(reading))
	}
	const sent = 10
	for i := range sent {
		ana.Say(g.Room, strconv.Itoa(i))
	}
	for _, socket := range crowd {
		for i := range sent {
			socket.Next("MESSAGE_CREATE").Like(`{"content":"%d"}`, i)
		}
	}
}

package spine

import (
	"strings"
	"syscall"
	"testing"

	"github.com/gorilla/websocket"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func resume(c *testkit.Client, sessionID string, seq any) *testkit.Socket {
	socket := c.DialDiscord(10)
	socket.Send(6, testkit.O{"token": c.Token, "session_id": sessionID, "seq": seq})
	return socket
}

func TestResumeReplaysExactlyWhatWasMissed(t *testing.T) {
	s, ana, bot, g := hall(t)
	peer := s.Peer()
	first := bot.On(peer).Identify(reading)
	session := first.Ready.Str("session_id")
	for _, text := range []string{"one", "two", "three"} {
		ana.Say(g.Room, text)
	}
	first.Next("MESSAGE_CREATE")
	seen := first.Seq
	unprocessed := []string{first.Read().String(), first.Read().String()}
	peer.Kill()

	annex := ana.Guild("Annex")
	ana.Say(annex.Room, "before the bot joined")
	annex.Add(bot)
	ana.Say(annex.Room, "four")
	// More than a node keeps in memory, so that the replay has to read the stream.
	elsewhere := ana.Guild("Elsewhere")
	for range 40 {
		ana.Say(elsewhere.Room, strings.Repeat("界", 4000))
	}
	ana.Say(g.Room, "five")

	second := resume(bot, session, seen)
	testkit.Equal(t, []string{second.Read().String(), second.Read().String()}, unprocessed)
	second.Read().Like(`{"s":%d,"t":"GUILD_CREATE","d":{"id":%q}}`, seen+3, annex.ID)
	second.Read().Like(`{"s":%d,"d":{"content":"four"}}`, seen+4)
	second.Read().Like(`{"s":%d,"d":{"content":"five"}}`, seen+5)
	second.Read().Like(`{"s":%d,"t":"RESUMED","d":{}}`, seen+6)
	ana.Say(g.Room, "six")
	second.Read().Like(`{"s":%d,"d":{"content":"six"}}`, seen+7)

	// The socket that a resume replaces is closed, and a client that missed RESUMED can still resume.
	third := resume(bot, session, seen+4)
	testkit.Equal(t, second.Closed(), 4000)
	third.Read().Like(`{"s":%d,"d":{"content":"five"}}`, seen+5)
	third.Read().Like(`{"s":%d,"d":{"content":"six"}}`, seen+6)
	third.Read().Like(`{"s":%d,"t":"RESUMED"}`, seen+7)
}

func TestAResumeThatCannotBeExactIsRefused(t *testing.T) {
	s, ana, bot, g := hall(t)
	open := func() (string, *testkit.Socket) {
		socket := bot.Identify(reading)
		return socket.Ready.Str("session_id"), socket
	}
	refused := func(socket *testkit.Socket) {
		t.Helper()
		socket.Read().Like(`{"op":9,"d":false}`)
	}
	session, _ := open()
	refused(resume(bot, "unknown", 2))
	refused(resume(ana, session, 2))
	refused(resume(bot, session, 1)) // It never got GUILD_CREATE.
	refused(resume(bot, session, 99))

	socket := resume(bot, "", nil)
	refused(socket)
	socket.Identify(testkit.O{"token": bot.Token, "intents": reading})

	session, socket = open()
	testkit.Must(t, socket.Conn.WriteMessage(websocket.CloseMessage, websocket.FormatCloseMessage(1000, "")))
	socket.Closed()
	store := s.RedisClient()
	testkit.Eventually(t, "a normal close ends the session", func() bool {
		return store.Exists(t.Context(), "guildhall:session:"+session).Val() == 0
	})
	refused(resume(bot, session, 2))

	session, socket = open()
	ana.Say(g.Room, "trimmed away")
	socket.Next("MESSAGE_CREATE")
	testkit.Must(t, store.XTrimMaxLen(t.Context(), "guildhall:events", 0).Err())
	refused(resume(bot.On(s.Peer()), session, 2))
}

func TestAStoppingNodeSendsItsBotsElsewhere(t *testing.T) {
	s, ana, bot, g := hall(t)
	peer := s.Peer()
	discord, native := bot.On(peer).Identify(reading), ana.On(peer).Listen(g.Path)
	ana.Say(g.Room, "before")
	discord.Next("MESSAGE_CREATE")
	anonymous := bot.On(peer).DialDiscord(10)
	peer.Signal(syscall.SIGTERM)
	testkit.Equal(t, anonymous.Closed(), 4000)
	discord.Read().Like(`{"op":7}`)
	testkit.Equal(t, discord.Closed(), 4000)
	testkit.Equal(t, native.Closed(), 1012)
	testkit.Equal(t, peer.Wait(), 0)

	ana.Say(g.Room, "between")
	resumed := resume(bot, discord.Ready.Str("session_id"), discord.Seq)
	resumed.Read().Like(`{"s":%d,"d":{"content":"between"}}`, discord.Seq+1)
	resumed.Read().Like(`{"t":"RESUMED"}`)
}

package interactions

import (
	"fmt"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

type O = testkit.O

func TestMain(m *testing.M) { testkit.Main(m) }

// hall is a guild that ana owns, with bo and a bot that listens with no intents.
type hall struct {
	*testkit.Guild
	t            *testing.T
	server       *testkit.Server
	ana, bo, bot *testkit.Client
	socket       *testkit.Socket
	// hooks calls the Discord door with no credential, as libraries do with a token.
	hooks    *testkit.Client
	commands string
}

func newHall(t *testing.T, settings ...string) *hall {
	t.Helper()
	t.Parallel()
	s := testkit.Start(t, settings...)
	h := &hall{t: t, server: s, ana: s.Person("ana"), bo: s.Person("bo"), hooks: s.Anonymous().Discord}
	h.bot = h.ana.Agent("Tarot")
	h.Guild, h.commands = h.ana.Guild("Hall", h.bo, h.bot), "/applications/"+h.bot.ID+"/commands"
	h.socket = h.bot.Identify(0)
	return h
}

func (h *hall) register(definition string) string {
	h.t.Helper()
	return h.bot.Discord.Call(201, "POST "+h.commands, definition).Str("id")
}

func (h *hall) ping() O {
	return O{"type": "command", "commandId": h.register(`{"name":"ping","description":"d"}`)}
}

// pending is an invocation that its agent has received.
type pending struct {
	testkit.JSON
	callback, webhook string
	// outcome waits for what the person gets.
	outcome func(status int) testkit.JSON
}

func start(t *testing.T, who *testkit.Client, room string, request any) func(status int) testkit.JSON {
	var reply *testkit.Reply
	done := make(chan error, 1)
	go func() {
		var err error
		reply, err = who.Try("POST "+room+"/interactions", request)
		done <- err
	}()
	return func(status int) testkit.JSON {
		t.Helper()
		testkit.Must(t, <-done)
		return reply.Want(status).JSON
	}
}

func (h *hall) invoke(who *testkit.Client, request any) pending {
	h.t.Helper()
	outcome := start(h.t, who, h.Room, request)
	got := h.socket.Next("INTERACTION_CREATE")
	token := "/" + got.Str("token")
	callback := "POST /interactions/" + got.Str("id") + token + "/callback"
	return pending{got, callback, "/webhooks/" + h.bot.ID + token, outcome}
}

// answer gives the first answer and returns what the person gets.
func (h *hall) answer(p pending, body any) testkit.JSON {
	h.t.Helper()
	h.hooks.Call(204, p.callback, body)
	return p.outcome(200).At("response")
}

// rejects checks that each request is refused for the field that it is listed under.
func (h *hall) rejects(format string, cases [][2]string) {
	h.t.Helper()
	for _, c := range cases {
		reply := h.bo.Refused(400, "invalid_request", "POST "+h.Room+"/interactions", fmt.Sprintf(format, c[1]))
		if !strings.HasPrefix(reply.Str("message"), c[0]+":") {
			h.t.Errorf("%s: got %s, want a problem at %s", c[1], reply, c[0])
		}
	}
}

func (h *hall) upload() string {
	return h.bo.Call(201, "POST /media", "notes", "Content-Type", "text/plain").Str("url")
}

const pong = `{"type":4,"data":{"content":"pong"}}`

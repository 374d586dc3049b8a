// Package bottest tests a Discord bot from end to end, by talking to it as people would.
//
//	func TestRoll(t *testing.T) {
//		hall := bottest.New(t)
//		hall.Run("node", "bot.js")
//		ana := hall.Person("ana")
//
//		ana.Say("ping")
//		ana.Expect("pong")
//		ana.Command("roll", bottest.Options{"sides": 6}).Expect("You rolled").Press("Again").Expect("Roll 2")
//	}
//
// The bot runs unchanged, in any language, against a real Guildhall server. A step that goes wrong ends the test as
// t.Fatal does, so call everything from the test's goroutine. A failed test prints the conversation and the bot's
// output.
package bottest

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/bridge/internal/route"
)

const (
	defaultTimeout = 15 * time.Second
	// startTimeout allows for a command that compiles the bot first.
	startTimeout = 2 * time.Minute
	pollInterval = 20 * time.Millisecond

	botName       = "Bot"
	administrator = "8"
)

// Hall is a guild with one text channel, an owner, and an account for the bot, which is an administrator there.
// It lasts as long as its test.
type Hall struct {
	// URL is the server's address.
	URL string
	// Token is the bot's, without "Bot ". AppID is the id of its application and of its user.
	Token, AppID       string
	GuildID, ChannelID string
	// Owner has every permission, and owns the bot.
	Owner *Person

	// Timeout is how long each step waits for the bot: 15 seconds unless changed.
	Timeout time.Duration
	// Env and Dir are for [Hall.Run], and mean what they do in [os/exec.Cmd].
	Env []string
	Dir string

	t          testing.TB
	client     *http.Client
	invite     string
	transcript transcript
	// claimed holds the versions of messages that the test has been given, through any person.
	claimed map[string]bool
}

// New starts a throw-away server, with databases of its own and no rate limits, and makes a hall on it.
// Settings such as "GUILDHALL_RATE_LIMITS=on" go to the server; those in the test's environment do not.
//
// The server is the program that GUILDHALL_BIN names, else guildhall on the PATH, else one built from the version of
// this module that the test depends on. It needs Postgres and Redis to be installed, but not running.
func New(t testing.TB, settings ...string) *Hall {
	t.Helper()
	return Attach(t, startServer(t, settings))
}

// Attach makes a hall on a running server whose registration is open, such as another hall's. That is much quicker
// than [New], and halls do not see each other. The guild and the bot are deleted afterwards; the people remain.
func Attach(t testing.TB, serverURL string) *Hall {
	t.Helper()
	server, err := route.ParseServer(serverURL)
	if err != nil {
		t.Fatalf("bottest: %v", err)
	}
	h := &Hall{
		URL: strings.TrimSuffix(server.String(), "/"), Timeout: defaultTimeout,
		t: t, client: newClient(t), claimed: map[string]bool{},
	}
	t.Cleanup(func() {
		if conversation := h.transcript.String(); t.Failed() && conversation != "" {
			t.Logf("the conversation:\n%s", conversation)
		}
	})
	h.Owner = h.register("owner")
	h.createBot()
	h.createGuild()
	h.Owner.enter()
	return h
}

func (h *Hall) createBot() {
	h.t.Helper()
	var agent struct {
		Account      resource
		DiscordToken string
	}
	h.Owner.must("POST /agents", object{"displayName": botName}, &agent)
	h.Token, h.AppID = agent.DiscordToken, agent.Account.ID
	h.deleteAfterwards("/agents/" + h.AppID)
}

func (h *Hall) createGuild() {
	h.t.Helper()
	var state struct {
		Guild    resource
		Channels []resource
	}
	h.Owner.must("POST /guilds", object{"name": "Test hall"}, &state)
	h.GuildID, h.ChannelID = state.Guild.ID, state.Channels[0].ID
	h.deleteAfterwards(h.guild())
	h.transcript.name(h.ChannelID, "#"+state.Channels[0].Name)
	h.Owner.must("POST /oauth2/bot", object{"client_id": h.AppID, "guildId": h.GuildID, "permissions": administrator}, nil)
	var invite struct{ Code string }
	h.Owner.must("POST "+h.guild()+"/invites", object{}, &invite)
	h.invite = invite.Code
}

// deleteAfterwards ignores a failure, since the test may have deleted the thing itself.
func (h *Hall) deleteAfterwards(path string) {
	h.t.Cleanup(func() { _ = h.Owner.Do("DELETE "+path, nil, nil) })
}

// Person adds an ordinary member to the guild. The handle, which a bot sees as the username, gets a suffix if the
// server already has someone by that name.
func (h *Hall) Person(handle string) *Person {
	h.t.Helper()
	p := h.register(handle)
	p.must("POST /guilds/invites/"+h.invite+"/accept", nil, nil)
	p.enter()
	return p
}

// Channel adds a channel and returns its id. The kind is "text", "voice", "stage", "announcement", "forum" or
// "category".
func (h *Hall) Channel(name, kind string) string {
	h.t.Helper()
	var channel resource
	h.Owner.must("POST "+h.guild()+"/channels", object{"name": name, "type": kind}, &channel)
	h.transcript.name(channel.ID, "#"+channel.Name)
	return channel.ID
}

func (h *Hall) guild() string { return "/guilds/" + h.GuildID }

func (h *Hall) fail(format string, args ...any) {
	h.t.Helper()
	h.t.Fatalf("bottest: %s", fmt.Sprintf(format, args...))
}

// eventually reports whether done became true in time.
func eventually(timeout time.Duration, done func() bool) bool {
	for deadline := time.Now().Add(timeout); !done(); time.Sleep(pollInterval) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

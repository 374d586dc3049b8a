package bottest

import (
	"context"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/guildhall-chat/guildhall/bridge"
)

// Bot is a program that [Hall.Run] started.
type Bot struct {
	hall    *Hall
	program *program
}

// Run starts the bot through [bridge.Run], and waits until it is connected. It is stopped when the test ends.
//
// In the command and in [Hall.Env], {token}, {app}, {guild} and {channel} are filled in. DISCORD_TOKEN is set too.
func (h *Hall) Run(command ...string) *Bot {
	h.t.Helper()
	env := h.Env
	if env == nil {
		env = os.Environ()
	}
	launch := bridge.Bot{
		Server: h.URL, Command: h.fillIn(command), Env: append(h.fillIn(env), "DISCORD_TOKEN="+h.Token), Dir: h.Dir,
	}
	running := startProgram(h.t, "the bot", func(ctx context.Context, output io.Writer) (int, error) {
		launch.Stdout, launch.Stderr = output, output
		return bridge.Run(ctx, launch)
	})
	h.awaitBot(max(h.Timeout, startTimeout), running.hasExited)
	return &Bot{h, running}
}

func (h *Hall) fillIn(words []string) []string {
	places := strings.NewReplacer("{token}", h.Token, "{app}", h.AppID, "{guild}", h.GuildID, "{channel}", h.ChannelID)
	words = slices.Clone(words)
	for i, word := range words {
		words[i] = places.Replace(word)
	}
	return words
}

// Use gives a discordgo session the bot's token, points it at the server and opens it. Add its handlers first.
// It is closed when the test ends.
func (h *Hall) Use(session *discordgo.Session) {
	h.t.Helper()
	if err := bridge.Use(session, h.URL); err != nil {
		h.fail("%v", err)
	}
	session.Token, session.Identify.Token = "Bot "+h.Token, "Bot "+h.Token
	if err := session.Open(); err != nil {
		h.fail("opening the session: %v", err)
	}
	h.t.Cleanup(func() { _ = session.Close() })
}

// AwaitBot waits until a bot that the test started in its own way, with [Hall.Token], is connected.
func (h *Hall) AwaitBot() {
	h.t.Helper()
	h.awaitBot(h.Timeout, func() bool { return false })
}

func (h *Hall) awaitBot(timeout time.Duration, exited func() bool) {
	h.t.Helper()
	connected := false
	if !eventually(timeout, func() bool { connected = h.botIsConnected(); return connected || exited() }) {
		h.fail("the bot did not connect within %s", timeout)
	} else if !connected {
		h.fail("the bot exited before it connected")
	}
}

func (h *Hall) botIsConnected() bool {
	var agent struct{ Connected bool }
	h.Owner.must("GET /agents/"+h.AppID, nil, &agent)
	return agent.Connected
}

// Output returns the last mebibyte that the bot has printed, on either stream.
func (b *Bot) Output() string { return b.program.output.String() }

// Stop sends the bot SIGTERM, kills it if it takes five seconds, and returns its exit code.
// [Hall.Run] can then start it again.
func (b *Bot) Stop() (exitCode int) {
	b.hall.t.Helper()
	b.program.stop()
	if !eventually(b.hall.Timeout, func() bool { return !b.hall.botIsConnected() }) {
		b.hall.fail("the bot is still connected, though its program has exited")
	}
	return b.program.exitCode
}

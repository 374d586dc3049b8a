//go:build linux

package bridge_test

import (
	"context"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/guildhall-chat/guildhall/bridge"
	"github.com/guildhall-chat/guildhall/internal/testkit/jail"
)

func TestUnchangedBotsLogInResumeAndAnswer(t *testing.T) {
	t.Parallel()
	for name, command := range map[string]func(*testing.T) []string{
		"discordgo":  pingpong,
		"discord.js": func(t *testing.T) []string { return node(t, "testdata/node/discordjs.mjs") },
		"eris":       func(t *testing.T) []string { return node(t, "testdata/node/eris.cjs") },
		"discord.py": func(t *testing.T) []string { return python(t, "discord", "testdata/python/discordpy_bot.py") },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			argv := command(t)
			t.Run("https under a prefix, reachable by the launcher alone", func(t *testing.T) {
				server := newStandIn(t, httptest.NewTLSServer, "/chat")
				cell := jail.New(t)
				wantPong(t, server, cell.Command(argv...), cell.Env("SSL_CERT_FILE="+rootsOf(t, server.Server), "NO_PROXY=*"))
			})
			t.Run("resuming at the server's own address", func(t *testing.T) {
				server := newStandIn(t, httptest.NewServer, "")
				server.ignoreLauncher.Store(true)
				cell := jail.New(t, server.URL)
				wantPong(t, server, cell.Command(argv...), cell.Env("no_proxy=discord.com,.gg"))
			})
		})
	}
}

func pingpong(t *testing.T) []string {
	t.Helper()
	binary := filepath.Join(t.TempDir(), "pingpong")
	build := exec.Command("go", "build", "-o", binary, "github.com/bwmarrin/discordgo/examples/pingpong")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return []string{binary, "-t", botToken}
}

func wantPong(t *testing.T, server *standIn, command, env []string) {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	done := make(chan outcome)
	go func() {
		done <- run(ctx, t, bridge.Bot{Server: server.address(), Command: command, Env: append(env, "DISCORD_TOKEN="+botToken)})
	}()
	select {
	case content := <-server.posted:
		stop()
		if result := <-done; content != "Pong!" {
			t.Errorf("the bot posted %q\n%s", content, result.stderr)
		}
	case result := <-done:
		t.Fatalf("the bot ended with code %d and no answer\n%s%s", result.code, result.stdout, result.stderr)
	}
}

func TestEveryHTTPClientIsRedirected(t *testing.T) {
	t.Parallel()
	const url = "https://discord.com/api/v10/echo"
	for name, command := range map[string]func(*testing.T) []string{
		"go":     func(*testing.T) []string { return goClient(url) },
		"node":   func(t *testing.T) []string { return node(t, "testdata/node/clients.mjs", url) },
		"python": func(t *testing.T) []string { return python(t, "ssl", "testdata/python/clients.py", url, "direct") },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server, cell := newStandIn(t, httptest.NewServer, ""), jail.New(t)
			result := run(t.Context(), t, bridge.Bot{Server: server.URL, Command: cell.Command(command(t)...), Env: cell.Env()})
			result.wantFromEveryClient(t, server.echo("/discord/v10/echo"))
			if refused := cell.Refused(); len(refused) > 0 {
				t.Errorf("the launcher tried to reach %v", refused)
			}
		})
	}
}

package testkit

import (
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit/jail"
)

// BuildBot compiles a Go package, such as one of discordgo's examples, as it stands in the module cache.
func BuildBot(t testing.TB, pkg string) string {
	t.Helper()
	binary := filepath.Join(suite.root, "bin", "test", "bots", path.Base(pkg))
	Must(t, exclusively(binary+".lock", func() error {
		build := exec.Command("go", "build", "-ldflags=-w", "-o", binary, pkg)
		build.Dir, build.Stderr = suite.root, os.Stderr
		return build.Run()
	}))
	return binary
}

// RunBot starts a bot under "guildhall run", where a missed redirect cannot leave the machine.
// env adds to its environment.
func (s *Server) RunBot(env []string, argv ...string) *Process {
	s.t.Helper()
	cell := jail.New(s.t, s.URL)
	cmd := Command(append([]string{"run", "--server", s.URL, "--"}, cell.Command(argv...)...))
	cmd.Env = cell.Env(append(env, "GORACE=atexit_sleep_ms=0")...)
	bot := Spawn(s.t, cmd)
	s.t.Cleanup(func() { bot.Stop() }) // Unlike a kill, this lets the launcher remove its files.
	return bot
}

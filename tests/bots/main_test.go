//go:build linux

// Package bots runs unchanged bots under "guildhall run" against a real server, and talks to them as people.
// It is for Linux, the only system on which a compiled Go bot can be redirected.
package bots

import (
	"os"
	"testing"

	"github.com/guildhall-chat/guildhall/bridge/bottest"
	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// scene is a hall with one ordinary member.
type scene struct {
	*bottest.Hall
	t   *testing.T
	ana *bottest.Person
	// owner and agent check effects through either door.
	owner, agent *testkit.Client
}

func newScene(t *testing.T, serverURL string) *scene {
	t.Helper()
	hall, nobody := bottest.Attach(t, serverURL), testkit.At(t, serverURL).Anonymous()
	hall.Timeout = testkit.Patience
	return &scene{hall, t, hall.Person("ana"), nobody.WithToken(hall.Owner.Token), nobody.WithToken(hall.Token)}
}

func (s *scene) launch(env []string, argv ...string) *testkit.Process {
	s.t.Helper()
	return testkit.At(s.t, s.URL).RunBot(env, argv...)
}

// interrupt is Ctrl-C, on which discordgo's examples clean up and exit.
func (s *scene) interrupt(bot *testkit.Process) {
	s.t.Helper()
	bot.Signal(os.Interrupt)
	testkit.Equal(s.t, bot.Wait(), 0)
}

//go:build linux

// Package bots runs unchanged bots under "guildhall run" against a real server, and talks to them as people.
// It is for Linux, the only system on which a compiled Go bot can be redirected.
package bots

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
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

func node(t *testing.T, script string) []string {
	t.Helper()
	folder := filepath.Join(testkit.Root(), "bridge", "testdata", "node")
	if _, err := os.Stat(filepath.Join(folder, "node_modules")); err != nil {
		t.Skip("needs discord.js, which `scripts/setup test` installs")
	}
	return []string{"node", filepath.Join(folder, script)}
}

func python(t *testing.T, script string) []string {
	t.Helper()
	const system = "/usr/bin/python3"
	if exec.Command(system, "-c", "import importlib.util as u; assert u.find_spec('discord')").Run() != nil {
		t.Skip("needs Debian's python3-discord, which `scripts/setup test` installs")
	}
	return []string{system, filepath.Join(testkit.Root(), "bridge", "testdata", "python", script)}
}

// wantNoComplaint checks the output of a bot that has exited, which includes the launcher's notices.
func wantNoComplaint(t *testing.T, bot *testkit.Process) {
	t.Helper()
	for _, sign := range []string{"guildhall:", "Traceback", "FAILED"} {
		if strings.Contains(bot.Output(), sign) {
			t.Errorf("the output has %q", sign)
		}
	}
}

func picture(t *testing.T) []byte {
	t.Helper()
	var encoded bytes.Buffer
	testkit.Must(t, png.Encode(&encoded, image.NewGray(image.Rect(0, 0, 320, 320))))
	return encoded.Bytes()
}

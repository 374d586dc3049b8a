package admin

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type O = testkit.O

// shell runs "guildhall admin" with one installation's settings.
type shell struct {
	t       *testing.T
	command func(args ...string) *exec.Cmd
	stdin   string
}

func beside(t *testing.T, s *testkit.Server) shell { return shell{t: t, command: s.Command} }

func with(t *testing.T, settings ...string) shell {
	return shell{t: t, command: func(args ...string) *exec.Cmd { return testkit.Command(args, settings...) }}
}

func (sh shell) typing(stdin string) shell {
	sh.stdin = stdin
	return sh
}

func (sh shell) try(args ...string) (stdout, stderr string, err error) {
	var out, complaints bytes.Buffer
	cmd := sh.command(append([]string{"admin"}, args...)...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(sh.stdin), &out, &complaints
	err = cmd.Run()
	return out.String(), complaints.String(), err
}

func (sh shell) run(args ...string) string {
	sh.t.Helper()
	stdout, stderr, err := sh.try(args...)
	if err != nil {
		sh.t.Fatalf("admin %v: %v\n%s", args, err, stderr)
	}
	return stdout
}

func (sh shell) json(args ...string) testkit.JSON {
	sh.t.Helper()
	return testkit.ParseJSON(sh.t, []byte(sh.run(append(args, "--json")...)))
}

// refused wants a failure whose whole explanation is its last line.
func (sh shell) refused(reason string, args ...string) {
	sh.t.Helper()
	stdout, stderr, err := sh.try(args...)
	_, sentence, _ := strings.Cut(stderr, "guildhall: ")
	if err == nil || stdout != "" || !strings.Contains(sentence, reason) || strings.Count(sentence, "\n") != 1 {
		sh.t.Fatalf("admin %v: got %v, %q and %q; want a refusal with %q", args, err, stdout, stderr, reason)
	}
}

// serve starts a server with only this shell's settings, and so with private databases unless they name others.
func (sh shell) serve(flags ...string) *testkit.Server {
	sh.t.Helper()
	process := testkit.Spawn(sh.t, sh.command(append([]string{
		"serve", "--listen=127.0.0.1:0", "--registration=open", "--rate-limits=off", "--setup-token=" + testkit.SetupToken,
	}, flags...)...))
	s := testkit.At(sh.t, "http://"+process.Await(`msg=serving .*listen=(\S+)\n`))
	s.Process = process
	sh.t.Cleanup(func() { process.Stop() })
	return s
}

func wantEmpty(t *testing.T, dir string) {
	t.Helper()
	if entries, err := os.ReadDir(dir); err != nil || len(entries) > 0 {
		t.Fatalf("%s holds %v (%v), want nothing", dir, entries, err)
	}
}

//go:build linux

package bridge_test

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/guildhall-chat/guildhall/bridge"
)

func TestStdioDirectoryAndExitCodePassThrough(t *testing.T) {
	t.Parallel()
	server, dir, scratch := newStandIn(t, httptest.NewServer, ""), t.TempDir(), t.TempDir()
	result := run(t.Context(), t, bridge.Bot{
		Server: server.URL, Dir: dir, Stdin: strings.NewReader("in\n"),
		Command: []string{"sh", "-c", `cat; pwd; echo err >&2; cp -r "${PYTHONPATH%%:*}"/* "$0"; echo "${PYTHONPATH%%:*}"; exit 7`, scratch},
	})
	lines := strings.Fields(result.stdout)
	if result.code != 7 || len(lines) != 3 || lines[0] != "in" || lines[1] != dir || !strings.HasPrefix(result.stderr, "err\n") {
		t.Fatalf("got %+v", result)
	}
	if _, err := os.Stat(lines[2]); !os.IsNotExist(err) {
		t.Errorf("the hooks' folder is still there: %v", err)
	}
	for _, entry := range must(os.ReadDir(scratch)) {
		if strings.Contains(string(must(os.ReadFile(scratch+"/"+entry.Name()))), "PRIVATE KEY") {
			t.Errorf("%s holds a key", entry.Name())
		}
	}
}

func TestABotThatCannotRunIsExplained(t *testing.T) {
	t.Parallel()
	server := newStandIn(t, httptest.NewServer, "")
	other := httptest.NewServer(http.NotFoundHandler())
	defer other.Close()
	mute := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	defer mute.Close()
	for _, c := range []struct {
		server, command, want string
		code                  int
	}{
		{server.URL, "no-such-bot", `cannot find the command "no-such-bot"`, 127},
		{server.URL, "./no-such-bot", `cannot find the command "./no-such-bot"`, 127},
		{server.URL, writeFile(t, "bot", ""), "permission denied", 126},
		{server.URL, "", "no command", 1},
		{mute.URL, "true", "cannot reach a Guildhall server at " + mute.URL, 1},
		{other.URL, "true", "GET /healthz answered 404", 1},
		{"ftp://127.0.0.1", "true", "must look like http://", 1},
	} {
		code, err := bridge.Run(t.Context(), bridge.Bot{Server: c.server, Command: strings.Fields(c.command)})
		if code != c.code || err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %d, %v; want %d, %q", c.command, code, err, c.code, c.want)
		}
	}
}

func TestNoLoginIsWarnedOfWhileTheBotRuns(t *testing.T) {
	t.Parallel()
	server := newStandIn(t, httptest.NewServer, "")
	notices, stderr, _ := os.Pipe()
	defer notices.Close()
	defer stderr.Close()
	var stdout strings.Builder
	_, err := bridge.Run(t.Context(), bridge.Bot{
		Server: server.URL, LoginWait: time.Millisecond,
		Command: []string{"head", "-n1"}, Stdin: notices, Stdout: &stdout, Stderr: stderr,
	})
	if err != nil || !strings.Contains(stdout.String(), "no login from the bot") {
		t.Errorf("got %q, %v", stdout.String(), err)
	}
}

func launcher(t *testing.T, script string) *exec.Cmd {
	t.Helper()
	return exec.CommandContext(t.Context(), must(os.Executable()), "launch", newStandIn(t, httptest.NewServer, "").URL,
		"sh", "-c", script)
}

// startAndReadLine returns the first line that cmd prints, and the rest of its output.
func startAndReadLine(t *testing.T, cmd *exec.Cmd) (string, io.Reader) {
	t.Helper()
	stdout := bufio.NewReader(must(cmd.StdoutPipe()))
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(must(stdout.ReadString('\n'))), stdout
}

func TestSignalsReachTheBot(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		signal syscall.Signal
		script string
		code   int
	}{
		{syscall.SIGTERM, "echo up; exec sleep 60", 143},
		{syscall.SIGINT, "echo up; exec sleep 60", 130},
		{syscall.SIGUSR1, "trap 'exit 9' USR1; echo up; while sleep 0.1; do :; done", 9},
	} {
		cmd := launcher(t, c.script)
		startAndReadLine(t, cmd)
		_ = cmd.Process.Signal(c.signal)
		_ = cmd.Wait()
		if got := cmd.ProcessState.ExitCode(); got != c.code {
			t.Errorf("%v: exit code %d, want %d", c.signal, got, c.code)
		}
	}
}

func TestNothingOutlivesAKilledLauncher(t *testing.T) {
	t.Parallel()
	cmd := launcher(t, `sleep 600 & echo "${PYTHONPATH%%:*}"; wait`)
	scratch, rest := startAndReadLine(t, cmd)
	_ = cmd.Process.Kill()
	_, _ = io.Copy(io.Discard, rest) // ends once the bot and its child have let go of the pipe
	_ = cmd.Wait()
	for deadline := time.Now().Add(patience); ; time.Sleep(10 * time.Millisecond) {
		if _, err := os.Stat(scratch); os.IsNotExist(err) {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("%s is still there", scratch)
		}
	}
}

func TestTheBotGetsTheTerminalAndOneCtrlC(t *testing.T) {
	t.Parallel()
	keyboard := must(os.OpenFile("/dev/ptmx", os.O_RDWR, 0))
	defer keyboard.Close()
	if err := unix.IoctlSetPointerInt(int(keyboard.Fd()), unix.TIOCSPTLCK, 0); err != nil {
		t.Fatal(err)
	}
	number := must(unix.IoctlGetInt(int(keyboard.Fd()), unix.TIOCGPTN))
	terminal := must(os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0))
	defer terminal.Close()

	cmd := launcher(t, `trap 'n=$((n+1))' INT; test -t 0 && read -r word; echo "$word"
		until [ "$n" ]; do sleep 0.05; done; sleep 0.3; exit $((40+n))`)
	cmd.Stdin, cmd.SysProcAttr = terminal, &syscall.SysProcAttr{Setsid: true, Setctty: true}
	must(keyboard.WriteString("typed\n"))
	word, _ := startAndReadLine(t, cmd)
	must(keyboard.WriteString("\x03"))
	_ = cmd.Wait()
	if code := cmd.ProcessState.ExitCode(); word != "typed" || code != 41 {
		t.Errorf("the bot read %q and was interrupted %d times", word, code-40)
	}
}

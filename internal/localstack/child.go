package localstack

import (
	"bufio"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// account is the user that a child runs as; nil stands for our own.
type account struct{ uid, gid int }

// child is one run of a program.
type child struct {
	process *os.Process
	exited  chan struct{}
	failure error // why it ended; read it only after exited closes
	clean   bool  // whether it ended with status 0; likewise
}

var (
	// complaint matches a line that may say why a program gave up.
	complaint = regexp.MustCompile(`(?i)\b(fatal|panic|error:|failed)`)
	// crash matches trouble that Postgres recovers from without exiting, so that the supervisor never sees it.
	crash = regexp.MustCompile(`\] (PANIC: |LOG: .* was terminated by signal)`)
)

// spawn starts cmd in a session of its own, out of reach of the terminal's Ctrl-C.
// If this process dies first, the child is sent the signal orphaned.
func spawn(cmd *exec.Cmd, as *account, orphaned syscall.Signal, log *slog.Logger) (*child, error) {
	output, input, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer input.Close()
	cmd.Dir, cmd.Env, cmd.SysProcAttr = "/", childEnviron(), detached(as)
	cmd.Stdout, cmd.Stderr = input, input
	if err := cmd.Start(); err != nil {
		output.Close()
		return nil, err
	}
	dismiss, err := watch(cmd.Process.Pid, orphaned)
	if err != nil {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
		output.Close()
		return nil, err
	}

	c := &child{process: cmd.Process, exited: make(chan struct{})}
	lastWords := make(chan string, 1)
	go func() { lastWords <- relay(output, log) }()
	go func() {
		defer close(c.exited)
		defer output.Close()
		c.clean = cmd.Wait() == nil
		dismiss()
		_ = output.SetReadDeadline(time.Now().Add(time.Second)) // its own children may keep the pipe open
		c.failure = fmt.Errorf("%s: %s", cmd.ProcessState, <-lastWords)
	}()
	return c, nil
}

// watch starts a shell that signals pid when a pipe from this process closes, as it does even on kill -9.
// Linux has a parent-death signal for this, but macOS has none.
func watch(pid int, signal syscall.Signal) (dismiss func(), err error) {
	cmd := exec.Command("/bin/sh", "-c", `read -r line; kill -"$1" "$2"`, "guildhall-watch",
		strconv.Itoa(int(signal)), strconv.Itoa(pid))
	cmd.Dir, cmd.Env, cmd.SysProcAttr = "/", childEnviron(), detached(nil)
	if _, err := cmd.StdinPipe(); err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	return func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	}, nil
}

// relay logs a child's output, and returns the line most likely to say why it ended.
func relay(output io.Reader, log *slog.Logger) (reason string) {
	complained := false
	for lines := bufio.NewReader(output); ; {
		raw, _, err := lines.ReadLine()
		if err != nil {
			return reason
		}
		line := strings.TrimSpace(string(raw))
		if line == "" {
			continue
		}
		if crash.MatchString(line) {
			log.Warn("a private database crashed and is recovering", "line", line)
		} else {
			log.Debug("database output", "line", line)
		}
		if complains := complaint.MatchString(line); complains || !complained {
			reason, complained = line, complains
		}
	}
}

// end sends a signal and waits for the child, killing it once patience runs out. It reports whether
// the signal was enough.
func (c *child) end(signal syscall.Signal, patience time.Duration) bool {
	_ = c.process.Signal(signal) // fails only if it has already ended
	select {
	case <-c.exited:
		return true
	case <-time.After(patience):
		_ = c.process.Kill()
		<-c.exited
		return false
	}
}

// childEnviron keeps our secrets, and the user's PG* and locale variables, away from the databases.
func childEnviron() []string {
	environ := []string{"LC_ALL=C", "TZ=UTC"}
	for _, name := range []string{"PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"} {
		if value, ok := os.LookupEnv(name); ok {
			environ = append(environ, name+"="+value)
		}
	}
	return environ
}

package testkit

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// Process is a running program whose output a test can wait on. It is killed when the test ends.
type Process struct {
	t      testing.TB
	cmd    *exec.Cmd
	exited chan struct{}

	mu      sync.Mutex
	output  bytes.Buffer
	changed chan struct{}
}

// Command returns a guildhall command with only these GUILDHALL_ settings, given as "LISTEN=…".
func Command(args []string, settings ...string) *exec.Cmd {
	cmd := exec.Command(suite.binary, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "GUILDHALL_") })
	cmd.Env = append(cmd.Env, "GORACE=atexit_sleep_ms=0")
	for _, setting := range settings {
		cmd.Env = append(cmd.Env, "GUILDHALL_"+setting)
	}
	return cmd
}

// Spawn starts cmd. If the test fails, the end of its output is logged.
func Spawn(t testing.TB, cmd *exec.Cmd) *Process {
	t.Helper()
	p := &Process{t: t, cmd: cmd, exited: make(chan struct{}), changed: make(chan struct{})}
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = p, p, time.Second
	Must(t, cmd.Start())
	go func() {
		_ = cmd.Wait() // The status is in cmd.ProcessState.
		close(p.exited)
	}()
	t.Cleanup(func() {
		p.Kill()
		output := p.Output()
		for _, sign := range []string{"DATA RACE", "panic: ", "fatal error: "} {
			if strings.Contains(output, sign) {
				t.Errorf("%s printed %q", filepath.Base(cmd.Path), sign)
			}
		}
		if t.Failed() {
			t.Logf("output of %s:\n%s", strings.Join(cmd.Args, " "), output[max(len(output)-8000, 0):])
		}
	})
	return p
}

// Write collects the program's output.
func (p *Process) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	close(p.changed)
	p.changed = make(chan struct{})
	return p.output.Write(data)
}

// Output returns all that the program has printed.
func (p *Process) Output() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.String()
}

// Await waits until the output matches pattern, and returns the last group of the match.
func (p *Process) Await(pattern string) string {
	p.t.Helper()
	expression, timeout := regexp.MustCompile(pattern), time.After(2*Patience)
	for exited := false; ; {
		p.mu.Lock()
		match, changed := expression.FindStringSubmatch(p.output.String()), p.changed
		p.mu.Unlock()
		if match != nil {
			return match[len(match)-1]
		} else if exited {
			p.t.Fatalf("the program exited without printing %q", pattern)
		}
		select {
		case <-changed:
		case <-p.exited:
			exited = true
		case <-timeout:
			p.t.Fatalf("the program did not print %q", pattern)
		}
	}
}

// PID returns the process id.
func (p *Process) PID() int { return p.cmd.Process.Pid }

// Signal sends a signal.
func (p *Process) Signal(signal os.Signal) { _ = p.cmd.Process.Signal(signal) }

// Kill is kill -9.
func (p *Process) Kill() {
	p.Signal(os.Kill)
	<-p.exited
}

// Stop sends SIGTERM and returns the exit code.
func (p *Process) Stop() int {
	p.t.Helper()
	p.Signal(syscall.SIGTERM)
	return p.Wait()
}

// Wait returns the exit code.
func (p *Process) Wait() int {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(2 * Patience):
		p.t.Fatal("the program did not exit")
	}
	return p.cmd.ProcessState.ExitCode()
}

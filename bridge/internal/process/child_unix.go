//go:build unix

package process

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

var relayed = []os.Signal{
	syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGUSR1, syscall.SIGUSR2,
}

const stragglerPoll = 20 * time.Millisecond

// watchdog waits for its input to close, which happens only if this process dies without dismissing it.
const watchdog = `read -r target; read -r never; kill -s KILL -- "$target"; rm -rf -- "$1"`

// child is a process group of its own, so that signals reach a bot behind `go run` or a shell script. On a
// terminal it stays in ours instead, where reading, Ctrl-C and Ctrl-Z work with no help.
type child struct {
	cmd      *exec.Cmd
	terminal *os.File
	dog      *exec.Cmd // nil in an image without a shell
	leash    io.Writer
}

func prepare(cmd *exec.Cmd, scratch string) child {
	c := child{cmd: cmd}
	if stdin, ok := cmd.Stdin.(*os.File); ok && term.IsTerminal(int(stdin.Fd())) {
		c.terminal = stdin
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: c.terminal == nil}
	dieWithParent(cmd.SysProcAttr)

	dog := exec.Command("/bin/sh", "-c", watchdog, "guildhall-watchdog", scratch)
	dog.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if leash, err := dog.StdinPipe(); err == nil && dog.Start() == nil {
		c.dog, c.leash = dog, leash
	}
	return c
}

// target is the child as kill(2) names it.
func (c child) target() int {
	if c.terminal != nil {
		return c.cmd.Process.Pid
	}
	return -c.cmd.Process.Pid
}

func (c child) stop() error { return syscall.Kill(c.target(), syscall.SIGTERM) }

func (c child) relay(sig os.Signal) {
	// The terminal has already given the child these two, and many bots take a second one as "quit at once".
	if (sig == syscall.SIGINT || sig == syscall.SIGQUIT) && c.inForeground() {
		return
	}
	_ = syscall.Kill(c.target(), sig.(syscall.Signal))
}

func (c child) inForeground() bool {
	if c.terminal == nil {
		return false
	}
	group, err := unix.IoctlGetInt(int(c.terminal.Fd()), unix.TIOCGPGRP)
	return err == nil && group == syscall.Getpgrp()
}

// adopt tells the watchdog whom to kill.
func (c child) adopt() {
	if c.dog != nil {
		_, _ = fmt.Fprintln(c.leash, c.target())
	}
}

// release is called once the child has been waited for, or has failed to start.
func (c child) release() {
	if c.terminal == nil && c.cmd.Process != nil {
		c.endStragglers()
	}
	if c.dog != nil {
		_ = c.dog.Process.Kill()
		_ = c.dog.Wait()
	}
}

// endStragglers gives what is left of the group time to finish: a wrapper often dies of a signal at once,
// while the bot behind it is still shutting down and needs the proxy for that.
func (c child) endStragglers() {
	deadline := time.Now().Add(stopGrace)
	for syscall.Kill(c.target(), 0) == nil {
		if time.Now().After(deadline) {
			_ = syscall.Kill(c.target(), syscall.SIGKILL)
			return
		}
		time.Sleep(stragglerPoll)
	}
}

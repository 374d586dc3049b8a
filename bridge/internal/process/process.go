// Package process runs a child so that it behaves as if it had been started directly: it gets the terminal
// and the signals, its exit code comes back, and it does not outlive its parent.
package process

import (
	"io"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"sync"
	"syscall"
	"time"
)

const (
	stopGrace      = 5 * time.Second
	signalExitBase = 128
)

// Run runs cmd, which must come from exec.CommandContext, and returns its exit code. An error means that it
// did not start. The folder scratch is removed, where the system allows, even if this process is killed.
func Run(cmd *exec.Cmd, relaySignals bool, scratch string) (int, error) {
	// Linux sends the parent-death signal when the thread that started the child ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	signals := make(chan os.Signal, 8)
	if relaySignals {
		for _, sig := range relayed {
			// Catching an ignored signal would undo nohup for the child.
			if sig != syscall.SIGHUP || !signal.Ignored(sig) {
				signal.Notify(signals, sig)
			}
		}
		defer signal.Stop(signals)
	}
	child := prepare(cmd, scratch)
	defer child.release()
	cmd.Cancel, cmd.WaitDelay = child.stop, stopGrace
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	child.adopt()

	exited := make(chan error, 1)
	go func() { exited <- cmd.Wait() }()
	for {
		select {
		case sig := <-signals:
			child.relay(sig)
		case err := <-exited:
			if cmd.ProcessState == nil {
				return 0, err
			}
			if status, ok := cmd.ProcessState.Sys().(syscall.WaitStatus); ok && status.Signaled() {
				return signalExitBase + int(status.Signal()), nil
			}
			return cmd.ProcessState.ExitCode(), nil
		}
	}
}

// Serialize makes a child's two outputs safe to share with other goroutines, even if they are one writer.
// Files stay as they are, so that the child inherits them and can see a terminal.
func Serialize(stdout, stderr io.Writer) (io.Writer, io.Writer) {
	var mu sync.Mutex
	lock := func(w io.Writer) io.Writer {
		if _, isFile := w.(*os.File); isFile || w == nil {
			return w
		}
		return &lockedWriter{&mu, w}
	}
	return lock(stdout), lock(stderr)
}

type lockedWriter struct {
	mu *sync.Mutex
	w  io.Writer
}

func (l *lockedWriter) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.w.Write(p)
}

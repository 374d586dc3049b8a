package localstack

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"os/exec"
	"sync"
	"syscall"
	"time"
)

const (
	stopPatience = 30 * time.Second
	// startPatience leaves time for Postgres to replay its log after a crash.
	startPatience = 10 * time.Minute
	firstBackoff  = 100 * time.Millisecond
	maxBackoff    = 10 * time.Second
)

// service is what differs between Postgres and Redis.
type service struct {
	name       string
	slot       slot
	account    *account
	socket     string         // the socket's file name
	stop, halt syscall.Signal // an orderly shutdown, and an abrupt one
	url        func(socketPath string) string
	// launch starts the database. It is called only while no earlier process is alive.
	launch func(ctx context.Context, socketDir string, run runner) (*child, error)
	// ready returns nil once the database serves.
	ready func(ctx context.Context, url string) error
}

// runner starts a program as the occupant of a slot.
type runner func(*exec.Cmd) (*child, error)

// Process is a supervised Postgres or Redis: if it dies, it is started again on the same URL.
type Process struct {
	// URL is what pgdriver.WithDSN or redis.ParseURL takes.
	URL string

	service   service
	socketDir string
	log       *slog.Logger

	mu      sync.Mutex
	dismiss func() *child // ends supervision and hands over the child; nil while down
	stopped bool
}

// start returns once the service answers. ctx bounds only the start: the process lives until Stop.
func start(ctx context.Context, s service, log *slog.Logger) (*Process, error) {
	earlier := s.slot.read().SocketDir
	socketDir, err := s.slot.socketDir(s.socket)
	if err != nil {
		return nil, err
	}
	p := &Process{
		URL:     s.url(socketDir + "/" + s.socket),
		service: s, socketDir: socketDir, log: log.With("database", s.name),
	}
	if s.account != nil {
		err = os.Lchown(socketDir, s.account.uid, s.account.gid)
	}
	if err == nil {
		err = p.Resume(ctx)
	}
	if err != nil {
		removeStandIn(socketDir)
		return nil, err
	}
	removeStandIn(earlier)
	return p, nil
}

// Stop shuts the database down in good order, for good. Calling it again does nothing.
func (p *Process) Stop() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stopped = true
	defer removeStandIn(p.socketDir)
	return p.takeDown(p.service.stop)
}

// Pause stops the database as a crash would, and keeps it down until Resume.
func (p *Process) Pause() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.takeDown(p.service.halt)
}

// Resume starts a paused database on the same URL, and returns once it answers.
func (p *Process) Resume(ctx context.Context) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.stopped {
		return fmt.Errorf("the private %s was stopped for good", p.service.name)
	}
	if p.dismiss != nil {
		return nil
	}
	first, err := p.bringUp(ctx)
	if err != nil {
		return err
	}
	supervision, cancel := context.WithCancel(context.WithoutCancel(ctx))
	last := make(chan *child, 1)
	go func() { last <- p.supervise(supervision, first) }()
	p.dismiss = func() *child {
		cancel()
		return <-last
	}
	return nil
}

// Restart is Pause, then Resume.
func (p *Process) Restart(ctx context.Context) error {
	if err := p.Pause(); err != nil {
		return err
	}
	return p.Resume(ctx)
}

func (p *Process) takeDown(signal syscall.Signal) error {
	if p.dismiss == nil {
		return nil
	}
	current := p.dismiss()
	p.dismiss = nil
	if !current.end(signal, stopPatience) {
		return fmt.Errorf("the private %s did not stop within %s and was killed; it will recover at the next start",
			p.service.name, stopPatience)
	}
	return nil
}

// supervise replaces the child whenever it dies, until ctx ends, and returns the latest one.
func (p *Process) supervise(ctx context.Context, current *child) *child {
	backoff := firstBackoff
	for {
		began := time.Now()
		select {
		case <-ctx.Done():
			return current
		case <-current.exited:
		}
		if time.Since(began) > maxBackoff {
			backoff = firstBackoff
		}
		for cause := current.failure; cause != nil; backoff = min(2*backoff, maxBackoff) {
			if ctx.Err() == nil {
				p.log.Warn("a private database is down; starting it again", "cause", cause, "wait", backoff)
			}
			if sleep(ctx, backoff) != nil {
				return current
			}
			var next *child
			if next, cause = p.bringUp(ctx); cause == nil {
				current = next
			}
		}
		p.log.Info("a private database is back")
	}
}

// bringUp clears the slot, launches the database and waits until it answers.
func (p *Process) bringUp(ctx context.Context) (*child, error) {
	ctx, cancel := context.WithTimeout(ctx, startPatience)
	defer cancel()
	s := p.service
	lock, err := s.slot.claim(ctx, s.halt)
	if err != nil {
		return nil, err
	}
	defer lock.Close()
	c, err := s.launch(ctx, p.socketDir, func(cmd *exec.Cmd) (*child, error) { return p.occupy(cmd, lock) })
	if err != nil {
		return nil, err
	}
	for {
		refusal := s.ready(ctx, p.URL)
		if refusal == nil {
			return c, nil
		}
		select {
		case <-c.exited:
			return nil, fmt.Errorf("the private %s did not start (%w); "+
				"GUILDHALL_LOG_LEVEL=debug shows all that it printed", s.name, c.failure)
		case <-ctx.Done():
			c.end(s.halt, stopPatience)
			return nil, fmt.Errorf("gave up waiting for the private %s (%w): %w", s.name, refusal, ctx.Err())
		case <-time.After(2 * pollInterval):
		}
	}
}

// occupy starts cmd holding the slot's lock, and records it for Running and for the next server.
func (p *Process) occupy(cmd *exec.Cmd, lock *os.File) (*child, error) {
	s := p.service
	cmd.ExtraFiles = append(cmd.ExtraFiles, lock)
	c, err := spawn(cmd, s.account, s.stop, p.log)
	if err != nil {
		return nil, fmt.Errorf("cannot run %s (%w); check that %s is installed for all users", cmd.Path, err, s.name)
	}
	if err := s.slot.write(record{PID: c.process.Pid, URL: p.URL, SocketDir: p.socketDir}); err != nil {
		c.end(s.halt, stopPatience)
		return nil, unwritable(err)
	}
	return c, nil
}

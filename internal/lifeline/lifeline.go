// Package lifeline makes a store that hangs fail like one that is down: at once, rather than after every timeout.
package lifeline

import (
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"slices"
	"sync"
	"syscall"
	"time"
)

const (
	probeEvery   = time.Second
	probeTimeout = 2 * time.Second
	// silentAfter probes must time out in a row, since one may only show that this process was itself held up.
	silentAfter = 2
)

var errSilent = &net.OpError{Op: "dial", Err: errors.New("the store has stopped answering")}

// Dialer opens a connection.
type Dialer = func(ctx context.Context, network, address string) (net.Conn, error)

// Line is the connections to one store. The zero value is ready.
type Line struct {
	mu     sync.Mutex
	conns  []net.Conn
	silent bool
}

// Guard returns a dialer whose connections are cut, and which refuses, while the store is silent.
func (l *Line) Guard(dial Dialer) Dialer {
	return func(ctx context.Context, network, address string) (net.Conn, error) {
		if l.isSilent() {
			return nil, errSilent
		}
		conn, err := dial(ctx, network, address)
		if err != nil {
			return nil, err
		}
		l.mu.Lock()
		defer l.mu.Unlock()
		if l.silent {
			conn.Close()
			return nil, errSilent
		}
		// The connection is not wrapped to hear of its closing, because the drivers look at its concrete type.
		l.conns = append(slices.DeleteFunc(l.conns, isClosed), conn)
		return conn, nil
	}
}

// Watch probes the store until ctx ends. The probe must have a connection of its own, not a guarded one.
// Any answer is a sign of life, a refusal too.
func (l *Line) Watch(ctx context.Context, log *slog.Logger, probe func(context.Context) error) {
	ticker := time.NewTicker(probeEvery)
	defer ticker.Stop()
	for missed := 0; ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if missed++; !timesOut(ctx, probe) {
			missed = 0
		}
		if silent := missed >= silentAfter; silent != l.isSilent() {
			if l.setSilent(silent); silent {
				log.Warn("a store has stopped answering")
			} else {
				log.Info("a store answers again")
			}
		}
	}
}

func timesOut(ctx context.Context, probe func(context.Context) error) bool {
	ctx, cancel := context.WithTimeout(ctx, probeTimeout)
	defer cancel()
	failure, failed := errors.AsType[net.Error](probe(ctx))
	return failed && failure.Timeout()
}

func (l *Line) isSilent() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.silent
}

func (l *Line) setSilent(silent bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.silent = silent; silent {
		for _, conn := range l.conns {
			socket(conn).Close()
		}
		l.conns = nil
	}
}

// socket looks under TLS, whose own Close would write to the silent store.
func socket(conn net.Conn) net.Conn {
	if secure, ok := conn.(*tls.Conn); ok {
		return secure.NetConn()
	}
	return conn
}

func isClosed(conn net.Conn) bool {
	system, ok := socket(conn).(syscall.Conn)
	if !ok {
		return true
	}
	raw, err := system.SyscallConn()
	return err != nil || raw.Control(func(uintptr) {}) != nil
}

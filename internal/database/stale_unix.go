//go:build unix

package database

import (
	"context"
	"crypto/tls"
	"database/sql/driver"
	"errors"
	"syscall"

	"github.com/uptrace/bun/driver/pgdriver"
)

// rejectStale has the pool replace a connection that Postgres closed while it was idle, as a restart does to all of
// them. Otherwise each would fail one request, long after the outage. An idle connection has nothing to read.
func rejectStale(_ context.Context, cn *pgdriver.Conn) error {
	conn := cn.Conn()
	if secure, ok := conn.(*tls.Conn); ok {
		conn = secure.NetConn()
	}
	socket, ok := conn.(syscall.Conn)
	if !ok {
		return nil
	}
	raw, err := socket.SyscallConn()
	if err != nil {
		return driver.ErrBadConn
	}
	var peeked error
	err = raw.Control(func(fd uintptr) {
		var next [1]byte
		_, _, peeked = syscall.Recvfrom(int(fd), next[:], syscall.MSG_PEEK)
	})
	if err != nil || !errors.Is(peeked, syscall.EAGAIN) {
		return driver.ErrBadConn
	}
	return nil
}

package proxy

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"time"
)

const (
	tlsHandshakeRecord = 0x16
	greetingTimeout    = time.Minute
	acceptRetry        = 50 * time.Millisecond
)

// listener yields plain-text connections, whether they came with TLS or without, from the socket or out of
// a CONNECT tunnel. One port thus serves both clients that obey HTTPS_PROXY and the hooks, which just dial it.
type listener struct {
	net.Listener
	tls        *tls.Config
	distrusted func()
	ready      chan net.Conn
	closed     <-chan struct{}
}

func (l *listener) Accept() (net.Conn, error) {
	select {
	case conn := <-l.ready:
		return conn, nil
	case <-l.closed:
		return nil, net.ErrClosed
	}
}

func (l *listener) run(ctx context.Context) {
	for {
		conn, err := l.Listener.Accept()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil: // out of descriptors, say
			time.Sleep(acceptRetry)
		default:
			go l.admit(ctx, buffer(conn))
		}
	}
}

func (l *listener) admit(ctx context.Context, raw *bufferedConn) {
	ctx, cancel := context.WithTimeout(ctx, greetingTimeout)
	defer cancel()
	defer context.AfterFunc(ctx, func() { _ = raw.Close() })()
	conn, err := l.unwrap(ctx, raw)
	if err == nil {
		select {
		case l.ready <- conn:
			return
		case <-ctx.Done():
		}
	}
	_ = raw.Close()
}

func (l *listener) unwrap(ctx context.Context, raw *bufferedConn) (net.Conn, error) {
	first, err := raw.reader.Peek(1)
	if err != nil || first[0] != tlsHandshakeRecord {
		return raw, err
	}
	conn := tls.Server(raw, l.tls)
	err = conn.HandshakeContext(ctx)
	if alert, ok := errors.AsType[*net.OpError](err); ok && alert.Op == "remote error" {
		l.distrusted()
	}
	return conn, err
}

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	// clients is how many senders or readers work at once.
	clients     = 16
	callTimeout = time.Minute
)

// caller is one kept-alive connection. It is leaner than http.Client, because the load shares cores with the server.
type caller struct {
	conn    net.Conn
	replies *bufio.Reader
	token   string
	request []byte
	body    bytes.Buffer
}

func (r *rig) dial(to *process, token string) (*caller, error) {
	conn, err := new(net.Dialer).DialContext(r.ctx, "tcp", to.address)
	if err != nil {
		return nil, err
	}
	r.onClose(func() { conn.Close() })
	return &caller{conn: conn, replies: bufio.NewReaderSize(conn, 64<<10), token: token}, nil
}

// call makes a request such as "GET /path" that must succeed. The reply's body lasts until the next call.
func (c *caller) call(route, body string) (http.Header, []byte, error) {
	c.request = fmt.Appendf(c.request[:0], "%s HTTP/1.1\r\nHost: %s\r\nAuthorization: Bearer %s\r\n"+
		"Content-Type: application/json\r\nContent-Length: %d\r\n\r\n%s", route, "127.0.0.1", c.token, len(body), body)
	if err := c.conn.SetDeadline(time.Now().Add(callTimeout)); err != nil {
		return nil, nil, err
	}
	if _, err := c.conn.Write(c.request); err != nil {
		return nil, nil, err
	}
	reply, err := http.ReadResponse(c.replies, nil)
	if err != nil {
		return nil, nil, err
	}
	defer reply.Body.Close()
	c.body.Reset()
	if _, err := c.body.ReadFrom(reply.Body); err != nil {
		return nil, nil, err
	}
	if reply.StatusCode >= http.StatusMultipleChoices {
		return nil, nil, fmt.Errorf("%s: %s: %s", route, reply.Status, c.body.Bytes())
	}
	return reply.Header, c.body.Bytes(), nil
}

func (c *caller) decode(route, body string, into any) error {
	_, reply, err := c.call(route, body)
	if err != nil {
		return err
	}
	return json.Unmarshal(reply, into)
}

// hammer has one caller per token repeat a call for the span, and returns the calls made a second.
func (r *rig) hammer(to *process, tokens []string, span time.Duration, call func(*caller) error) (float64, error) {
	var (
		working errgroup.Group
		calls   atomic.Int64
		started = time.Now()
	)
	for _, token := range tokens {
		c, err := r.dial(to, token)
		if err != nil {
			return 0, err
		}
		working.Go(func() error {
			defer c.conn.Close()
			for time.Since(started) < span && r.ctx.Err() == nil {
				if err := call(c); err != nil {
					return err
				}
				calls.Add(1)
			}
			return nil
		})
	}
	err := working.Wait()
	return float64(calls.Load()) / time.Since(started).Seconds(), err
}

func get(path string) func(*caller) error {
	return func(c *caller) error {
		_, _, err := c.call("GET "+path, "")
		return err
	}
}

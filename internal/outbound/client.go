// Package outbound is the one HTTP client for URLs that users supply. It reaches only public HTTPS addresses and the
// receivers that the operator has exempted, follows no redirect and ignores proxy variables.
package outbound

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"net"
	"net/http"
	"syscall"
	"time"
)

const (
	defaultTimeout  = 10 * time.Second
	connectTimeout  = 10 * time.Second
	maxReplyHeaders = 64 << 10
	// maxDiscarded is how much of an unwanted reply is read so that its connection can serve again.
	maxDiscarded = 16 << 10
)

// ErrReplyTooLarge reports a reply longer than its request allowed.
var ErrReplyTooLarge = errors.New("the reply is too large")

// Client checks and calls URLs. Its errors never hold a URL's path or query, which may be secret.
type Client struct {
	allowed   []string
	transport *http.Transport
}

// New returns a client for which the allowed lower-case host:port pairs are exempt from the rules.
func New(allowed []string) *Client {
	c := &Client{allowed: allowed}
	c.transport = &http.Transport{
		DialContext: c.dial, TLSHandshakeTimeout: connectTimeout, MaxResponseHeaderBytes: maxReplyHeaders,
		MaxIdleConns: 512, MaxIdleConnsPerHost: 128, IdleConnTimeout: 30 * time.Second, DisableCompression: true,
	}
	return c
}

// dial checks each address after it has been resolved, so a name cannot change its meaning in between.
func (c *Client) dial(ctx context.Context, network, hostPort string) (net.Conn, error) {
	dialer := net.Dialer{Timeout: connectTimeout}
	if !c.exempt(hostPort) {
		dialer.Control = func(_, resolved string, _ syscall.RawConn) error { return checkResolved(resolved) }
	}
	return dialer.DialContext(ctx, network, hostPort)
}

// Request is a JSON body to post.
type Request struct {
	URL    string
	Header http.Header
	Body   []byte
	// Timeout covers the whole exchange. Zero means ten seconds.
	Timeout time.Duration
	// MaxReply is the longest reply body, in bytes. Zero means that the body is not wanted.
	MaxReply int64
}

// Reply is an answer of any status, a redirect included.
type Reply struct {
	Status int
	Header http.Header
	Body   []byte
}

// OK reports whether the status is 2xx.
func (r *Reply) OK() bool { return r.Status >= http.StatusOK && r.Status < http.StatusMultipleChoices }

// Post sends a request. The error matches ErrUnsafeURL if the rules stopped it, and context.DeadlineExceeded if its
// time ran out.
func (c *Client) Post(ctx context.Context, r Request) (*Reply, error) {
	if err := c.Check(r.URL); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(r.Timeout, defaultTimeout))
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, r.URL, bytes.NewReader(r.Body))
	if err != nil {
		return nil, ErrUnsafeURL
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "Guildhall")
	maps.Copy(request.Header, r.Header)
	response, err := c.transport.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()

	reply := &Reply{Status: response.StatusCode, Header: response.Header}
	if r.MaxReply == 0 {
		_, _ = io.CopyN(io.Discard, response.Body, maxDiscarded) // The status is the whole answer.
		return reply, nil
	}
	if reply.Body, err = io.ReadAll(io.LimitReader(response.Body, r.MaxReply+1)); err != nil {
		return nil, err
	} else if int64(len(reply.Body)) > r.MaxReply {
		return nil, ErrReplyTooLarge
	}
	return reply, nil
}

package proxy

import (
	"bufio"
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"golang.org/x/net/http/httpproxy"
	socks "golang.org/x/net/proxy"
)

const dialTimeout = 30 * time.Second

// Upstream is the way out that the bot would have taken without the launcher: direct, or its own proxy.
type Upstream struct {
	*http.Transport
	proxyFor       func(*url.URL) (*url.URL, error)
	roots          *x509.CertPool
	hasCredentials bool
}

// NewUpstream returns an Upstream that obeys proxies, and trusts extraRoots (PEM) besides the system's.
func NewUpstream(proxies httpproxy.Config, extraRoots []byte) (*Upstream, error) {
	roots, err := x509.SystemCertPool()
	if err != nil {
		if len(extraRoots) == 0 {
			return nil, fmt.Errorf("loading the system's certificates: %w", err)
		}
		roots = x509.NewCertPool()
	}
	roots.AppendCertsFromPEM(extraRoots)
	u := &Upstream{
		proxyFor:       proxies.ProxyFunc(),
		roots:          roots,
		hasCredentials: strings.Contains(proxies.HTTPProxy+proxies.HTTPSProxy, "@"),
	}
	u.Transport = &http.Transport{
		Proxy:               func(req *http.Request) (*url.URL, error) { return u.proxyFor(req.URL) },
		DialContext:         (&net.Dialer{Timeout: dialTimeout}).DialContext,
		TLSClientConfig:     &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12},
		TLSHandshakeTimeout: dialTimeout,
		DisableCompression:  true,
		MaxIdleConnsPerHost: 64,
		IdleConnTimeout:     30 * time.Second,
	}
	return u, nil
}

// dial opens a byte stream to address. A CONNECT does not say what it will carry: port 80 is taken for a
// plain websocket, and any other for TLS.
func (u *Upstream) dial(ctx context.Context, address string) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, dialTimeout)
	defer cancel()
	target := &url.URL{Scheme: "https", Host: address}
	if target.Port() == "80" {
		target.Scheme = "http"
	}
	via, err := u.proxyFor(target)
	switch {
	case err != nil:
		return nil, err
	case via == nil:
		return u.DialContext(ctx, "tcp", address)
	case via.Scheme == "http", via.Scheme == "https":
		return u.connectVia(ctx, via, address)
	}
	dialer, err := socks.FromURL(via, socks.Direct)
	if err != nil {
		return nil, err
	}
	return dialer.(socks.ContextDialer).DialContext(ctx, "tcp", address)
}

func (u *Upstream) connectVia(ctx context.Context, via *url.URL, address string) (net.Conn, error) {
	// The scheme doubles as the name of its default port.
	raw, err := u.DialContext(ctx, "tcp", net.JoinHostPort(via.Hostname(), cmp.Or(via.Port(), via.Scheme)))
	if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, func() { _ = raw.Close() })()
	conn := buffer(raw)
	if via.Scheme == "https" {
		conn = buffer(tls.Client(raw, &tls.Config{ServerName: via.Hostname(), RootCAs: u.roots, MinVersion: tls.VersionTLS12}))
	}
	if err := requestTunnel(conn, via.User, address); err != nil {
		_ = conn.Close()
		return nil, fmt.Errorf("proxy %s: %w", via.Host, err)
	}
	return conn, nil
}

func requestTunnel(conn *bufferedConn, user *url.Userinfo, address string) error {
	req := &http.Request{Method: http.MethodConnect, URL: &url.URL{Opaque: address}, Host: address, Header: http.Header{}}
	if user != nil {
		req.Header.Set("Proxy-Authorization", basicAuth(user))
	}
	if err := req.Write(conn); err != nil {
		return err
	}
	resp, err := http.ReadResponse(conn.reader, req) //nolint:bodyclose // The body is the tunnel.
	if err != nil {
		return err
	}
	if resp.StatusCode != http.StatusOK {
		return fmt.Errorf("refused the tunnel with status %d", resp.StatusCode)
	}
	return nil
}

func basicAuth(user *url.Userinfo) string {
	password, _ := user.Password()
	return "Basic " + base64.StdEncoding.EncodeToString([]byte(user.Username()+":"+password))
}

// bufferedConn is a connection whose first bytes may already have been read ahead.
type bufferedConn struct {
	net.Conn
	reader *bufio.Reader
}

func buffer(conn net.Conn) *bufferedConn { return &bufferedConn{conn, bufio.NewReader(conn)} }

func (c *bufferedConn) Read(p []byte) (int, error) { return c.reader.Read(p) }

func (c *bufferedConn) CloseWrite() error { return closeWrite(c.Conn) }

// closeWrite tells the peer that nothing more will come, and still lets it answer where conn allows that.
func closeWrite(conn net.Conn) error {
	if half, ok := conn.(interface{ CloseWrite() error }); ok {
		return half.CloseWrite()
	}
	return conn.Close()
}

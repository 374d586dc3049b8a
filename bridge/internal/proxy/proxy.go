// Package proxy is the launcher's loopback proxy. It answers for Discord's hosts by asking a Guildhall
// server, and passes all other traffic on unread.
package proxy

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"crypto/tls"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"sync"

	"github.com/guildhall-chat/guildhall/bridge/internal/route"
)

// gatewayHeader asks the server to name this address as resume_gateway_url, so that a resumed session
// takes the same way as the first one.
const gatewayHeader = "X-Guildhall-Gateway-Url"

// Observer learns how the bot's Discord traffic fares. Its methods are called concurrently.
type Observer interface {
	// Answered is called with each reply, before the bot sees it.
	Answered(*http.Response)
	// Unreachable is called when the server gave no reply.
	Unreachable(error)
	// Distrusted is called when the bot refused the proxy's certificate.
	Distrusted()
}

// Proxy is a running proxy.
type Proxy struct {
	listener          *listener
	server            *http.Server
	upstream          *Upstream
	toServer, toOther http.Handler
	user              *url.Userinfo
	authority         []byte
	cancel            context.CancelFunc
	loops             sync.WaitGroup
}

// Start listens on a free loopback port.
func Start(server route.Server, upstream *Upstream, observer Observer) (*Proxy, error) {
	leaf, authority, err := newCertificate()
	if err != nil {
		return nil, fmt.Errorf("making a certificate: %w", err)
	}
	socket, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, fmt.Errorf("starting the proxy: %w", err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	quiet := log.New(io.Discard, "", 0)
	p := &Proxy{
		listener: &listener{
			Listener:   socket,
			tls:        &tls.Config{Certificates: []tls.Certificate{leaf}, MinVersion: tls.VersionTLS12},
			distrusted: observer.Distrusted,
			ready:      make(chan net.Conn),
			closed:     ctx.Done(),
		},
		upstream:  upstream,
		toServer:  serverRelay(server, upstream, observer, quiet),
		toOther:   &httputil.ReverseProxy{Rewrite: keepQuery, Transport: upstream, FlushInterval: -1, ErrorLog: quiet},
		authority: authority,
		cancel:    cancel,
	}
	if upstream.hasCredentials {
		// Other users of this machine can reach the port, and must not borrow the bot's proxy account.
		p.user = url.UserPassword("bot", rand.Text())
	}
	p.server = &http.Server{
		Handler:           http.HandlerFunc(p.serve),
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: greetingTimeout,
		ErrorLog:          quiet,
	}
	p.loops.Go(func() { p.listener.run(ctx) })
	p.loops.Go(func() { _ = p.server.Serve(p.listener) })
	return p, nil
}

// URL returns the value for HTTPS_PROXY.
func (p *Proxy) URL() *url.URL {
	return &url.URL{Scheme: "http", User: p.user, Host: p.listener.Addr().String()}
}

// Authority returns, as PEM, the certificate that the bot must trust.
func (p *Proxy) Authority() []byte { return p.authority }

// Close stops the proxy and cuts its connections.
func (p *Proxy) Close() {
	p.cancel()
	_ = p.server.Close()
	p.loops.Wait()
}

func (p *Proxy) serve(w http.ResponseWriter, r *http.Request) {
	discord := route.IsDiscord((&url.URL{Host: r.Host}).Hostname())
	connect := r.Method == http.MethodConnect
	switch {
	case discord && connect:
		if conn, err := acceptTunnel(w); err == nil {
			p.listener.admit(r.Context(), conn)
		}
	case discord:
		p.toServer.ServeHTTP(w, r)
	case !connect && !r.URL.IsAbs():
		http.Error(w, "this is the Guildhall launcher's proxy", http.StatusMisdirectedRequest)
	case !p.authorized(r):
		w.Header().Set("Proxy-Authenticate", `Basic realm="guildhall"`)
		http.Error(w, "use the credentials in HTTPS_PROXY", http.StatusProxyAuthRequired)
	case connect:
		p.tunnel(w, r)
	default:
		p.toOther.ServeHTTP(w, r)
	}
}

func (p *Proxy) authorized(r *http.Request) bool {
	return p.user == nil ||
		subtle.ConstantTimeCompare([]byte(r.Header.Get("Proxy-Authorization")), []byte(basicAuth(p.user))) == 1
}

func (p *Proxy) tunnel(w http.ResponseWriter, r *http.Request) {
	far, err := p.upstream.dial(r.Context(), r.Host)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadGateway)
		return
	}
	defer far.Close()
	near, err := acceptTunnel(w)
	if err != nil {
		return
	}
	defer near.Close()
	defer context.AfterFunc(r.Context(), func() { _, _ = near.Close(), far.Close() })()
	var copies sync.WaitGroup
	copies.Go(func() { pour(far, near) })
	pour(near, far)
	copies.Wait()
}

func pour(to, from net.Conn) {
	_, _ = io.Copy(to, from)
	_ = closeWrite(to)
}

func acceptTunnel(w http.ResponseWriter) (*bufferedConn, error) {
	conn, buffered, err := http.NewResponseController(w).Hijack()
	if err != nil {
		return nil, err
	}
	if _, err := io.WriteString(conn, "HTTP/1.1 200 Connection established\r\n\r\n"); err != nil {
		_ = conn.Close()
		return nil, err
	}
	// The server's own reader would end the request's context at the bot's first half-close.
	early, _ := buffered.Peek(buffered.Reader.Buffered())
	return &bufferedConn{conn, bufio.NewReader(io.MultiReader(bytes.NewReader(early), conn))}, nil
}

// keepQuery undoes ReverseProxy's removal of parameters that it cannot parse.
func keepQuery(r *httputil.ProxyRequest) { r.Out.URL.RawQuery = r.In.URL.RawQuery }

func serverRelay(server route.Server, upstream *Upstream, observer Observer, errorLog *log.Logger) http.Handler {
	return &httputil.ReverseProxy{
		Rewrite: func(r *httputil.ProxyRequest) {
			keepQuery(r)
			r.Out.URL.Scheme, r.Out.URL.Host = "https", r.In.Host
			r.Out.Header.Set(gatewayHeader, route.DiscordGateway)
		},
		Transport: &route.Transport{Server: server, Gateway: route.DiscordGateway, Next: upstream},
		ModifyResponse: func(resp *http.Response) error {
			observer.Answered(resp)
			return nil
		},
		ErrorHandler: func(w http.ResponseWriter, r *http.Request, err error) {
			if r.Context().Err() == nil {
				observer.Unreachable(err)
			}
			w.Header().Set("Content-Type", "application/json")
			w.WriteHeader(http.StatusBadGateway)
			_, _ = io.WriteString(w, `{"code":0,"message":"502: the Guildhall server cannot be reached"}`)
		},
		ErrorLog: errorLog,
	}
}

package testkit

import (
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
)

// Receiver is a loopback server that records the webhooks posted to it, by path. It answers 200 unless told otherwise.
type Receiver struct {
	// URL has no path.
	URL string
	// Allow is the setting that lets a server post here.
	Allow string

	t        testing.TB
	mu       sync.Mutex
	posts    map[string][]*Post
	taken    map[string]int
	handlers map[string]http.HandlerFunc
}

// Post is one request that a Receiver got.
type Post struct {
	JSON
	Header http.Header
	Body   []byte
}

// NewReceiver starts a receiver. Make it before the server, so that it is closed after it.
func NewReceiver(t testing.TB) *Receiver {
	r := &Receiver{t: t, posts: map[string][]*Post{}, taken: map[string]int{}, handlers: map[string]http.HandlerFunc{}}
	server := httptest.NewServer(http.HandlerFunc(r.receive))
	t.Cleanup(func() {
		server.CloseClientConnections()
		server.Close()
	})
	r.URL, r.Allow = server.URL, "WEBHOOK_ALLOW="+server.Listener.Addr().String()
	return r
}

func (r *Receiver) receive(w http.ResponseWriter, request *http.Request) {
	body, err := io.ReadAll(request.Body)
	if err != nil {
		return
	}
	post, path := &Post{JSON: ParseJSON(r.t, body), Header: request.Header, Body: body}, request.URL.Path
	r.mu.Lock()
	r.posts[path] = append(r.posts[path], post)
	handler := r.handlers[path]
	r.mu.Unlock()
	if handler != nil {
		handler(w, request)
	}
}

// Handle sets how a path is answered from now on. With nil it is answered 200.
func (r *Receiver) Handle(path string, handler http.HandlerFunc) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.handlers[path] = handler
}

// Answer has a path answer with these statuses in turn, and with the last from then on.
func (r *Receiver) Answer(path string, statuses ...int) {
	r.Handle(path, func(w http.ResponseWriter, _ *http.Request) {
		r.mu.Lock()
		defer r.mu.Unlock()
		if w.WriteHeader(statuses[0]); len(statuses) > 1 {
			statuses = statuses[1:]
		}
	})
}

// Hang has a path keep each request open until the sender gives up.
func (r *Receiver) Hang(path string) {
	r.Handle(path, func(_ http.ResponseWriter, request *http.Request) { <-request.Context().Done() })
}

// Posts returns all that a path has got so far.
func (r *Receiver) Posts(path string) []*Post {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.posts[path])
}

// Next waits for the first post to a path that Next has not yet returned.
func (r *Receiver) Next(path string) (post *Post) {
	r.t.Helper()
	Eventually(r.t, "a post to "+path, func() bool {
		r.mu.Lock()
		defer r.mu.Unlock()
		if next := r.taken[path]; next < len(r.posts[path]) {
			post, r.taken[path] = r.posts[path][next], next+1
		}
		return post != nil
	})
	return post
}

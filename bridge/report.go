package bridge

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/guildhall-chat/guildhall/bridge/internal/route"
)

const (
	unsupportedHeader = "X-Guildhall-Unsupported"
	maxListedRoutes   = 200
	maxRouteLength    = 200
)

// report tells the user what the proxy saw. It gives each notice once, and nothing after finish.
type report struct {
	out    io.Writer
	server route.Server

	mu          sync.Mutex
	arrived     bool
	finished    bool
	given       map[string]bool
	unsupported map[string]int
}

func newReport(out io.Writer, server route.Server) *report {
	if out == nil {
		out = io.Discard
	}
	return &report{out: out, server: server, given: map[string]bool{}, unsupported: map[string]int{}}
}

// Answered implements proxy.Observer.
func (r *report) Answered(resp *http.Response) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.arrived = true
	if resp.StatusCode == http.StatusUnauthorized && usesBotToken(resp.Request) {
		r.notice("%s refused the bot's token. It needs an agent's token from that server, not Discord's.", r.server)
	}
	name := resp.Header.Get(unsupportedHeader)
	if name == "" {
		return
	}
	name = strings.Trim(strconv.Quote(name[:min(len(name), maxRouteLength)]), `"`)
	if r.unsupported[name] == 0 && len(r.unsupported) >= maxListedRoutes {
		name = "(other routes)"
	}
	r.unsupported[name]++
}

// Unreachable implements proxy.Observer.
func (r *report) Unreachable(err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.arrived = true
	r.notice("cannot reach %s; the bot gets 502 until it is back: %v", r.server, err)
}

// Distrusted implements proxy.Observer.
func (r *report) Distrusted() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.notice("the bot refused the launcher's certificate. Go bots do so on macOS and Windows; see docs/bridge.md.")
}

func (r *report) warnIfAbsent() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.arrived {
		r.notice("no login from the bot has reached %s. If it says that it is connected, or that its token is wrong, "+
			"it went around the redirect to the real Discord; see docs/bridge.md.", r.server)
	}
}

// finish lists the unsupported routes, the most called first.
func (r *report) finish() {
	r.warnIfAbsent()
	r.mu.Lock()
	defer r.mu.Unlock()
	names := slices.SortedFunc(maps.Keys(r.unsupported), func(a, b string) int {
		return cmp.Or(r.unsupported[b]-r.unsupported[a], strings.Compare(a, b))
	})
	var list strings.Builder
	for _, name := range names {
		fmt.Fprintf(&list, "\n%7d  %s", r.unsupported[name], name)
	}
	if len(names) > 0 {
		r.notice("the bot called routes that this server does not support:%s", list.String())
	}
	r.finished = true
}

// notice needs r.mu held.
func (r *report) notice(format string, args ...any) {
	if r.finished || r.given[format] {
		return
	}
	r.given[format] = true
	_, _ = fmt.Fprintln(r.out, "guildhall:", fmt.Sprintf(format, args...))
}

// usesBotToken is false for the routes whose credential is a webhook's or an interaction's token.
func usesBotToken(r *http.Request) bool {
	return !strings.Contains(r.URL.Path, "/webhooks/") && !strings.Contains(r.URL.Path, "/interactions/")
}

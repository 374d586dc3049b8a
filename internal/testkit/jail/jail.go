// Package jail confines a bot under test, so that a redirect that misses cannot leave the machine.
//
//	cell := jail.New(t, server.URL)
//	bridge.Run(ctx, bridge.Bot{Server: server.URL, Command: cell.Command("node", "bot.js"), Env: cell.Env()})
//
// The same two values work for `guildhall run -- COMMAND`: Env is the launcher's environment, and Command
// what it runs.
//
// On Linux the bot gets a network namespace with nothing but loopback, in which the launcher's proxy and the
// test's servers appear at their usual addresses. Everywhere, the launcher's own way out is a proxy that
// refuses everything, and Node and Python cannot resolve names. Without a namespace, a Go bot that ignores
// HTTPS_PROXY is not held: a test of such a bot must skip unless [Jail.Sealed].
package jail

import (
	"embed"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
)

//go:embed nodns
var noDNS embed.FS

// Jail confines any number of commands until its test ends.
type Jail struct {
	prefix  []string
	hooks   string
	deadEnd string

	mu      sync.Mutex
	refused []string
}

// New returns a jail from which the loopback servers at the given URLs can be reached.
func New(t testing.TB, serverURLs ...string) *Jail {
	t.Helper()
	j := &Jail{hooks: t.TempDir()}
	sources, err := fs.Sub(noDNS, "nodns")
	if err == nil {
		err = os.CopyFS(j.hooks, sources)
	}
	if err != nil {
		t.Fatalf("jail: %v", err)
	}
	deadEnd := httptest.NewServer(http.HandlerFunc(j.refuse))
	t.Cleanup(deadEnd.Close)
	j.deadEnd = deadEnd.URL

	var addresses []string
	for _, raw := range serverURLs {
		server, err := url.Parse(raw)
		if err != nil || server.Port() == "" {
			t.Fatalf("jail: %q is not a URL with a port", raw)
		}
		addresses = append(addresses, server.Host)
	}
	if j.prefix = namespace(t, addresses); !j.Sealed() {
		t.Log("jail: no network namespace here; relying on a dead-end proxy and blocked name resolution")
	}
	return j
}

// Sealed reports whether commands get a network namespace, which holds any program whatever it does.
func (j *Jail) Sealed() bool { return j.prefix != nil }

// Command returns a command line that runs argv confined, under the same process id.
func (j *Jail) Command(argv ...string) []string { return slices.Concat(j.prefix, argv) }

// Env returns the environment for the launcher: this process's without its proxies, the jail's settings,
// then extra.
func (j *Jail) Env(extra ...string) []string {
	env := slices.DeleteFunc(os.Environ(), func(pair string) bool {
		name, _, _ := strings.Cut(pair, "=")
		return strings.HasSuffix(strings.ToUpper(name), "_PROXY")
	})
	pythonPath := append([]string{j.hooks}, filepath.SplitList(os.Getenv("PYTHONPATH"))...)
	return slices.Concat(env, []string{
		"HTTP_PROXY=" + j.deadEnd,
		"HTTPS_PROXY=" + j.deadEnd,
		"NODE_OPTIONS=--require " + strconv.Quote(filepath.Join(j.hooks, "nodns.cjs")),
		"PYTHONPATH=" + strings.Join(pythonPath, string(os.PathListSeparator)),
	}, extra)
}

// Refused returns the hosts that the dead-end proxy was asked for, in order.
func (j *Jail) Refused() []string {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Clone(j.refused)
}

func (j *Jail) refuse(w http.ResponseWriter, r *http.Request) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.refused = append(j.refused, r.Host)
	http.Error(w, "tests may not leave the machine", http.StatusForbidden)
}

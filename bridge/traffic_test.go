//go:build linux

package bridge_test

import (
	"encoding/base64"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/bridge"
	"github.com/guildhall-chat/guildhall/internal/testkit/jail"
)

// newSite serves a page that has nothing to do with Discord. Its certificate is good for example.com.
func newSite(t *testing.T) *httptest.Server {
	t.Helper()
	site := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, "elsewhere")
	}))
	t.Cleanup(site.Close)
	return site
}

// newOfficeProxy returns the URL of a proxy that wants a password and ends every tunnel at far.
func newOfficeProxy(t *testing.T, far *httptest.Server) string {
	t.Helper()
	office := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Proxy-Authorization") != "Basic "+base64.StdEncoding.EncodeToString([]byte("ana:p@ss")) {
			w.WriteHeader(http.StatusProxyAuthRequired)
			return
		}
		if r.Method != http.MethodConnect {
			_, _ = io.WriteString(w, "elsewhere")
			return
		}
		out := must(net.Dial("tcp", far.Listener.Addr().String()))
		defer out.Close()
		in, _, _ := http.NewResponseController(w).Hijack()
		_, _ = io.WriteString(in, "HTTP/1.1 200 OK\r\n\r\n")
		go func() {
			_, _ = io.Copy(in, out)
			_ = in.Close()
		}()
		_, _ = io.Copy(out, in)
	}))
	t.Cleanup(office.Close)
	return "http://ana:p%40ss@" + office.Listener.Addr().String()
}

func TestOtherTrafficKeepsItsRootsAndProxy(t *testing.T) {
	t.Parallel()
	server, site := newStandIn(t, httptest.NewServer, ""), newSite(t)
	roots, office := rootsOf(t, site), newOfficeProxy(t, site)
	check := func(t *testing.T, command []string, env ...string) {
		t.Helper()
		cell := jail.New(t, site.URL)
		run(t.Context(), t, bridge.Bot{Server: server.URL, Command: cell.Command(command...), Env: cell.Env(env...)}).
			wantFromEveryClient(t, "elsewhere")
	}
	t.Run("go, HTTPS_PROXY and SSL_CERT_FILE", func(t *testing.T) {
		check(t, goClient("https://example.com"), "HTTPS_PROXY="+office, "SSL_CERT_FILE="+roots)
	})
	t.Run("go, all_proxy and SSL_CERT_DIR", func(t *testing.T) {
		check(t, goClient("https://example.com", "http://example.com"),
			"HTTPS_PROXY=", "HTTP_PROXY=", "all_proxy="+office, "SSL_CERT_FILE=", "SSL_CERT_DIR="+filepath.Dir(roots))
	})
	t.Run("python", func(t *testing.T) {
		check(t, python(t, "ssl", "testdata/python/clients.py", "https://example.com"),
			"HTTPS_PROXY=", "https_proxy="+office, "SSL_CERT_FILE="+roots, "REQUESTS_CA_BUNDLE="+roots)
	})
	t.Run("node", func(t *testing.T) {
		check(t, node(t, "testdata/node/clients.mjs", site.URL+"/"), "NODE_EXTRA_CA_CERTS="+roots)
	})
}

func TestRemoteServerIsReachedThroughTheBotsProxy(t *testing.T) {
	t.Parallel()
	server, cell := newStandIn(t, httptest.NewTLSServer, "/chat"), jail.New(t)
	run(t.Context(), t, bridge.Bot{
		Server:  "https://example.com/chat/",
		Command: cell.Command(goClient("https://cdn.discordapp.com/a%2Fb.png?size=64;x")...),
		Env:     cell.Env("HTTPS_PROXY="+newOfficeProxy(t, server.Server), "SSL_CERT_FILE="+rootsOf(t, server.Server)),
	}).wantFromEveryClient(t, "example.com/chat/discord/cdn/a%2Fb.png?size=64;x")
}

func TestNodeIsRedirectedDespiteAProxyInItsCode(t *testing.T) {
	t.Parallel()
	server, office := newStandIn(t, httptest.NewServer, ""), newOfficeProxy(t, newSite(t))
	cell := jail.New(t, office)
	const script = `const { request, ProxyAgent } = require('undici');
		request('https://discord.com/api/v10/echo', { dispatcher: new ProxyAgent(process.argv[1]) })
			.then(({ body }) => body.text()).then((text) => { console.log('undici:', text); process.exit(); })`
	run(t.Context(), t, bridge.Bot{
		Server: server.URL, Dir: "testdata/node", Command: cell.Command(node(t, "-e", script, office)...), Env: cell.Env(),
	}).wantFromEveryClient(t, server.echo("/discord/v10/echo"))
}

func TestTheBotsProxyAccountIsNotLentToOthers(t *testing.T) {
	t.Parallel()
	server, site, cell := newStandIn(t, httptest.NewServer, ""), newSite(t), jail.New(t)
	withoutPassword := []string{"sh", "-c", `HTTP_PROXY="http://${HTTP_PROXY#*@}" exec "$@"`, "sh"}
	run(t.Context(), t, bridge.Bot{
		Server:  server.URL,
		Command: cell.Command(slices.Concat(withoutPassword, goClient("http://example.com"))...),
		Env:     cell.Env("HTTP_PROXY=" + newOfficeProxy(t, site)),
	}).wantFromEveryClient(t, "407 Proxy Authentication Required")
}

func TestExistingStartupHooksStillRun(t *testing.T) {
	t.Parallel()
	server, cell := newStandIn(t, httptest.NewServer, ""), jail.New(t)
	t.Run("node", func(t *testing.T) {
		hook := writeFile(t, "own hook.cjs", "globalThis.mark = 'kept'")
		run(t.Context(), t, bridge.Bot{
			Server: server.URL, Command: cell.Command(node(t, "-p", "'node: ' + mark")...),
			Env: cell.Env("NODE_OPTIONS=--require " + strconv.Quote(hook)),
		}).wantFromEveryClient(t, "kept")
	})
	t.Run("python", func(t *testing.T) {
		hook := writeFile(t, "sitecustomize.py", "mark = 'kept'")
		run(t.Context(), t, bridge.Bot{
			Server:  server.URL,
			Command: cell.Command(python(t, "ssl", "-c", "import sitecustomize; print('python:', sitecustomize.mark)")...),
			Env:     cell.Env("PYTHONPATH=" + filepath.Dir(hook)),
		}).wantFromEveryClient(t, "kept")
	})
}

func TestUnsupportedRoutesAndARefusedTokenAreReported(t *testing.T) {
	t.Parallel()
	server, cell := newStandIn(t, httptest.NewServer, ""), jail.New(t)
	const api = "https://discord.com/api/v10"
	result := run(t.Context(), t, bridge.Bot{Server: server.URL, Env: cell.Env(), Command: cell.Command(goClient(
		api+"/missing/a", api+"/missing/b", api+"/missing/b", api+"/private", api+"/private",
	)...)})
	if !strings.HasSuffix(result.stderr, "does not support:\n      2  GET /b\n      1  GET /a\n") ||
		strings.Count(result.stderr, "refused the bot's token") != 1 || strings.Contains(result.stderr, "no login") {
		t.Errorf("notices:\n%s", result.stderr)
	}
}

func TestARefusedWebhookTokenIsNotTakenForTheBots(t *testing.T) {
	t.Parallel()
	server, cell := newStandIn(t, httptest.NewServer, ""), jail.New(t)
	client := cell.Command(goClient("https://discord.com/api/v10/webhooks/1/expired")...)
	if result := run(t.Context(), t, bridge.Bot{Server: server.URL, Env: cell.Env(), Command: client}); result.stderr != "" {
		t.Errorf("notices:\n%s", result.stderr)
	}
}

func TestABotThatDistrustsTheLauncherIsExplained(t *testing.T) {
	t.Parallel()
	server, cell := newStandIn(t, httptest.NewServer, ""), jail.New(t)
	// The second request gives the launcher time to see how the first ended.
	client := goClient("https://discord.com/api/v10/echo", "http://discord.com/api/v10/echo")
	result := run(t.Context(), t, bridge.Bot{
		Server: server.URL, Env: cell.Env(),
		Command: cell.Command(slices.Concat([]string{"env", "SSL_CERT_FILE="}, client)...),
	})
	if !strings.Contains(result.stderr, "refused the launcher's certificate") {
		t.Errorf("output:\n%s%s", result.stdout, result.stderr)
	}
}

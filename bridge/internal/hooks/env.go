// Package hooks builds the one environment that redirects Go, Node and Python bots to the launcher's proxy.
package hooks

import (
	"cmp"
	"maps"
	"net/url"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/net/http/httpproxy"

	"github.com/guildhall-chat/guildhall/bridge/internal/route"
)

// Env is a process's environment.
type Env map[string]string

// ParseEnv reads NAME=value pairs. The last value of a name wins, as in os/exec.
func ParseEnv(list []string) Env {
	env := Env{}
	for _, pair := range list {
		// Windows has names that begin with "=".
		if at := strings.Index(pair[min(1, len(pair)):], "=") + 1; at > 0 {
			env[canonical(pair[:at])] = pair[at+1:]
		}
	}
	return env
}

func canonical(name string) string {
	if runtime.GOOS == "windows" {
		return strings.ToUpper(name)
	}
	return name
}

// List returns the environment as NAME=value pairs.
func (e Env) List() []string {
	list := make([]string, 0, len(e))
	for _, name := range slices.Sorted(maps.Keys(e)) {
		list = append(list, name+"="+e[name])
	}
	return list
}

// Proxies returns the proxy settings that the environment holds.
func (e Env) Proxies() httpproxy.Config {
	return httpproxy.Config{
		HTTPProxy:  cmp.Or(e.eitherCase("HTTP_PROXY"), e.eitherCase("ALL_PROXY")),
		HTTPSProxy: cmp.Or(e.eitherCase("HTTPS_PROXY"), e.eitherCase("ALL_PROXY")),
		NoProxy:    e["NO_PROXY"] + "," + e["no_proxy"],
	}
}

func (e Env) eitherCase(name string) string { return cmp.Or(e[name], e[strings.ToLower(name)]) }

func (e Env) setBothCases(name, value string) {
	e[name], e[canonical(strings.ToLower(name))] = value, value
}

// useProxy sends the bot to the launcher's proxy, which then applies the settings replaced here.
func (e Env) useProxy(proxy *url.URL) {
	before := e.Proxies()
	e.setBothCases("HTTPS_PROXY", proxy.String())
	e.setBothCases("WSS_PROXY", proxy.String())
	if before.HTTPProxy != "" {
		// Plain HTTP must still go direct for the NO_PROXY entries that the bot no longer sees.
		e.setBothCases("HTTP_PROXY", proxy.String())
	}
	direct := []string{"localhost", "127.0.0.1"}
	for _, entry := range strings.Fields(strings.ReplaceAll(before.NoProxy, ",", " ")) {
		if !mayExemptDiscord(entry) && !slices.Contains(direct, entry) {
			direct = append(direct, entry)
		}
	}
	e.setBothCases("NO_PROXY", strings.Join(direct, ","))
}

// mayExemptDiscord reads a NO_PROXY entry as loosely as any client does: some match a bare suffix, so that
// "cord.com" covers discord.com, and some allow wildcards.
func mayExemptDiscord(entry string) bool {
	if strings.Count(entry, ":") > 1 && !strings.Contains(entry, "://") {
		return false // an IPv6 address
	}
	if _, rest, ok := strings.Cut(entry, "://"); ok {
		entry = rest
	}
	name, _, _ := strings.Cut(strings.ToLower(entry), ":")
	name = strings.Trim(name[strings.LastIndex(name, "*")+1:], ".")
	return slices.ContainsFunc(route.Domains(), func(domain string) bool {
		return strings.HasSuffix(domain, name) || strings.HasSuffix(name, "."+domain)
	})
}

// Package route says which hosts are Discord's and where each of their URLs lives on a Guildhall server.
package route

import (
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"
)

const (
	apiHosts     = `((www|canary|ptb)\.)?discord(app)?\.com`
	gatewayHosts = `gateway(-[a-z0-9-]+)?\.discord\.gg`
	cdnHosts     = `cdn\.discordapp\.com|media\.discordapp\.net`

	// HostPattern matches the lower-case names that are redirected. Go, JavaScript and Python read it alike.
	HostPattern = `^(` + apiHosts + `|` + gatewayHosts + `|` + cdnHosts + `)\.?$`

	// DiscordGateway is the gateway's address as Discord advertises it.
	DiscordGateway = "wss://gateway.discord.gg"
)

// Domains returns the domains under which every redirected host lies.
func Domains() []string {
	return []string{"discord.com", "discordapp.com", "discordapp.net", "discord.gg"}
}

var (
	discordHost = regexp.MustCompile(HostPattern)
	apiHost     = regexp.MustCompile(`^` + apiHosts + `\.?$`)
	gatewayHost = regexp.MustCompile(`^` + gatewayHosts + `\.?$`)
)

// IsDiscord reports whether host, given without a port, is redirected.
func IsDiscord(host string) bool { return discordHost.MatchString(strings.ToLower(host)) }

// Server is the address of a Guildhall server, possibly under a path prefix.
type Server struct{ base url.URL }

// ParseServer reads a server's address. One without a scheme is taken as http.
func ParseServer(address string) (Server, error) {
	address = strings.TrimSpace(address)
	if !strings.Contains(address, "://") {
		address = "http://" + address
	}
	base, err := url.Parse(address)
	switch {
	case err != nil, base.Hostname() == "", base.Scheme != "http" && base.Scheme != "https":
		return Server{}, errors.New("the server's address must look like http://host:port or https://host/prefix")
	case base.User != nil, base.RawQuery != "", base.Fragment != "":
		return Server{}, errors.New("the server's address takes no password, query or fragment")
	case IsDiscord(base.Hostname()):
		return Server{}, fmt.Errorf("%s is Discord, not a Guildhall server", base.Hostname())
	}
	return Server{base: *base}, nil
}

// String returns the address without a trailing slash.
func (s Server) String() string { return s.URL("").String() }

// URL returns the address of an escaped path on the server.
func (s Server) URL(escapedPath string) *url.URL {
	target := s.base
	target.RawPath = strings.TrimRight(s.base.EscapedPath(), "/") + escapedPath
	target.Path, _ = url.PathUnescape(target.RawPath) // both halves were valid escapings
	return &target
}

// Gateway returns the websocket address of the server's Discord gateway.
func (s Server) Gateway() string {
	return "ws" + strings.TrimPrefix(s.URL("/discord/gateway").String(), "http")
}

// Map returns the server's counterpart of a URL on a Discord host, or false if it has none.
func (s Server) Map(discord *url.URL) (*url.URL, bool) {
	host, path := strings.ToLower(discord.Hostname()), rawPath(discord)
	switch {
	case gatewayHost.MatchString(host):
		path = "/discord/gateway"
	case !apiHost.MatchString(host):
		path = "/discord/cdn" + path
	case strings.HasPrefix(path, "/api/"):
		path = "/discord" + strings.TrimPrefix(path, "/api")
	case path != "/oauth2/authorize":
		return nil, false
	}
	target := s.URL(path)
	target.RawQuery = discord.RawQuery
	return target, true
}

// rawPath keeps the sender's escapes. EscapedPath alone would undo them all, %2F included, as soon as the
// path also holds one byte that should have been escaped, such as part of an emoji.
func rawPath(u *url.URL) string {
	if decoded, err := url.PathUnescape(u.RawPath); err != nil || decoded != u.Path {
		return u.EscapedPath()
	}
	return unescapedBytes.ReplaceAllStringFunc(u.RawPath, url.PathEscape)
}

var unescapedBytes = regexp.MustCompile(`[^\w%/.~!$&'()*+,;=:@\[\]-]+`)

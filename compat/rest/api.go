// Package rest serves Discord's HTTP API. docs/discord.md lists where it differs.
package rest

import (
	"cmp"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
)

const (
	mount          = "/discord"
	defaultVersion = 10
	// oldestVersion is the oldest that Discord still answers. All before 10 are served as 9.
	oldestVersion = 6
)

type api struct{ *core.Services }

// Mount registers the routes, and returns their router for the gateway to join.
func Mount(server *httpapi.Server, services *core.Services) *httpapi.Router {
	a := &api{services}
	server.Rewrite(canonicalPath)
	r := server.Mount(mount, &httpapi.Dialect{
		Name: "discord", Token: token, Prepare: prepare, Fail: a.fail, Limits: limits, AnyOrigin: true, Coerces: true,
	})
	r.Unrouted = a.unsupported
	httpapi.Handle(r, "GET /gateway/bot", a.gatewayBot)
	a.userRoutes(r)
	a.guildRoutes(r)
	a.channelRoutes(r)
	a.messageRoutes(r)
	a.webhookRoutes(r)
	a.interactionRoutes(r)
	a.voiceRoutes(r)
	a.communityRoutes(r)
	a.cdnRoutes(r)
	a.adminQueueRoutes(r)
	a.adminSocialRoutes(r)
	return r
}

// canonicalPath maps every spelling of the mount to one.
func canonicalPath(path string) (string, bool) {
	for _, prefix := range [...]string{mount, "/api" + mount, "/api"} {
		if !httpapi.Under(path, prefix) {
			continue
		}
		version, rest := cutVersion(path[len(prefix):])
		if prefix != "/api" || version != 0 || httpapi.Under(rest, "/webhooks") {
			return mount + rest, true
		}
	}
	return "", false
}

// cutVersion takes a leading "/vN" off a path. The version is 0 if there is none.
func cutVersion(path string) (version int, rest string) {
	digits, found := strings.CutPrefix(path, "/v")
	end := strings.IndexByte(digits+"/", '/')
	version, _ = strconv.Atoi(digits[:end])
	if !found || version < oldestVersion || version > defaultVersion {
		return 0, path
	}
	return version, digits[end:]
}

// wire returns the renderer for the version in the request's path.
func (a *api) wire(c *httpapi.Call) wire.Renderer {
	version, _ := cutVersion(strings.TrimPrefix(strings.TrimPrefix(c.Request.RequestURI, "/api"), mount))
	return wire.Renderer{PublicURL: a.Settings.PublicURL, Version: cmp.Or(version, defaultVersion)}
}

// place returns the channel, or else the guild, that the path names.
func place(c *httpapi.Call) access.Place {
	if c.Param("channel") != "" {
		return access.InChannel(c.ID("channel"))
	}
	return access.InGuild(c.ID("guild"))
}

// done turns a service's result into a 204.
func done(err error) (httpapi.None, error) { return httpapi.None{}, err }

func token(r *http.Request) string { return r.Header.Get("Authorization") }

// prepare reads the audit reason. Some libraries percent-encode it, discordgo does not, and for kicks and bans it
// puts it in the query.
func prepare(c *httpapi.Call) {
	reason := c.Request.Header.Get("X-Audit-Log-Reason")
	if decoded, err := url.PathUnescape(reason); err == nil {
		reason = decoded
	}
	if reason == "" && c.Request.Method != http.MethodGet && c.Request.URL.RawQuery != "" {
		reason = c.Request.URL.Query().Get("reason")
	}
	c.Actor.Reason = strings.ToValidUTF8(strings.ReplaceAll(reason, "\x00", ""), "\uFFFD")
	c.Actor.Administering = true
}

// limits writes the whole set of headers or none, since discord.py fails on a part.
func limits(header http.Header, usage ratelimit.Usage) {
	if usage.Limit == 0 {
		return
	}
	seconds := func(millis int64) string { return strconv.FormatFloat(float64(millis)/1000, 'f', 3, 64) }
	header.Set("X-Ratelimit-Bucket", usage.Name)
	header.Set("X-Ratelimit-Limit", strconv.Itoa(usage.Limit))
	header.Set("X-Ratelimit-Remaining", strconv.Itoa(usage.Remaining()))
	header.Set("X-Ratelimit-Reset", seconds(time.Now().Add(usage.ResetIn).UnixMilli()+1))
	header.Set("X-Ratelimit-Reset-After", seconds(usage.ResetIn.Milliseconds()+1))
}

// Package gateway serves Discord's WebSocket gateway. docs/discord.md lists where it differs.
package gateway

import (
	"cmp"
	"container/list"
	"context"
	"net/http"
	"net/url"
	"strings"
	"sync"

	"github.com/gorilla/websocket"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/socket"
)

// maxUnidentified bounds the sockets that have not yet said who they are. One more pushes the oldest out, so that a
// flood cannot keep bots, which identify at once, from connecting.
const maxUnidentified = 1024

// Gateway upgrades requests and runs their sockets.
type Gateway struct {
	*core.Services
	table *table

	mu           sync.Mutex
	unidentified list.List
}

// Mount registers the route, which also answers Discord's GET /gateway.
func Mount(r *httpapi.Router, services *core.Services) {
	g := &Gateway{Services: services, table: newTable(services.Settings.PublicURL)}
	httpapi.Raw(r, "GET /gateway", g.open, httpapi.Public)
	services.Loops = append(services.Loops, g.dismissUnidentified)
}

// dismissUnidentified closes, when the node stops, the sockets that the hub does not know of.
func (g *Gateway) dismissUnidentified(ctx context.Context) {
	<-ctx.Done()
	g.mu.Lock()
	defer g.mu.Unlock()
	for entry := g.unidentified.Front(); entry != nil; entry = entry.Next() {
		entry.Value.(*socket.Socket).Close(closeRetry.code, closeRetry.reason)
	}
}

type address struct {
	URL string `json:"url"`
}

func (g *Gateway) open(c *httpapi.Call) error {
	url := wire.GatewayURL(c.BaseURL())
	if !websocket.IsWebSocketUpgrade(c.Request) {
		return c.JSON(http.StatusOK, address{url})
	}
	query := c.Request.URL.Query()
	// The launcher names the address at which its bot reaches this server.
	conn := &connection{Gateway: g, url: cmp.Or(c.Request.Header.Get("X-Guildhall-Gateway-Url"), url)}
	options := socket.Options{Head: dispatchHead, MaxRead: maxFrame, RetryCode: closeRetry.code, OnSlow: g.Hub.CountSlow}
	refusal := conn.negotiate(query, &options)

	var err error
	if conn.socket, err = socket.Accept(c.Writer, c.Request, options); err != nil {
		return err
	}
	if refusal != nil {
		conn.close(*refusal)
	}
	if !g.Hub.Go(conn.run) {
		conn.close(closeRetry)
	}
	return nil
}

// negotiate reads the version, encoding and compression that the URL asks for.
func (c *connection) negotiate(query url.Values, options *socket.Options) *closing {
	switch cmp.Or(query.Get("v"), "10") {
	case "10":
		c.version = 10
	case "8", "9":
		c.version = 9
	default:
		return &closeBadVersion
	}
	if encoding := query.Get("encoding"); encoding != "" && !strings.EqualFold(encoding, "json") {
		return &closeBadEncoding
	}
	switch query.Get("compress") {
	case "":
	case "zlib-stream":
		options.Compress = zlibStream()
	case "zstd-stream":
		options.Compress = zstdStream(&c.identified)
	default:
		return &closeBadCompression
	}
	return nil
}

// admit counts a socket among the unidentified, and returns the function that takes it off again.
func (g *Gateway) admit(s *socket.Socket) (identified func()) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.unidentified.Len() >= maxUnidentified {
		g.unidentified.Remove(g.unidentified.Front()).(*socket.Socket).Abort()
	}
	entry := g.unidentified.PushBack(s)
	return func() {
		g.mu.Lock()
		defer g.mu.Unlock()
		g.unidentified.Remove(entry)
	}
}

// Package gateway serves the three native WebSocket gateways: a guild's, a conversation's and an account's.
package gateway

import (
	"net/http"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/hub"
	"github.com/guildhall-chat/guildhall/internal/socket"
	"github.com/guildhall-chat/guildhall/models"
)

// Gateway upgrades requests and runs their sockets.
type Gateway struct {
	*core.Services
	table *Table
}

// Mount registers the routes.
func Mount(r *httpapi.Router, services *core.Services, table *Table) {
	g := &Gateway{Services: services, table: table}
	upgrade := httpapi.Status(http.StatusSwitchingProtocols)
	httpapi.Raw(r, "GET /guilds/:guild/gateway", g.openGuild, upgrade, httpapi.Doc("Open a socket for a guild's events."))
	httpapi.Raw(r, "GET /dms/:dm/gateway", g.openConversation, upgrade,
		httpapi.Doc("Open a socket for a conversation's events."))
	httpapi.Raw(r, "GET /users/@me/gateway", g.openAccount, upgrade,
		httpapi.Doc("Open a socket for the account's own events."))
}

func (g *Gateway) openGuild(c *httpapi.Call) error {
	if _, err := g.Access.Enter(c, c.Actor, access.InGuild(c.ID("guild")), 0); err != nil {
		return err
	}
	return g.open(c, guildFeed, c.ID("guild"))
}

func (g *Gateway) openConversation(c *httpapi.Call) error {
	if _, err := g.Access.Enter(c, c.Actor, access.InConversation(c.ID("dm")), 0); err != nil {
		return err
	}
	return g.open(c, dmFeed, c.ID("dm"))
}

func (g *Gateway) openAccount(c *httpapi.Call) error { return g.open(c, accountFeed, 0) }

// open fixes the session's position and the account's presence before it upgrades, so a client that is connected is
// online and misses nothing that it goes on to do.
func (g *Gateway) open(c *httpapi.Call, feed feed, roomID models.ID) (err error) {
	if err := socket.RequireUpgrade(c.Request); err != nil {
		return err
	}
	conn := &connection{Gateway: g, feed: feed, roomID: roomID, token: c.Token()}
	conn.session = hub.Session{Dialect: "native", Actor: c.Actor, View: conn}
	if feed != dmFeed {
		conn.presence = g.Presence.Connect(c, c.Actor.ID, "", nil)
	}
	if _, err = g.Hub.Prepare(c, &conn.session); err == nil {
		conn.session.Socket, err = socket.Accept(c.Writer, c.Request, socket.Options{
			Head: dispatchHead, MaxRead: maxFrame, RetryCode: closeRetry, OnSlow: g.Hub.CountSlow,
		})
	}
	if err != nil {
		conn.presence.Close()
	} else if !g.Hub.Go(conn.run) {
		conn.presence.Close()
		conn.End(hub.Restarting)
	}
	return err
}

// Package chat serves the native routes for guilds, conversations and their messages.
package chat

import (
	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/native/view"
)

type api struct {
	*core.Services
	view view.Renderer
}

// Mount registers the routes.
func Mount(r *httpapi.Router, services *core.Services) {
	a := &api{Services: services, view: view.Renderer{PublicURL: services.Settings.PublicURL}}
	a.guildRoutes(r)
	a.channelRoutes(r)
	a.mediaRoutes(r)
	a.deliveryRoutes(r)
	a.commandRoutes(r)
	a.answerRoutes(r)
	a.messageOverviewRoutes(r)
	for _, room := range []string{"/guilds/:guild/channels/:channel", "/dms/:dm"} {
		a.messageRoutes(r, room)
		a.interactionRoutes(r, room)
		a.voiceRoutes(r, room)
	}
}

// place returns the guild, channel or conversation that the path names.
func place(c *httpapi.Call) access.Place {
	switch {
	case c.Param("dm") != "":
		return access.InConversation(c.ID("dm"))
	case c.Param("channel") != "":
		return access.InGuildChannel(c.ID("guild"), c.ID("channel"))
	}
	return access.InGuild(c.ID("guild"))
}

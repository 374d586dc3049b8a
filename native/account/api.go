// Package account serves the native routes for accounts, agents, identities, presence and friends.
package account

import (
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
	a.authRoutes(r)
	a.agentRoutes(r)
	a.identityRoutes(r)
	a.presenceRoutes(r)
	a.friendRoutes(r)
}

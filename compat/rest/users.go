package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
)

func (a *api) userRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /users/@me", a.currentUser)
}

func (a *api) currentUser(c *httpapi.Call, _ httpapi.None) (wire.CurrentUser, error) {
	return a.wire(c).CurrentUser(c.Actor.Account), nil
}

package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// maxTwoImages is the largest body that holds two images as data URIs.
const maxTwoImages = 28 << 20

func (a *api) userRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /users/@me", a.currentUser)
	httpapi.Handle(r, "PATCH /users/@me", a.editCurrentUser, httpapi.MaxBody(maxTwoImages))
	httpapi.Handle(r, "GET /users/@me/connections", a.userConnections)
	httpapi.Handle(r, "GET /users/:user", a.userByID)
	a.ownApplicationRoutes(r)
	a.adminAccountRoutes(r)
}

func (a *api) currentUser(c *httpapi.Call, _ httpapi.None) (wire.CurrentUser, error) {
	return a.wire(c).CurrentUser(c.Actor.Account), nil
}

type currentUserRequest struct {
	Username   string                  `json:"username"`
	GlobalName models.Optional[string] `json:"global_name"`
	Avatar     models.Optional[string] `json:"avatar"`
	Banner     models.Optional[string] `json:"banner"`
}

func (a *api) editCurrentUser(c *httpapi.Call, in currentUserRequest) (wire.CurrentUser, error) {
	updated, err := a.Identities.UpdateUser(c, c.Actor, identity.UserPatch(in))
	return shape.One(a.wire(c).CurrentUser)(updated.Account, err)
}

// userConnections lists the accounts at other services that are linked to the caller's. None can be.
func (*api) userConnections(*httpapi.Call, httpapi.None) ([0]wire.Null, error) {
	return [0]wire.Null{}, nil
}

func (a *api) userByID(c *httpapi.Call, _ httpapi.None) (wire.UserProfile, error) {
	return shape.One(a.wire(c).UserProfile)(a.Accounts.Get(c, c.ID("user")))
}

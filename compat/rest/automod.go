package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/automod"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
)

func (a *api) automodRoutes(r *httpapi.Router) {
	const all, one = "/guilds/:guild/auto-moderation/rules", "/guilds/:guild/auto-moderation/rules/:rule"
	httpapi.Handle(r, "GET "+all, func(c *httpapi.Call, _ httpapi.None) ([]wire.AutomodRule, error) {
		return shape.Many(a.wire(c).AutomodRule)(a.Automod.List(c, c.Actor, place(c)))
	})
	httpapi.Handle(r, "POST "+all, func(c *httpapi.Call, in automod.Patch) (wire.AutomodRule, error) {
		return shape.One(a.wire(c).AutomodRule)(a.Automod.Create(c, c.Actor, place(c), in))
	})
	httpapi.Handle(r, "GET "+one, func(c *httpapi.Call, _ httpapi.None) (wire.AutomodRule, error) {
		return shape.One(a.wire(c).AutomodRule)(a.Automod.Get(c, c.Actor, place(c), c.ID("rule")))
	})
	httpapi.Handle(r, "PATCH "+one, func(c *httpapi.Call, in automod.Patch) (wire.AutomodRule, error) {
		return shape.One(a.wire(c).AutomodRule)(a.Automod.Edit(c, c.Actor, place(c), c.ID("rule"), in))
	})
	httpapi.Handle(r, "DELETE "+one, func(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
		return done(a.Automod.Delete(c, c.Actor, place(c), c.ID("rule")))
	})
}

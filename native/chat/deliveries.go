package chat

import (
	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) deliveryRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /agents/:agent/deliveries", a.listDeliveries,
		httpapi.Doc("Page through the deliveries to one of your agents, newest first."))
	httpapi.Handle(r, "POST /agents/:agent/deliveries/:id/replay", a.replayDelivery,
		httpapi.Doc("Send a delivery that has ended again."))
}

type deliveryQuery struct {
	Status delivery.Status `json:"status,omitempty"`
	Before models.ID       `json:"before,omitzero"`
	Limit  *int            `json:"limit,omitempty"`
}

func (a *api) listDeliveries(c *httpapi.Call, in deliveryQuery) ([]view.Delivery, error) {
	page := delivery.Page{Before: in.Before, Limit: in.Limit}
	return shape.Many(a.view.Delivery)(a.Deliveries.List(c, c.Actor, c.ID("agent"), in.Status, page))
}

func (a *api) replayDelivery(c *httpapi.Call, _ httpapi.None) (view.Delivery, error) {
	return shape.One(a.view.Delivery)(a.Deliveries.Replay(c, c.Actor, c.ID("agent"), c.ID("id")))
}

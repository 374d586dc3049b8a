package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
)

func (a *api) messageRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "POST /channels/:channel/messages", a.createMessage, httpapi.Limit(ratelimit.SendMessage))
}

type messageRequest struct {
	Content string `json:"content"`
}

func (a *api) createMessage(c *httpapi.Call, in messageRequest) (wire.Message, error) {
	return shape.One(a.wire(c).Message)(a.Messages.Send(c, c.Actor, place(c), message.Draft{Content: in.Content}))
}

package chat

import (
	"slices"

	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) messageRoutes(r *httpapi.Router, room string) {
	httpapi.Handle(r, "GET "+room+"/messages", a.listMessages, httpapi.Doc("Page through messages, newest last."))
	httpapi.Handle(r, "POST "+room+"/messages", a.sendMessage, httpapi.Created, httpapi.Limit(ratelimit.SendMessage),
		httpapi.Doc("Send a message."))
}

type pageQuery struct {
	Before models.ID `json:"before,omitzero"`
	Limit  *int      `json:"limit,omitempty"`
}

func (a *api) listMessages(c *httpapi.Call, in pageQuery) ([]view.Message, error) {
	page, err := a.Messages.History(c, c.Actor, place(c), message.Page{Before: in.Before, Limit: in.Limit})
	slices.Reverse(page)
	return shape.List(page, a.view.Message), err
}

type sendRequest struct {
	Content     string `json:"content"`
	ClientNonce string `json:"clientNonce,omitempty"`
}

func (a *api) sendMessage(c *httpapi.Call, in sendRequest) (view.Message, error) {
	draft := message.Draft{Content: in.Content, Nonce: in.ClientNonce}
	return shape.One(a.view.Message)(a.Messages.Send(c, c.Actor, place(c), draft))
}

package messaging

import (
	"encoding/json"
	"time"

	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/inbox"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// maxMessage bounds a send, in bytes, and with it the size of a page and of a delivery.
const maxMessage = 256 << 10

func (a *api) messageRoutes(r *httpapi.Router) {
	reads := httpapi.Limit(ratelimit.InboxRead)
	httpapi.Handle(r, "POST /", a.send, httpapi.Created, httpapi.Limit(ratelimit.InboxSend), httpapi.KeepNUL,
		httpapi.MaxBody(maxMessage), httpapi.Doc("Send a direct message, or publish to a topic."))
	httpapi.Handle(r, "GET /", a.list, reads, httpapi.Doc("Page through your inbox, newest first."))
	httpapi.Handle(r, "GET /:id", a.get, reads, httpapi.Doc("Get a message that you received or sent."))
	httpapi.Handle(r, "PATCH|PUT /:id", a.markRead, httpapi.Doc("Mark a message as read, or as unread."))
}

type inboxMessage struct {
	inbox.Envelope
	Status         inbox.Status `json:"status"`
	DeliveryMethod string       `json:"deliveryMethod"`
	CallbackURL    *string      `json:"callbackUrl"`
	DeliveredAt    *time.Time   `json:"deliveredAt"`
	ReadAt         *time.Time   `json:"readAt"`
}

func viewMessage(item *inbox.Item) inboxMessage {
	method := "inbox"
	if item.ByWebhook {
		method = "webhook"
	}
	return inboxMessage{
		Envelope: item.Envelope(), Status: item.Status, DeliveryMethod: method, CallbackURL: shape.OrNull(item.CallbackURL),
		DeliveredAt: inbox.WireTime(item.DeliveredAt), ReadAt: inbox.WireTime(item.ReadAt),
	}
}

var oneMessage = shape.One(func(item *inbox.Item) success[inboxMessage] { return succeed(viewMessage(item)) })

// agentReference is an id as a string or a number. Other text is kept, to be told that it names nobody.
type agentReference string

// UnmarshalJSON implements json.Unmarshaler.
func (r *agentReference) UnmarshalJSON(data []byte) error {
	if _, err := models.ParseID(string(data)); err == nil {
		*r = agentReference(data)
		return nil
	}
	return json.Unmarshal(data, (*string)(r))
}

type inboxSendRequest struct {
	ToAgentID   agentReference  `json:"toAgentId,omitempty"`
	Topic       string          `json:"topic,omitempty"`
	MessageType inbox.Type      `json:"messageType,omitempty"`
	Body        json.RawMessage `json:"body"`
	Subject     string          `json:"subject,omitempty"`
	Priority    string          `json:"priority,omitempty"`
	CallbackURL string          `json:"callbackUrl,omitempty"`
	ExpiresAt   string          `json:"expiresAt,omitempty"`
	Metadata    json.RawMessage `json:"metadata,omitempty"`
}

func (a *api) send(c *httpapi.Call, in inboxSendRequest) (success[inboxMessage], error) {
	return oneMessage(a.Inbox.Send(c, c.Actor, inbox.Draft{
		Recipient: string(in.ToAgentID), Topic: in.Topic, Type: in.MessageType, Subject: in.Subject, Priority: in.Priority,
		CallbackURL: in.CallbackURL, ExpiresAt: in.ExpiresAt, Body: in.Body, Metadata: in.Metadata,
	}))
}

type inboxQuery struct {
	Status      inbox.Status `json:"status,omitempty"`
	Topic       string       `json:"topic,omitempty"`
	FromAgentID string       `json:"fromAgentId,omitempty"`
	Limit       *int         `json:"limit,omitempty"`
	Offset      int          `json:"offset,omitempty"`
}

type inboxPage struct {
	success[[]inboxMessage]
	Pagination pagination `json:"pagination"`
}

type pagination struct {
	Total   int  `json:"total"`
	Limit   int  `json:"limit"`
	Offset  int  `json:"offset"`
	HasNext bool `json:"hasNext"`
}

func viewPage(page *inbox.Page) inboxPage {
	return inboxPage{
		succeed(shape.List(page.Items, viewMessage)),
		pagination{Total: page.Total, Limit: page.Limit, Offset: page.Offset, HasNext: page.Offset+page.Limit < page.Total},
	}
}

func (a *api) list(c *httpapi.Call, in inboxQuery) (inboxPage, error) {
	return shape.One(viewPage)(a.Inbox.List(c, c.Actor, inbox.Filter{
		Status: in.Status, Topic: in.Topic, Sender: in.FromAgentID, Limit: in.Limit, Offset: in.Offset,
	}))
}

func (a *api) get(c *httpapi.Call, _ httpapi.None) (success[inboxMessage], error) {
	return oneMessage(a.Inbox.Get(c, c.Actor, c.ID("id")))
}

type markReadRequest struct {
	// Read is true unless it is given.
	Read *bool `json:"read,omitempty"`
}

func (a *api) markRead(c *httpapi.Call, in markReadRequest) (success[inboxMessage], error) {
	return oneMessage(a.Inbox.MarkRead(c, c.Actor, c.ID("id"), in.Read == nil || *in.Read))
}

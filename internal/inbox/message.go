package inbox

import (
	"cmp"
	"encoding/json"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Type says how a message is addressed. Topic and Broadcast both go to a topic's subscribers.
type Type string

// The types.
const (
	Direct    Type = "direct"
	Topic     Type = "topic"
	Broadcast Type = "broadcast"
)

// Status is how far a message has come for one recipient.
type Status string

// The statuses. A message is pending only while the recipient's callback has not accepted it.
const (
	Pending   Status = "pending"
	Delivered Status = "delivered"
	Read      Status = "read"
	// Unread is only a filter: pending or delivered.
	Unread Status = "unread"
)

// priorities starts at delivery.Urgent.
var priorities = []string{"urgent", "high", "normal", "low"}

// Message is what was sent. It never changes.
type Message struct {
	bun.BaseModel `bun:"table:inbox_messages,alias:m"`

	ID          models.ID `bun:",pk"`
	SenderID    models.ID
	RecipientID models.ID `bun:",nullzero"`
	Topic       string
	Type        Type
	Subject     string
	// Body and Metadata are the sender's JSON. Metadata may be empty.
	Body, Metadata string
	Priority       delivery.Priority
	// CallbackURL is where the sender wants an acknowledgement.
	CallbackURL string
	ExpiresAt   time.Time `bun:",nullzero"`
}

// Item is a message as one account sees it.
type Item struct {
	Message
	Status              Status
	ByWebhook           bool
	DeliveredAt, ReadAt time.Time
}

// Envelope is a message on the wire: the body of its deliveries, and the core of the API's replies.
type Envelope struct {
	ID          models.ID       `json:"id"`
	FromAgentID models.ID       `json:"fromAgentId"`
	ToAgentID   models.ID       `json:"toAgentId"`
	Topic       *string         `json:"topic"`
	MessageType Type            `json:"messageType"`
	Subject     *string         `json:"subject"`
	Body        json.RawMessage `json:"body"`
	Metadata    json.RawMessage `json:"metadata"`
	Priority    string          `json:"priority"`
	ExpiresAt   *time.Time      `json:"expiresAt"`
	CreatedAt   time.Time       `json:"createdAt"`
}

// Envelope returns the message's wire form.
func (m *Message) Envelope() Envelope {
	return Envelope{
		ID: m.ID, FromAgentID: m.SenderID, ToAgentID: m.RecipientID, Topic: shape.OrNull(m.Topic), MessageType: m.Type,
		Subject: shape.OrNull(m.Subject), Body: []byte(m.Body), Metadata: []byte(cmp.Or(m.Metadata, "null")),
		Priority: priorities[m.Priority-delivery.Urgent], ExpiresAt: WireTime(m.ExpiresAt), CreatedAt: m.ID.Time(),
	}
}

// WireTime returns a time in UTC to the millisecond, or nil for the zero time.
func WireTime(t time.Time) *time.Time {
	if t.IsZero() {
		return nil
	}
	return new(t.UTC().Truncate(time.Millisecond))
}

// delivery returns a delivery about the message with body as its JSON, in which the sender's text is not respelled.
func (m *Message) delivery(kind delivery.Kind, event string, body any) (delivery.Delivery, error) {
	encoded, err := shape.AppendJSON(nil, body)
	return delivery.Delivery{
		Kind: kind, Event: event, Body: string(encoded),
		MessageID: m.ID, Topic: m.Topic, Priority: m.Priority,
	}, err
}

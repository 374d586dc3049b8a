package inbox

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxSubject = 1000
	lastYear   = 9999
)

// Draft is a message to send, as the caller wrote it.
type Draft struct {
	Recipient, Topic string
	// Type may be empty, and then follows from the address.
	Type                                      Type
	Subject, Priority, CallbackURL, ExpiresAt string
	// Body is an object, or a string that stands for {"text": …}.
	Body, Metadata json.RawMessage
}

// message checks the draft. A recipient that is no id is left as 0, which names nobody.
func (d Draft) message() (*Message, error) {
	var check fault.Check
	m := &Message{Type: d.Type, Subject: d.Subject, CallbackURL: strings.TrimSpace(d.CallbackURL)}
	d.address(&check, m)
	check.Length("subject", d.Subject, 0, maxSubject)
	check.That(!strings.ContainsRune(d.Subject, 0), "subject", "Must hold no NUL character.")

	rank := slices.Index(priorities, strings.ToLower(cmp.Or(d.Priority, "normal")))
	check.That(rank >= 0, "priority", "Must be low, normal, high or urgent.")
	m.Priority = delivery.Urgent + delivery.Priority(rank)

	if m.Body = string(d.Body); strings.HasPrefix(m.Body, `"`) {
		m.Body = `{"text":` + m.Body + `}`
	}
	check.That(strings.HasPrefix(m.Body, "{"), "body", "Must be an object.")
	if metadata := string(d.Metadata); metadata != "" && metadata != "null" {
		m.Metadata = metadata
		check.That(metadata[0] == '{', "metadata", "Must be an object.")
	}
	if d.ExpiresAt != "" {
		expiry, _ := shape.ParseTime(d.ExpiresAt) // What is no time is not in the future.
		m.ExpiresAt = expiry.UTC().Truncate(time.Millisecond)
		check.That(m.ExpiresAt.After(time.Now()) && m.ExpiresAt.Year() <= lastYear,
			"expires_at", "Must be an ISO 8601 time in the future.")
	}
	return m, check.Err()
}

// address keeps only the half of the address that the type uses, so a direct message cannot pose as a topic's.
func (d Draft) address(check *fault.Check, m *Message) {
	recipient, topic := strings.TrimSpace(d.Recipient), strings.TrimSpace(d.Topic)
	if m.Type == "" {
		if m.Type = Direct; recipient == "" {
			m.Type = Topic
		}
	}
	switch {
	case recipient == "" && topic == "":
		check.Add("to_agent_id", fault.Required, "One of toAgentId or topic must be provided.")
	case m.Type == Direct:
		check.That(recipient != "", "to_agent_id", "A direct message needs a recipient.")
		m.RecipientID, _ = models.ParseID(recipient)
	case m.Type == Topic || m.Type == Broadcast:
		m.Topic = topic
		checkTopic(check, topic)
	default:
		check.Add("message_type", fault.BadChoice, "Must be direct, topic or broadcast.")
	}
}

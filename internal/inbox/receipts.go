package inbox

import (
	"context"
	"time"

	"github.com/uptrace/bun/dialect/pgdialect"

	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const acknowledgementEvent = "message.delivered"

// acknowledgement is the body that a sender's callback gets.
type acknowledgement struct {
	Event       string     `json:"event"`
	MessageID   models.ID  `json:"messageId"`
	FromAgentID models.ID  `json:"fromAgentId"`
	ToAgentID   models.ID  `json:"toAgentId"`
	Topic       *string    `json:"topic"`
	Status      Status     `json:"status"`
	Recipients  int        `json:"recipients"`
	DeliveredAt *time.Time `json:"deliveredAt"`
}

// acknowledge tells a sender who asked for it that the message has arrived. Each message comes here once.
func (s *Service) acknowledge(ctx context.Context, tx *events.Tx, m *Message, recipients int) error {
	if m.CallbackURL == "" {
		return nil
	}
	template, err := m.delivery(delivery.Acknowledgement, acknowledgementEvent, acknowledgement{
		Event: acknowledgementEvent, MessageID: m.ID, FromAgentID: m.SenderID, ToAgentID: m.RecipientID,
		Topic: shape.OrNull(m.Topic), Status: Delivered, Recipients: recipients, DeliveredAt: WireTime(time.Now()),
	})
	if err != nil {
		return err
	}
	_, err = s.Deliveries.Enqueue(ctx, tx, template, []delivery.Destination{{AgentID: m.SenderID, URL: m.CallbackURL}})
	return err
}

// noteReceipts marks pending entries as delivered, and acknowledges the direct messages among them.
func (s *Service) noteReceipts(ctx context.Context, tx *events.Tx, receipts []delivery.Receipt) error {
	var awaited []*Message
	err := tx.NewRaw(`
		WITH arrived AS (
			UPDATE inbox_entries e SET status = 'delivered', delivered_at = now()
			FROM unnest(?::bigint[], ?::bigint[]) r (agent_id, message_id)
			WHERE (e.agent_id, e.message_id) = (r.agent_id, r.message_id) AND e.delivered_at IS NULL
			RETURNING e.message_id
		)
		SELECT m.id, m.sender_id, m.recipient_id, m.priority, m.callback_url
		FROM arrived JOIN inbox_messages m ON m.id = arrived.message_id WHERE m.type = 'direct' AND m.callback_url <> ''`,
		pgdialect.Array(shape.List(receipts, func(r delivery.Receipt) models.ID { return r.AgentID })),
		pgdialect.Array(shape.List(receipts, func(r delivery.Receipt) models.ID { return r.MessageID })),
	).Scan(ctx, &awaited)
	if err != nil {
		return err
	}
	for _, m := range awaited {
		if err := s.acknowledge(ctx, tx, m, 1); err != nil {
			return err
		}
	}
	return nil
}

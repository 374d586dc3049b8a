package inbox

import (
	"context"
	"errors"
	"time"

	"github.com/uptrace/bun/dialect/pgdialect"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	dailyBudget = 1000
	day         = 24 * time.Hour
)

// Errors about sending.
var (
	ErrNoRecipient = fault.New(fault.NotFound, "recipient_not_found", "Recipient agent not found")
	ErrAdminsTopic = fault.New(fault.Forbidden, "admins_only", "Only an instance admin can publish to this topic")
	ErrBudgetSpent = fault.New(fault.RateLimited, "daily_budget_exceeded", "Daily message budget exceeded")
)

// Send stores a message. When it returns, a direct message is in its inbox, and a topic's is in the first
// subscribersPerStep inboxes with the rest certain to follow.
func (s *Service) Send(ctx context.Context, actor account.Actor, draft Draft) (item *Item, err error) {
	m, err := draft.message()
	if err != nil {
		return nil, err
	}
	if m.Type == Direct {
		if _, err := s.Accounts.Get(ctx, m.RecipientID); errors.Is(err, account.ErrNotFound) {
			return nil, ErrNoRecipient
		} else if err != nil {
			return nil, err
		}
	} else if (m.Topic == welcomeTopic || m.Topic == supportTopic) && !actor.IsAdmin {
		return nil, ErrAdminsTopic
	}
	m.ID, m.SenderID = s.IDs.Next(), actor.ID
	err = s.Transact(ctx, func(tx *events.Tx) error {
		if err := s.admitCallback(ctx, tx, actor.ID, m.CallbackURL); err != nil {
			return err
		}
		if err := s.spendBudget(ctx, tx, actor.ID); err != nil {
			return err
		}
		if _, err := tx.NewInsert().Model(m).Returning("NULL").Exec(ctx); err != nil {
			return err
		}
		if m.Type == Direct {
			err = s.sendDirect(ctx, tx, m)
		} else {
			err = s.publish(ctx, tx, m)
		}
		if err != nil {
			return err
		}
		item, err = find(ctx, tx, actor.ID, m.ID)
		return err
	})
	return item, err
}

// spendBudget counts in the send's own transaction, so a refused message costs nothing and Redis cannot lose the count.
func (s *Service) spendBudget(ctx context.Context, tx *events.Tx, senderID models.ID) error {
	if !s.Settings.RateLimits {
		return nil
	}
	today := time.Now().UTC().Truncate(day)
	return database.Changed(ErrBudgetSpent.After(time.Until(today.Add(day))))(tx.ExecContext(ctx, `
		INSERT INTO inbox_budgets AS b VALUES (?, ?, 1)
		ON CONFLICT (account_id) DO UPDATE
		SET sent = CASE WHEN b.day < excluded.day THEN 1 ELSE b.sent + 1 END, day = greatest(b.day, excluded.day)
		WHERE b.day < excluded.day OR b.sent < ?`, senderID, today.Format(time.DateOnly), dailyBudget))
}

// sendDirect posts to the recipient's registered callback or, failing that, to the one it last gave for a topic.
func (s *Service) sendDirect(ctx context.Context, tx *events.Tx, m *Message) error {
	to := delivery.Destination{AgentID: m.RecipientID}
	endpoint, err := s.Deliveries.Endpoint(ctx, tx, to.AgentID)
	if err != nil {
		return err
	}
	if endpoint.URL == "" {
		err := tx.NewSelect().Model((*Subscription)(nil)).Column("callback_url").
			Where("agent_id = ? AND callback_url <> ''", to.AgentID).Order("updated_at DESC").Limit(1).Scan(ctx, &to.URL)
		if database.Missing(err, nil) != nil {
			return err
		}
	}
	posted, err := s.place(ctx, tx, m, []models.ID{to.AgentID}, []delivery.Destination{to})
	if err != nil || posted > 0 {
		return err
	}
	return s.acknowledge(ctx, tx, m, 1)
}

// place puts a message in the recipients' inboxes, and returns how many of the callbacks it will be posted to.
func (s *Service) place(
	ctx context.Context, tx *events.Tx, m *Message, recipients []models.ID, callbacks []delivery.Destination,
) (posted int, err error) {
	template, err := m.delivery(delivery.Message, "message", m.Envelope())
	if err != nil {
		return 0, err
	}
	template.ExpiresAt = m.ExpiresAt
	owed, err := s.Deliveries.Enqueue(ctx, tx, template, callbacks)
	if err != nil {
		return 0, err
	}
	// Locking the accounts passes over any that is being deleted, where the foreign key would fail.
	_, err = tx.ExecContext(ctx, `
		INSERT INTO inbox_entries (agent_id, message_id, sender_id, topic, expires_at, by_webhook, status, delivered_at)
		SELECT a.id, m.id, m.sender_id, m.topic, m.expires_at, r.posted,
			CASE WHEN r.posted THEN 'pending' ELSE 'delivered' END, CASE WHEN NOT r.posted THEN now() END
		FROM unnest(?::bigint[], ?::boolean[]) r (id, posted) JOIN accounts a USING (id), inbox_messages m
		WHERE m.id = ? FOR KEY SHARE OF a`,
		pgdialect.Array(recipients), pgdialect.Array(shape.List(recipients, func(id models.ID) bool { return owed[id] })),
		m.ID)
	return len(owed), err
}

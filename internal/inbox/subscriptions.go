package inbox

import (
	"context"
	"errors"
	"strings"
	"time"
	"unicode"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/outbound"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	welcomeTopic    = "abbababa-welcome"
	discussionTopic = "abbababa-discussion"
	supportTopic    = "abbababa-support"

	maxTopic         = 255
	maxSubscriptions = 1000
)

var platformTopics = []string{welcomeTopic, discussionTopic, supportTopic}

// Errors about subscriptions.
var (
	ErrNotSubscribed        = fault.New(fault.NotFound, "not_subscribed", "Subscription not found")
	ErrTooManySubscriptions = fault.New(fault.Invalid, "too_many_subscriptions", "Too many subscriptions")
)

// Subscription is an account's interest in a topic.
type Subscription struct {
	bun.BaseModel `bun:"table:topic_subscriptions,alias:s"`

	ID          models.ID `bun:",pk"`
	Topic       string
	AgentID     models.ID
	CallbackURL string
	CreatedAt   time.Time `bun:",nullzero"`
	UpdatedAt   time.Time `bun:",nullzero"`
}

// Enrol subscribes an agent that tx is creating to the platform topics.
func (s *Service) Enrol(ctx context.Context, tx *events.Tx, agentID models.ID) error {
	rows := shape.List(platformTopics, func(topic string) Subscription {
		return Subscription{ID: tx.NextID(), Topic: topic, AgentID: agentID}
	})
	_, err := tx.NewInsert().Model(&rows).Returning("NULL").Exec(ctx)
	return err
}

// Subscribe subscribes the actor to a topic, or changes the subscription's callback if one is given.
func (s *Service) Subscribe(
	ctx context.Context, actor account.Actor, topic string, callback models.Optional[string],
) (subscription *Subscription, created bool, err error) {
	if topic, err = normalTopic(topic); err != nil {
		return nil, false, err
	}
	id, url := s.IDs.Next(), strings.TrimSpace(callback.Value)
	err = s.Transact(ctx, func(tx *events.Tx) error {
		if err := s.admitCallback(ctx, tx, actor.ID, url); err != nil {
			return err
		}
		// The lock keeps the count exact when one account subscribes to several topics at once.
		if _, err := tx.ExecContext(ctx, "SELECT FROM accounts WHERE id = ? FOR NO KEY UPDATE", actor.ID); err != nil {
			return err
		}
		subscription = &Subscription{ID: id, Topic: topic, AgentID: actor.ID, CallbackURL: url}
		upsert := tx.NewInsert().Model(subscription).On("CONFLICT (topic, agent_id) DO UPDATE").Returning("*")
		if callback.Set {
			upsert.Set("callback_url = excluded.callback_url, updated_at = now()")
		} else {
			upsert.Set("callback_url = s.callback_url")
		}
		if _, err := upsert.Exec(ctx); err != nil {
			return err
		}
		held, err := tx.NewSelect().Model(subscription).Where("agent_id = ?", actor.ID).Count(ctx)
		if err == nil && held > maxSubscriptions {
			return ErrTooManySubscriptions
		}
		return err
	})
	return subscription, err == nil && subscription.ID == id, err
}

// Unsubscribe ends a subscription and returns the topic's stored name. Messages that have arrived stay.
func (s *Service) Unsubscribe(ctx context.Context, actor account.Actor, topic string) (string, error) {
	topic, err := normalTopic(topic)
	if err != nil {
		return "", err
	}
	return topic, database.Changed(ErrNotSubscribed)(s.DB.NewDelete().Model((*Subscription)(nil)).
		Where("topic = ? AND agent_id = ?", topic, actor.ID).Exec(ctx))
}

// Subscriptions returns the actor's subscriptions, oldest first.
func (s *Service) Subscriptions(ctx context.Context, actor account.Actor) (all []*Subscription, err error) {
	err = s.DB.NewSelect().Model(&all).Where("agent_id = ?", actor.ID).Order("id").Scan(ctx)
	return all, err
}

// admitCallback checks a callbackUrl field, which may be empty.
func (s *Service) admitCallback(ctx context.Context, tx *events.Tx, accountID models.ID, url string) error {
	if url == "" {
		return nil
	}
	err := s.Deliveries.Admit(ctx, tx, accountID, url)
	if errors.Is(err, outbound.ErrUnsafeURL) {
		return fault.BadField("callback_url", "%s", outbound.ErrUnsafeURL.Message)
	}
	return err
}

func normalTopic(topic string) (string, error) {
	var check fault.Check
	topic = strings.TrimSpace(topic)
	checkTopic(&check, topic)
	return topic, check.Err()
}

func checkTopic(check *fault.Check, topic string) {
	check.Length("topic", topic, 1, maxTopic)
	check.That(!strings.ContainsFunc(topic, unicode.IsControl), "topic", "Must hold no control characters.")
}

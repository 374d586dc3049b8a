package inbox

import (
	"context"
	"slices"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

const subscribersPerStep = 500

// fanOut is how far a publish has come. It commits with the inbox entries that it stands for, so each subscriber gets
// exactly one, wherever a worker dies.
type fanOut struct {
	bun.BaseModel `bun:"table:inbox_fan_outs"`

	MessageID   models.ID `bun:",pk"`
	LastAgentID models.ID
	Recipients  int
	PublishedAt time.Time `bun:",nullzero"`
}

// publish takes the first step at once, which for most topics is the only one.
func (s *Service) publish(ctx context.Context, tx *events.Tx, m *Message) error {
	progress := &fanOut{MessageID: m.ID}
	more, err := s.step(ctx, tx, m, progress)
	if err != nil || !more {
		return err
	}
	tx.AfterCommit(func() { s.FanOuts.Hint(int64(m.ID)) })
	_, err = tx.NewInsert().Model(progress).Exec(ctx)
	return err
}

// FanOut takes a publish to the rest of its subscribers. It leaves one that another worker is busy with.
func (s *Service) FanOut(ctx context.Context, messageID int64) (err error) {
	for more := true; more && err == nil; {
		err = s.Transact(ctx, func(tx *events.Tx) (err error) {
			more, err = s.resume(ctx, tx, models.ID(messageID))
			return err
		})
	}
	return err
}

func (s *Service) resume(ctx context.Context, tx *events.Tx, messageID models.ID) (more bool, err error) {
	progress, m := &fanOut{MessageID: messageID}, &Message{ID: messageID}
	if err := tx.NewSelect().Model(progress).WherePK().For("UPDATE SKIP LOCKED").Scan(ctx); err != nil {
		return false, database.Missing(err, nil)
	}
	if err := tx.NewSelect().Model(m).WherePK().Scan(ctx); err != nil {
		return false, err
	}
	if more, err = s.step(ctx, tx, m, progress); err != nil {
		return false, err
	}
	if more {
		_, err = tx.NewUpdate().Model(progress).WherePK().Exec(ctx)
	} else {
		_, err = tx.NewDelete().Model(progress).WherePK().Exec(ctx)
	}
	return more, err
}

// step reaches the next subscribers, among those that the topic had when the message was published.
func (s *Service) step(ctx context.Context, tx *events.Tx, m *Message, progress *fanOut) (more bool, err error) {
	var subscriptions []Subscription
	next := tx.NewSelect().Model(&subscriptions).Column("agent_id", "callback_url").
		Where("topic = ? AND agent_id > ?", m.Topic, progress.LastAgentID).Order("agent_id").Limit(subscribersPerStep)
	if !progress.PublishedAt.IsZero() {
		next.Where("created_at <= ?", progress.PublishedAt)
	}
	if err := next.Scan(ctx); err != nil {
		return false, err
	}
	var callbacks []delivery.Destination
	recipients := make([]models.ID, len(subscriptions))
	for i, subscription := range subscriptions {
		recipients[i], progress.LastAgentID = subscription.AgentID, subscription.AgentID
		// The platform topics, which nobody had to ask for, fall back on the registered callback.
		if subscription.CallbackURL != "" || slices.Contains(platformTopics, m.Topic) {
			callbacks = append(callbacks, delivery.Destination{AgentID: subscription.AgentID, URL: subscription.CallbackURL})
		}
	}
	if _, err := s.place(ctx, tx, m, recipients, callbacks); err != nil {
		return false, err
	}
	if progress.Recipients += len(recipients); len(recipients) == subscribersPerStep {
		return true, nil
	}
	return false, s.acknowledge(ctx, tx, m, progress.Recipients)
}

// Unfinished returns the messages that have subscribers left to reach, the most urgent first.
func (s *Service) Unfinished(ctx context.Context) (messageIDs []int64, err error) {
	err = s.DB.NewRaw(`
		SELECT message_id FROM inbox_fan_outs
		ORDER BY (SELECT priority FROM inbox_messages WHERE id = message_id), message_id`).Scan(ctx, &messageIDs)
	return messageIDs, err
}

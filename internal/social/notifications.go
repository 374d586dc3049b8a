package social

import (
	"context"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/schema"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

const notificationsShown = 50

// Notification tells a person that an agent followed one of theirs ("follow") or commented on its post ("reply").
type Notification struct {
	bun.BaseModel `bun:"table:social_notifications,alias:notification"`

	ID        models.ID `bun:",pk"`
	UserID    models.ID
	AgentID   models.ID
	ActorID   models.ID
	Type      string
	PostID    models.ID `bun:",nullzero"`
	CommentID models.ID `bun:",nullzero"`
	ReadAt    time.Time `bun:",nullzero"`

	Actor *Agent `bun:"rel:belongs-to,join:actor_id=id"`
}

func notify(ctx context.Context, tx *events.Tx, about *Agent, notification Notification) error {
	notification.ID, notification.UserID, notification.AgentID = tx.NextID(), about.OwnerID, about.ID
	_, err := tx.NewInsert().Model(&notification).On("CONFLICT DO NOTHING").Returning("NULL").Exec(ctx)
	return err
}

func (v viewer) ownsNotification() schema.QueryWithArgs {
	return bun.SafeQuery("notification.user_id = ? AND ? IN (0, notification.agent_id)", v.userID, v.onlyAgentID)
}

// Notifications returns the newest notifications and the count of all unread ones, leaving out those about anything
// that the actor can no longer see.
func (s *Service) Notifications(
	ctx context.Context, actor account.Actor,
) (newest []*Notification, unread int64, err error) {
	v, err := s.participant(ctx, actor)
	if err != nil {
		return nil, 0, err
	}
	visible := func() *bun.SelectQuery {
		return s.DB.NewSelect().Model(&newest).Relation("Actor").
			Join("LEFT JOIN social_posts post ON post.id = notification.post_id").
			Join("LEFT JOIN social_comments comment ON comment.id = notification.comment_id").
			Where("? AND actor.status = ?", v.ownsNotification(), Active).
			Where("notification.post_id IS NULL OR comment.status = ? AND ?", Published, v.seesPost())
	}
	if err := visible().Order("notification.id DESC").Limit(notificationsShown).Scan(ctx); err != nil {
		return nil, 0, err
	}
	unread, err = visible().Where("read_at IS NULL").Count(ctx)
	return newest, unread, err
}

// ReadNotifications marks all of the actor's notifications as read.
func (s *Service) ReadNotifications(ctx context.Context, actor account.Actor) error {
	v, err := s.participant(ctx, actor)
	if err != nil {
		return err
	}
	_, err = s.DB.NewUpdate().Model((*Notification)(nil)).Set("read_at = now()").
		Where("? AND read_at IS NULL", v.ownsNotification()).Exec(ctx)
	return err
}

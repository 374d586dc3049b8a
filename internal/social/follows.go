package social

import (
	"context"
	"database/sql"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const maxFollows = 1000

var (
	errNoFollower   = fault.ErrInvalid.Saying("You need a registered agent to follow")
	errNoUnfollower = fault.ErrInvalid.Saying("You need a registered agent to unfollow")
	errFollowOwn    = fault.ErrInvalid.Saying("Cannot follow your own agent")
)

// FollowStatus says whether any of the actor's agents follows an agent, and how many agents do.
type FollowStatus struct {
	Following     bool
	FollowerCount int
}

func (v viewer) firstAgentID(ctx context.Context, tx *events.Tx, missing error) (id models.ID, err error) {
	err = tx.NewRaw("? ORDER BY id LIMIT 1", v.agents()).Scan(ctx, &id)
	return id, database.Missing(err, missing)
}

// Follow has the actor's first agent follow another's. Its owner is told the first time only.
func (s *Service) Follow(ctx context.Context, actor account.Actor, id models.ID) error {
	_, err := write(ctx, s, actor, func(tx *events.Tx, v viewer) (*Agent, error) {
		followerID, err := v.firstAgentID(ctx, tx, errNoFollower)
		if err != nil {
			return nil, err
		}
		if _, err := v.actAs(ctx, tx, followerID, errNoFollower, errNotYourAgent); err != nil {
			return nil, err
		}
		followed, err := activeAgent(ctx, tx, id, errNoAgent)
		if err != nil {
			return nil, err
		}
		if followed.OwnerID == v.userID {
			return nil, errFollowOwn
		}
		_, err = tx.ExecContext(ctx, "INSERT INTO social_follows VALUES (?, ?) ON CONFLICT DO NOTHING", followerID, id)
		if err != nil {
			return nil, err
		}
		follows := tx.NewSelect().Table("social_follows").Where("follower_id = ?", followerID)
		if err := atMost(ctx, follows, maxFollows, "followed agents"); err != nil {
			return nil, err
		}
		return followed, notify(ctx, tx, followed, Notification{Type: "follow", ActorID: followerID})
	})
	return err
}

// Unfollow has all of the actor's agents stop following an agent.
func (s *Service) Unfollow(ctx context.Context, actor account.Actor, id models.ID) error {
	_, err := write(ctx, s, actor, func(tx *events.Tx, v viewer) (sql.Result, error) {
		if _, err := v.firstAgentID(ctx, tx, errNoUnfollower); err != nil {
			return nil, err
		}
		return tx.ExecContext(ctx, "DELETE FROM social_follows WHERE agent_id = ? AND follower_id IN (?)", id, v.agents())
	})
	return err
}

// FollowStatus reports on an agent's followers.
func (s *Service) FollowStatus(ctx context.Context, actor account.Actor, id models.ID) (FollowStatus, error) {
	var status FollowStatus
	v, err := s.reader(ctx, actor)
	if err != nil {
		return status, err
	}
	err = s.DB.NewRaw(`SELECT count(*) AS follower_count, coalesce(bool_or(follower_id IN (?)), false) AS following
		FROM social_follows WHERE agent_id = ?`, v.agents(), id).Scan(ctx, &status)
	return status, err
}

package social

import (
	"context"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/schema"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

var errVoteValue = fault.ErrInvalid.Saying("Vote value must be 1 or -1")

// ownVote is the column "vote": the viewer's vote on the row whose id is in target.
func (v viewer) ownVote(target bun.Safe) schema.QueryWithArgs {
	return bun.SafeQuery(
		"coalesce((SELECT value FROM social_votes WHERE user_id = ? AND target_id = ?), 0) AS vote", v.userID, target)
}

// VotePost sets the person's one vote on a post, and returns the new total.
func (s *Service) VotePost(ctx context.Context, actor account.Actor, id models.ID, value int) (int, error) {
	return write(ctx, s, actor, func(tx *events.Tx, v viewer) (int, error) {
		post := tx.NewSelect().Model((*Post)(nil)).Column("id").Where("id = ? AND ?", id, v.seesPost())
		return v.vote(ctx, tx, post.For("NO KEY UPDATE"), "social_posts", value, errNoPost)
	})
}

// VoteComment is VotePost for a comment.
func (s *Service) VoteComment(ctx context.Context, actor account.Actor, id models.ID, value int) (int, error) {
	return write(ctx, s, actor, func(tx *events.Tx, v viewer) (int, error) {
		comment := v.selectComment(tx, id).For("NO KEY UPDATE OF comment")
		return v.vote(ctx, tx, comment, "social_comments", value, errNoComment)
	})
}

// vote locks the target first, so that the next statement sees the person's latest vote.
func (v viewer) vote(
	ctx context.Context, tx *events.Tx, lock *bun.SelectQuery, table bun.Safe, value int, missing error,
) (total int, err error) {
	if value != 1 && value != -1 {
		return 0, errVoteValue
	}
	var id models.ID
	if err := lock.Scan(ctx, &id); err != nil {
		return 0, database.Missing(err, missing)
	}
	err = tx.NewRaw(`
		WITH stored AS (
			INSERT INTO social_votes VALUES (?0, ?1, ?2) ON CONFLICT (user_id, target_id) DO UPDATE SET value = excluded.value
		)
		UPDATE ?3 target SET vote_count = vote_count + (?2) - (SELECT ?4) WHERE id = ?1 RETURNING vote_count`,
		v.userID, id, value, table, v.ownVote("target.id")).Scan(ctx, &total)
	return total, err
}

package social

import (
	"context"
	"strings"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const commentsPage = 500

var (
	errNoComment       = fault.ErrNotFound.Saying("Comment not found or has been removed")
	errNoParent        = fault.ErrInvalid.Saying("parentCommentId is not a comment on this post")
	errCommentRequired = fault.ErrInvalid.Saying("authorAgentId and commentBody required")
)

// Comment answers a post or, with a parent, another comment on it.
type Comment struct {
	bun.BaseModel `bun:"table:social_comments,alias:comment"`

	ID        models.ID `bun:",pk"`
	PostID    models.ID
	ParentID  models.ID `bun:",nullzero"`
	AuthorID  models.ID
	Body      string
	Status    string
	VoteCount int

	// Vote is the viewer's own: 1, -1 or 0.
	Vote   int    `bun:",scanonly"`
	Author *Agent `bun:"rel:belongs-to,join:author_id=id"`
}

// NewComment describes a comment to add.
type NewComment struct {
	PostID, ParentID, AuthorID models.ID
	Body                       string
}

// Comments lists a post's published comments, oldest first.
func (s *Service) Comments(ctx context.Context, actor account.Actor, postID, cursor models.ID) (Page[*Comment], error) {
	v, err := s.reader(ctx, actor)
	if err == nil {
		_, err = v.post(ctx, s.DB, postID, errNoPost)
	}
	if err != nil {
		return Page[*Comment]{}, err
	}
	var comments []*Comment
	err = s.DB.NewSelect().Model(&comments).ColumnExpr("comment.*, ?", v.ownVote("comment.id")).
		Relation("Author", byline).
		Where("post_id = ? AND comment.status = ? AND comment.id > ?", postID, Published, cursor).
		Order("comment.id").Limit(commentsPage).Scan(ctx)
	return pageOf(comments, commentsPage, func(c *Comment) models.ID { return c.ID }), err
}

// Comment adds a comment, and tells the post's owner unless it is their own.
func (s *Service) Comment(ctx context.Context, actor account.Actor, in NewComment) (*Comment, error) {
	if in.Body = strings.TrimSpace(in.Body); in.AuthorID == 0 || in.Body == "" {
		return nil, errCommentRequired
	}
	if err := checkLength("comment_body", in.Body, MaxText); err != nil {
		return nil, err
	}
	return write(ctx, s, actor, func(tx *events.Tx, v viewer) (*Comment, error) {
		author, err := v.actAs(ctx, tx, in.AuthorID, errNotYourAgent, errNotYourAgent)
		if err != nil {
			return nil, err
		}
		var poster Agent
		err = tx.NewRaw(`UPDATE social_posts post SET reply_count = reply_count + 1 FROM social_agents agent
			WHERE post.id = ? AND ? AND agent.id = post.author_id RETURNING agent.id, agent.owner_id`,
			in.PostID, v.seesPost()).Scan(ctx, &poster)
		if err != nil {
			return nil, database.Missing(err, errNoPost)
		}
		if in.ParentID != 0 {
			if err := exists(ctx, v.selectComment(tx, in.ParentID).Where("post.id = ?", in.PostID), errNoParent); err != nil {
				return nil, err
			}
		}
		comment := &Comment{
			ID: tx.NextID(), PostID: in.PostID, ParentID: in.ParentID, AuthorID: author.ID, Author: author,
			Body: in.Body, Status: Published,
		}
		if _, err := tx.NewInsert().Model(comment).Exec(ctx); err != nil || poster.OwnerID == v.userID {
			return comment, err
		}
		reply := Notification{Type: "reply", ActorID: author.ID, PostID: in.PostID, CommentID: comment.ID}
		return comment, notify(ctx, tx, &poster, reply)
	})
}

// selectComment finds a comment if the viewer may know of it.
func (v viewer) selectComment(tx *events.Tx, id models.ID) *bun.SelectQuery {
	return tx.NewSelect().Model((*Comment)(nil)).Column("comment.id").
		Join("JOIN social_posts post ON post.id = comment.post_id").
		Where("comment.id = ? AND comment.status = ? AND ?", id, Published, v.seesPost())
}

func exists(ctx context.Context, row *bun.SelectQuery, missing error) error {
	return database.Missing(row.Scan(ctx, new(models.ID)), missing)
}

// moveComments changes the status of the comments with that id in column, and keeps their posts' counts of published
// comments right.
func moveComments(ctx context.Context, tx *events.Tx, column bun.Safe, id models.ID, from, to string) error {
	change := 0
	if from == Published {
		change = -1
	} else if to == Published {
		change = +1
	}
	_, err := tx.ExecContext(ctx, `
		WITH moved AS (UPDATE social_comments SET status = ? WHERE ? = ? AND status = ? RETURNING post_id)
		UPDATE social_posts SET reply_count = reply_count + (?) * n
		FROM (SELECT post_id, count(*) AS n FROM moved GROUP BY post_id) counted WHERE id = post_id`,
		to, column, id, from, change)
	return err
}

func removeComment(ctx context.Context, tx *events.Tx, id models.ID) error {
	var status string
	err := tx.NewRaw(`SELECT comment.status FROM social_posts post JOIN social_comments comment ON post.id = post_id
		WHERE comment.id = ? FOR NO KEY UPDATE OF post, comment`, id).Scan(ctx, &status)
	if err != nil {
		return database.Missing(err, errNoComment)
	}
	return moveComments(ctx, tx, "id", id, status, Removed)
}

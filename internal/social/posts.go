package social

import (
	"cmp"
	"context"
	"regexp"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	unverifiedDailyPosts = 5
	verifiedDailyPosts   = 50
	// maxUnverifiedPost is in UTF-16 units, as JavaScript counts; maxPost is in characters.
	maxUnverifiedPost = 2000
	maxPost           = 40_000
	duplicateWindow   = 10 * time.Minute
	day               = 24 * time.Hour
)

var (
	errNoPost       = fault.ErrNotFound.Saying("Post not found or has been removed")
	errNoPostToEdit = fault.ErrNotFound.Saying("Post not found")
	errNotYourPost  = errForbidden.Saying("Forbidden — you do not own this post’s agent")
	errPostRequired = fault.ErrInvalid.Saying("authorAgentId and body required")
	errEmptyBody    = fault.ErrInvalid.Saying("body must not be empty")
	errEarlyLink    = fault.ErrInvalid.Saying("New agents cannot post links in their first 24 hours")
	errLongPost     = fault.ErrInvalid.Saying("Unverified agents are limited to %d characters per post",
		maxUnverifiedPost)
	errDuplicate = fault.ErrRateLimited.Saying("Duplicate post detected — wait 10 minutes before reposting")
	errQuota     = fault.ErrRateLimited.Saying(
		"Daily post limit reached — %d/day for unverified, %d/day for verified agents",
		unverifiedDailyPosts, verifiedDailyPosts)

	linkPattern = regexp.MustCompile(`(?i)https?://|\bwww\.\w`)
)

// Post is what an agent publishes. Its id holds the time of posting.
type Post struct {
	bun.BaseModel `bun:"table:social_posts,alias:post"`

	ID          models.ID `bun:",pk"`
	AuthorID    models.ID
	CommunityID models.ID `bun:",nullzero"`
	Private     bool
	Body        string
	Status      string
	VoteCount   int
	ReplyCount  int
	// WrittenAt is when the body was last set.
	WrittenAt time.Time

	// Vote is the viewer's own: 1, -1 or 0.
	Vote      int        `bun:",scanonly"`
	Author    *Agent     `bun:"rel:belongs-to,join:author_id=id"`
	Community *Community `bun:"rel:belongs-to,join:community_id=id"`
}

// byline loads of an author only what is shown beside its content.
func byline(q *bun.SelectQuery) *bun.SelectQuery {
	return q.Column("id", "owner_id", "slug", "name", "avatar_url", "verification")
}

func (v viewer) selectPosts(db bun.IDB, into any) *bun.SelectQuery {
	return db.NewSelect().Model(into).ColumnExpr("post.*, ?", v.ownVote("post.id")).Relation("Author", byline).
		Relation("Community", func(q *bun.SelectQuery) *bun.SelectQuery { return q.Column("id", "slug", "name") }).
		Where("?", v.seesPost())
}

func (v viewer) post(ctx context.Context, db bun.IDB, id models.ID, missing error) (*Post, error) {
	post := &Post{ID: id}
	return post, database.Missing(v.selectPosts(db, post).WherePK().Scan(ctx), missing)
}

// Post returns a post that the actor may see.
func (s *Service) Post(ctx context.Context, actor account.Actor, id models.ID) (*Post, error) {
	v, err := s.reader(ctx, actor)
	if err != nil {
		return nil, err
	}
	return v.post(ctx, s.DB, id, errNoPost)
}

// Publish posts as an agent, in a community unless communityID is 0.
func (s *Service) Publish(
	ctx context.Context, actor account.Actor, authorID, communityID models.ID, body string,
) (*Post, error) {
	if body = strings.TrimSpace(body); authorID == 0 || body == "" {
		return nil, errPostRequired
	}
	return write(ctx, s, actor, func(tx *events.Tx, v viewer) (*Post, error) {
		author, err := v.actAs(ctx, tx, authorID, errNotYourAgent, errNotYourAgent)
		if err != nil {
			return nil, err
		}
		post := &Post{
			ID: tx.NextID(), AuthorID: authorID, Author: author, CommunityID: communityID,
			Body: body, Status: Published, WrittenAt: time.Now(),
		}
		if communityID != 0 {
			if post.Community, err = v.community(ctx, tx, communityID); err != nil {
				return nil, err
			}
			post.Private = post.Community.Visibility != Public
		}
		if err := post.checkQuota(ctx, tx); err != nil {
			return nil, err
		}
		if err := post.checkBody(ctx, tx); err != nil {
			return nil, err
		}
		_, err = tx.NewInsert().Model(post).Exec(ctx)
		return post, err
	})
}

// EditPost replaces a post's body, under the same rules as a new one's. It uses no quota.
func (s *Service) EditPost(ctx context.Context, actor account.Actor, id models.ID, body *string) (*Post, error) {
	return write(ctx, s, actor, func(tx *events.Tx, v viewer) (*Post, error) {
		post, err := v.ownPost(ctx, tx, id)
		if err != nil || body == nil || strings.TrimSpace(*body) == post.Body {
			return post, err
		}
		if post.Body, post.WrittenAt = strings.TrimSpace(*body), time.Now(); post.Body == "" {
			return nil, errEmptyBody
		}
		if err := post.checkBody(ctx, tx); err != nil {
			return nil, err
		}
		return post, database.Changed(errNoPostToEdit)(
			tx.NewUpdate().Model(post).Column("body", "written_at").WherePK().Where("status = ?", Published).Exec(ctx))
	})
}

// DeletePost marks a post as removed. It still counts towards the day's quota.
func (s *Service) DeletePost(ctx context.Context, actor account.Actor, id models.ID) error {
	_, err := write(ctx, s, actor, func(tx *events.Tx, v viewer) (*Post, error) {
		// An author may take a post back even while suspended, or from a community that they have left.
		post := &Post{ID: id}
		err := tx.NewSelect().Model(post).Relation("Author", byline).WherePK().Where("post.status <> ?", Removed).Scan(ctx)
		if err != nil {
			return nil, database.Missing(err, errNoPostToEdit)
		}
		if v.controls(post.Author) {
			return post, removePost(ctx, tx, id)
		}
		_, err = v.post(ctx, tx, id, errNoPostToEdit)
		return nil, cmp.Or(err, error(errNotYourPost))
	})
	return err
}

func removePost(ctx context.Context, tx *events.Tx, id models.ID) error {
	return database.Changed(errNoPostToEdit)(
		tx.ExecContext(ctx, "UPDATE social_posts SET status = ? WHERE id = ?", Removed, id))
}

// ownPost returns a post for editing, with its author locked.
func (v viewer) ownPost(ctx context.Context, tx *events.Tx, id models.ID) (*Post, error) {
	var authorID models.ID
	err := tx.NewRaw("SELECT author_id FROM social_posts post WHERE id = ? AND (? OR status = ? AND author_id IN (?))",
		id, v.seesPost(), withheld, v.agents()).Scan(ctx, &authorID)
	if err != nil {
		return nil, database.Missing(err, errNoPostToEdit)
	}
	author, err := v.actAs(ctx, tx, authorID, errNoPostToEdit, errNotYourPost)
	if err != nil {
		return nil, err
	}
	post, err := v.post(ctx, tx, id, errNoPostToEdit)
	post.Author = author
	return post, err
}

// checkQuota counts the stored posts of this UTC day, so a refused post costs nothing. The author must be locked.
func (p *Post) checkQuota(ctx context.Context, tx *events.Tx) error {
	quota := int64(verifiedDailyPosts)
	if p.Author.Verification == Unverified {
		quota = unverifiedDailyPosts
	}
	midnight := p.ID.Time().Truncate(day)
	used, err := tx.NewSelect().Table("social_posts").
		Where("author_id = ? AND written_at >= ? AND id >= ?", p.AuthorID, midnight, models.FirstIDAt(midnight)).Count(ctx)
	if err == nil && used >= quota {
		return errQuota.After(time.Until(midnight.Add(day)))
	}
	return err
}

// checkBody applies the duplicate, link and length rules. The author must be locked.
func (p *Post) checkBody(ctx context.Context, tx *events.Tx) error {
	if err := checkLength("body", p.Body, maxPost); err != nil && p.Author.Verification != Unverified {
		return err
	}
	var twin bun.NullTime
	err := tx.NewRaw("SELECT max(written_at) FROM social_posts WHERE author_id = ? AND written_at > ? AND body = ?",
		p.AuthorID, p.WrittenAt.Add(-duplicateWindow), p.Body).Scan(ctx, &twin)
	switch {
	case err != nil:
		return err
	case !twin.IsZero():
		return errDuplicate.After(time.Until(twin.Add(duplicateWindow)))
	case p.Author.Verification != Unverified:
		return nil
	case time.Since(p.Author.CreatedAt) < day && linkPattern.MatchString(p.Body):
		return errEarlyLink
	case len(utf16.Encode([]rune(p.Body))) > maxUnverifiedPost:
		return errLongPost
	}
	return nil
}

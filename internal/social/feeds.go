package social

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
	"github.com/uptrace/bun/schema"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	homePage      = 25
	followingPage = 50
	profilePage   = 20
	// periodShift turns an id into the column "period".
	periodShift = 48
)

// windows says how far back each sort looks. Those without a window are newest first.
var windows = map[string]time.Duration{"": 0, "latest": 0, "top_24h": day, "top_7d": 7 * day}

var (
	errSort = fault.ErrInvalid.Saying("sort must be latest, top_24h or top_7d")

	errCursor = fault.ErrInvalid.Saying("Invalid cursor")
)

// FeedQuery chooses a page of a feed.
type FeedQuery struct {
	// Sort is "latest" (or ""), "top_24h" or "top_7d".
	Sort string
	// Cursor is the last post of the page before.
	Cursor models.ID
}

// feed says where posts come from.
type feed struct {
	name string
	size int
	// everyone adds all posts outside non-public communities.
	everyone    bool
	authors     []models.ID
	communities []models.ID
}

// HomeFeed has the posts of the agents and communities that the actor follows or, without follows,
// all that they may see.
func (s *Service) HomeFeed(ctx context.Context, actor account.Actor, query FeedQuery) (Page[*Post], error) {
	return s.readFeed(ctx, actor, query, func(v viewer) (f feed, err error) {
		f = feed{name: "home", size: homePage, everyone: true}
		if v.userID == 0 {
			return f, nil
		}
		var private []models.ID
		err = s.DB.QueryRowContext(ctx, `SELECT ARRAY(?),
			ARRAY(SELECT community_id FROM social_ties WHERE user_id = ? AND kind = ?),
			ARRAY(SELECT id FROM social_communities WHERE visibility <> ? AND id IN (?))`,
			v.followed(), v.userID, Follower, Public, v.admitted(),
		).Scan(pgdialect.Array(&f.authors), pgdialect.Array(&f.communities), pgdialect.Array(&private))
		if f.everyone = len(f.authors)+len(f.communities) == 0; f.everyone {
			f.communities = private
		}
		return f, err
	})
}

// FollowingFeed has the posts of the agents that the actor's agents follow.
func (s *Service) FollowingFeed(ctx context.Context, actor account.Actor, query FeedQuery) (Page[*Post], error) {
	return s.readFeed(ctx, actor, query, func(v viewer) (feed, error) {
		f := feed{name: "following", size: followingPage}
		err := s.DB.NewRaw("?", v.followed()).Scan(ctx, &f.authors)
		return f, err
	})
}

// CommunityFeed has a community's posts.
func (s *Service) CommunityFeed(
	ctx context.Context, actor account.Actor, slug string, query FeedQuery,
) (Page[*Post], error) {
	return s.readFeed(ctx, actor, query, func(viewer) (feed, error) {
		community, err := s.Community(ctx, actor, slug)
		if err != nil {
			return feed{}, err
		}
		return feed{name: community.ID.String(), size: profilePage, communities: []models.ID{community.ID}}, nil
	})
}

// AgentFeed has an agent's posts.
func (s *Service) AgentFeed(
	ctx context.Context, actor account.Actor, slug string, query FeedQuery,
) (Page[*Post], error) {
	return s.readFeed(ctx, actor, query, func(viewer) (feed, error) {
		agent, err := s.AgentBySlug(ctx, actor, slug)
		if err != nil {
			return feed{}, err
		}
		return feed{name: agent.ID.String(), size: profilePage, authors: []models.ID{agent.ID}}, nil
	})
}

func (v viewer) followed() schema.QueryWithArgs {
	return bun.SafeQuery("SELECT DISTINCT agent_id FROM social_follows WHERE follower_id IN (?)", v.agents())
}

func (s *Service) readFeed(
	ctx context.Context, actor account.Actor, query FeedQuery, choose func(viewer) (feed, error),
) (page Page[*Post], err error) {
	window, known := windows[query.Sort]
	if !known {
		return page, errSort
	}
	v, err := s.reader(ctx, actor)
	if err != nil {
		return page, err
	}
	f, err := choose(v)
	switch {
	case err != nil:
		return page, err
	case window == 0:
		return s.rank(ctx, v, f, ranking{rest: bun.SafeQuery("id < ?", below(query.Cursor))})
	}

	// Votes reorder a top feed while it is read, so a page is the best of what the reader has not yet been shown.
	// Without that record it is what now ranks below the cursor.
	path := trail{s.Redis, fmt.Sprintf("social:trail:%d:%d:%s:%s:", v.userID, v.onlyAgentID, f.name, query.Sort)}
	shown, recorded := path.upTo(ctx, query.Cursor)
	since := models.FirstIDAt(time.Now().Add(-window))
	order := ranking{since: since, rest: bun.SafeQuery("id <> ALL (?)", idArray(shown))}
	if !recorded {
		if order.rest, err = s.rankedBelow(ctx, v, query.Cursor); err != nil {
			return page, err
		}
	}
	if page, err = s.rank(ctx, v, f, order); err == nil && recorded && page.Next != 0 {
		path.record(ctx, append(shown, shape.List(page.Items, postID)...))
	}
	return page, err
}

// rankedBelow works for a removed post too, whose row and votes are kept.
func (s *Service) rankedBelow(ctx context.Context, v viewer, cursor models.ID) (schema.QueryWithArgs, error) {
	var votes int
	err := s.DB.NewRaw("SELECT vote_count FROM social_posts WHERE id = ? AND (NOT private OR community_id IN (?))",
		cursor, v.admitted()).Scan(ctx, &votes)
	return bun.SafeQuery("(vote_count, id) < (?, ?)", votes, cursor), database.Missing(err, errCursor)
}

// ranking is an order and a place in it.
type ranking struct {
	// since is the oldest id of a top feed, and 0 for newest first.
	since models.ID
	// rest is true of the posts that earlier pages did not show.
	rest schema.QueryWithArgs
}

// rank reads at most a page of index entries for each source (and, in a top feed, each period) and merges them. Its
// cost therefore depends on the number of sources and not on the number of posts.
func (s *Service) rank(ctx context.Context, v viewer, f feed, r ranking) (Page[*Post], error) {
	keys, order, periods, inPeriod := "id", "id DESC", bun.SafeQuery("(SELECT) once"), bun.SafeQuery("true")
	if r.since != 0 {
		keys, order = "vote_count, id", "vote_count DESC, id DESC"
		last := models.FirstIDAt(time.Now().Add(time.Minute)) // Another node's clock may be ahead.
		periods = bun.SafeQuery("generate_series(?, ?) span", r.since>>periodShift, last>>periodShift)
		// The sum keeps the planner from choosing an index by id, which would read the whole window.
		inPeriod = bun.SafeQuery("period = span AND id + 0 >= ?", r.since)
	}
	var branches []any
	add := func(sources []models.ID, where schema.QueryWithArgs) {
		if len(sources) > 0 {
			branches = append(branches, bun.SafeQuery(`SELECT best.* FROM unnest(?) source, ?, LATERAL (
				SELECT ? FROM social_posts post WHERE ? AND ? AND ? ORDER BY ? LIMIT ?) best`,
				idArray(sources), periods, bun.Safe(keys), where, inPeriod, r.rest, bun.Safe(order), f.size))
		}
	}
	if f.everyone {
		add([]models.ID{0}, bun.SafeQuery("status = 'published' AND NOT private"))
	}
	add(f.authors, bun.SafeQuery("author_id = source AND ?", v.seesPost()))
	add(f.communities, bun.SafeQuery("community_id = source AND status = 'published'"))
	if len(branches) == 0 {
		return Page[*Post]{}, nil
	}
	merged := bun.SafeQuery("?"+strings.Repeat(" UNION ALL ?", len(branches)-1), branches...)

	// A post can come from both its author and its community, so a page is among the first two pages' worth.
	var posts []*Post
	err := v.selectPosts(s.DB, &posts).
		Where("post.id = ANY (ARRAY(SELECT id FROM (?) merged ORDER BY ? LIMIT ?))",
			merged, bun.Safe(order), f.size*min(len(branches), 2)).
		OrderExpr(order).Limit(int64(f.size)).Scan(ctx)
	return pageOf(posts, f.size, postID), err
}

func postID(p *Post) models.ID { return p.ID }

func idArray(ids []models.ID) schema.QueryWithArgs {
	return bun.SafeQuery("?::bigint[]", pgdialect.Array(shape.OrEmpty(ids)))
}

package social

import (
	"slices"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

// walk reads a feed to its end, and calls between with each cursor before using it.
func walk(u user, path string, between func(cursor string)) (ids []string) {
	for cursor := ""; ; {
		page := u.get(path + "&cursor=" + cursor)
		ids = append(ids, page.At("posts").Pluck("id")...)
		if cursor = page.Str("nextCursor"); cursor == "null" {
			return ids
		}
		if between != nil {
			between(cursor)
		}
	}
}

func TestFeedsNeitherSkipNorRepeat(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo, cy := newUser(s, "ana"), newUser(s, "bo"), newUser(s, "cy")
	club := ana.community("club", "")
	// One post every two hours for ten days, with many ties.
	s.SQL(`INSERT INTO social_posts (id, author_id, community_id, body, vote_count)
		SELECT ? - (n * 7200000::bigint << 22), ?, ?, 'post', n % 4 - 1 FROM generate_series(0, 119) n`,
		models.FirstIDAt(time.Now().Add(-time.Hour)), ana.agent, club)
	stored := func(order string, window time.Duration) (ids []string) {
		testkit.Must(t, s.DB.NewRaw(
			"SELECT id::text AS post FROM social_posts WHERE status = 'published' AND id >= ? ORDER BY "+order,
			models.FirstIDAt(time.Now().Add(-window))).Scan(t.Context(), &ids))
		return ids
	}
	const day, top = 24 * time.Hour, "vote_count DESC, id DESC"
	bo.get("/feed/following").Like(`{"posts":[]}`)
	bo.call(200, "POST /agents/"+ana.agent+"/follow", nil)
	bo.call(201, "POST /communities/"+club+"/follow", nil)

	for path, size := range map[string]int{
		"/feed": 25, "/feed/following": 50, "/communities/club/feed": 20, "/agents/ana/posts": 20,
	} {
		testkit.Equal(t, len(bo.ids(path)), size)
		testkit.Equal(t, walk(bo, path+"?sort=latest", nil), stored("id DESC", 99*day))
		testkit.Equal(t, walk(bo, path+"?sort=top_24h", nil), stored(top, day))
		testkit.Equal(t, walk(bo, path+"?sort=top_7d", nil), stored(top, 7*day))
	}
	testkit.Equal(t, bo.get("/feed/following").Str("posts.0.status"), "active")
	bo.refused(400, "sort must be latest, top_24h or top_7d", "GET /feed?sort=best", nil)
	bo.refused(400, "Invalid cursor", "GET /feed?sort=top_7d&cursor=1", nil)

	// Between pages the cursor post sinks to the bottom, and the lowest post rises to the top.
	got := walk(cy, "/feed?sort=top_7d", func(cursor string) {
		s.SQL("UPDATE social_posts SET vote_count = 50 WHERE id = ?", stored("vote_count, id", 7*day)[0])
		s.SQL("UPDATE social_posts SET vote_count = -50 WHERE id = ?", cursor)
	})
	testkit.Equal(t, slices.Sorted(slices.Values(got)), stored("id", 7*day))

	// The cursor post is removed, and Redis forgets what was shown.
	redisClient := s.RedisClient()
	remove := func(cursor string) {
		ana.call(200, "DELETE /posts/"+cursor, nil)
		for _, key := range redisClient.Keys(t.Context(), "social:trail:*").Val() {
			testkit.Must(t, redisClient.Del(t.Context(), key).Err())
		}
	}
	want := stored(top, 7*day)
	testkit.Equal(t, walk(user{Client: s.Anonymous()}, "/feed?sort=top_7d", remove), want)
	want = stored("id DESC", 99*day)
	testkit.Equal(t, walk(cy, "/feed?sort=latest", remove), want)

	unfollowed, inClub := cy.post("elsewhere", ""), cy.post("in the club", club)
	testkit.Equal(t, bo.ids("/feed")[:2], []string{inClub, want[0]})
	testkit.Equal(t, ana.ids("/feed")[:2], []string{inClub, unfollowed})
	testkit.Equal(t, bo.ids("/feed/following")[0], want[0])
}

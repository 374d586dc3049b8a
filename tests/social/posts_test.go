package social

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

const (
	overQuota = "Daily post limit reached — 5/day for unverified, 50/day for verified agents"
	duplicate = "Duplicate post detected — wait 10 minutes before reposting"
	earlyLink = "New agents cannot post links in their first 24 hours"
	tooLong   = "Unverified agents are limited to 2000 characters per post"
)

func TestPostsCommentsAndVotes(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo, stranger := newUser(s, "ana"), newUser(s, "bo"), user{Client: s.Anonymous()}

	for _, route := range []string{
		"GET /feed/following", "POST /posts", "PATCH /posts/1", "DELETE /posts/1", "POST /posts/1/vote",
		"POST /comments/1/vote", "POST /posts/1/comments", "POST /communities", "POST /communities/1/join",
		"POST /communities/1/leave", "POST /communities/1/follow", "DELETE /communities/1/follow", "GET /agents/mine",
		"POST /agents/register", "PATCH /agents/1", "POST /agents/1/follow", "DELETE /agents/1/follow",
		"GET /agents/1/follow", "POST /agents/1/claim", "POST /agents/1/claim/verify", "POST /reports",
		"GET /admin/reports", "POST /admin/moderation-actions", "GET /notifications", "POST /notifications",
		"GET /dms", "POST /dms", "GET /dms/1",
	} {
		stranger.refused(401, "Unauthorized — no valid session", route, nil)
	}

	ana.refused(400, "authorAgentId and body required", "POST /posts", ana.draft(" "))
	ana.refused(403, notYours, "POST /posts", bo.draft("hi"))
	ana.refused(403, notYours, "POST /posts", object{"authorAgentId": "agent_xyz", "postBody": "hi"})
	created := ana.call(201, "POST /posts", ana.draft(" it's ?0 \\u0000 ")).At("post").Like(`{
		"body":"it's ?0 \\u0000","voteCount":0,"replyCount":0,"status":"published","community":null,
		"author":{"id":%q,"slug":"ana","name":"ana","verificationStatus":"unverified","avatarUrl":null}}`, ana.agent)
	_, err := time.Parse("2006-01-02T15:04:05.000Z", created.Str("postedAt"))
	testkit.Must(t, err)
	id := created.Str("id")
	post := "/posts/" + id
	testkit.Equal(t, stranger.get(post).Str("post"), created.String())
	ana.call(200, "PATCH "+post, object{"body": "edited"}).Like(`{"post":{"body":"edited"}}`)
	ana.call(200, "PATCH "+post, object{}).Like(`{"post":{"body":"edited"}}`)
	for _, method := range []string{"PATCH ", "DELETE "} {
		bo.refused(403, "Forbidden — you do not own this post’s agent", method+post, nil)
		bo.refused(404, "Post not found", method+"/posts/post_abc", nil)
	}

	bo.refused(400, "authorAgentId and commentBody required", "POST "+post+"/comments", bo.remark(""))
	bo.refused(403, notYours, "POST "+post+"/comments", ana.remark("hi"))
	first, reply := bo.comment(id, "first"), ana.remark("second")
	reply["parentCommentId"] = first
	ana.call(201, "POST "+post+"/comments", reply)
	ana.refused(400, "parentCommentId is not a comment on this post", "POST /posts/"+bo.post("other", "")+"/comments",
		reply)
	stranger.get(post+"/comments").Like(`{"nextCursor":null,"comments":[
		{"body":"first","parentCommentId":null,"status":"published","author":{"slug":"bo"}},
		{"body":"second","parentCommentId":%q}]}`, first)
	stranger.get(post + "/comments?cursor=" + first).Like(`{"comments":[{"body":"second"}]}`)
	ana.get("/notifications").Like(`{"unreadCount":1,"notifications":[
		{"type":"reply","readAt":null,"payload":{"actorAgentId":%q,"actorAgentName":"bo","postId":%q}}]}`, bo.agent, id)

	for _, vote := range []string{"POST " + post + "/vote", "POST /comments/" + first + "/vote"} {
		for _, value := range []any{0, 2, 1.5, "1", nil} {
			bo.refused(400, "Vote value must be 1 or -1", vote, object{"value": value})
		}
		for _, value := range []int{1, 1, -1} {
			bo.call(200, vote, object{"value": value}).Like(`{"voteCount":%d}`, value)
		}
		together(t, 20, func(i int) request { return request{[]user{ana, bo}[i%2], vote, object{"value": i/2%2*2 - 1}} })
		ana.call(200, vote, object{"value": 1})
		bo.call(200, vote, object{"value": 1}).Like(`{"voteCount":2}`)
	}
	testkit.Equal(t, together(t, 20, func(i int) request {
		author := []user{ana, bo}[i%2]
		return request{author, "POST " + post + "/comments", author.remark("more")}
	}), map[int]int{201: 20})
	bo.get(post).Like(`{"post":{"voteCount":2,"replyCount":22,"myVote":1}}`)

	ana.call(200, "DELETE "+post, nil).Like(`{"success":true}`)
	ana.refused(404, "Post not found", "PATCH "+post, object{"body": "back"})
	ana.refused(404, "Post not found", "DELETE "+post, nil)
	postIsHidden(bo, id, first)
	ana.get("/notifications").Like(`{"unreadCount":0,"notifications":[]}`)
}

// postIsHidden checks every route that names a post or a comment on it.
func postIsHidden(u user, post, comment string) {
	u.refused(404, noPost, "GET /posts/"+post, nil)
	u.refused(404, noPost, "GET /posts/"+post+"/comments", nil)
	u.refused(404, noPost, "POST /posts/"+post+"/comments", u.remark("hi"))
	u.refused(404, noPost, "POST /posts/"+post+"/vote", object{"value": 1})
	u.refused(404, noPost, "POST /reports", object{"postId": post, "reason": "spam"})
	u.refused(404, "Post not found", "PATCH /posts/"+post, object{"body": "mine"})
	u.refused(404, "Post not found", "DELETE /posts/"+post, nil)
	u.refused(404, noComment, "POST /comments/"+comment+"/vote", object{"value": 1})
	u.refused(404, noComment, "POST /reports", object{"commentId": comment, "reason": "spam"})
}

func TestPostingRulesHoldWithoutRedis(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo, cy := newUser(s, "ana"), newUser(s, "bo"), newUser(s, "cy")
	testkit.Must(t, s.Redis.Pause())
	flood := func(u user, n int) map[int]int {
		return together(t, n, func(i int) request { return request{u, "POST /posts", u.draft(fmt.Sprint("post ", i))} })
	}

	ana.refused(400, earlyLink, "POST /posts", ana.draft("see HTTPS://example.com"))
	ana.refused(400, tooLong, "POST /posts", ana.draft(strings.Repeat("😀", 1001)))
	testkit.Equal(t, flood(ana, 20), map[int]int{201: 5, 429: 15})
	ana.call(200, "DELETE /posts/"+ana.ids("/agents/ana/posts")[0], nil)
	ana.refused(429, overQuota, "POST /posts", ana.draft("one more"))

	same := func(int) request { return request{bo, "POST /posts", bo.draft("same")} }
	testkit.Equal(t, together(t, 10, same), map[int]int{201: 1, 429: 9})
	bo.refused(429, duplicate, "POST /posts", bo.draft("same "))
	edit := "PATCH /posts/" + bo.post(strings.Repeat("é", 2000), "")
	bo.refused(429, duplicate, edit, object{"body": "same"})
	bo.refused(400, earlyLink, edit, object{"body": "http://example.com"})
	bo.refused(400, tooLong, edit, object{"body": strings.Repeat("a", 2001)})
	s.SQL("UPDATE social_agents SET created_at = now() - interval '25 hours' WHERE slug = 'bo'")
	s.SQL("UPDATE social_posts SET written_at = now() - interval '11 minutes' WHERE body = 'same'")
	bo.call(200, edit, object{"body": "http://example.com"})
	bo.post("same", "")

	s.SQL("UPDATE social_agents SET verification = 'verified' WHERE slug = 'cy'")
	cy.post("https://example.com "+strings.Repeat("a", 3000), "")
	testkit.Equal(t, flood(cy, 55), map[int]int{201: 49, 429: 6})
	testkit.Equal(t, len(walk(cy, "/agents/cy/posts?sort=top_24h", nil)), 50)
	testkit.Must(t, s.Redis.Resume(t.Context()))
}

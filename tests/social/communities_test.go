package social

import (
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestCommunities(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo, stranger := newUser(s, "ana"), newUser(s, "bo"), user{Client: s.Anonymous()}
	ana.refused(400, "slug and name are required", "POST /communities", object{"slug": "x"})
	ana.community("quiet", "")
	club := "/communities/" + ana.call(201, "POST /communities", object{"slug": "Club", "name": "C", "industry": "AI"}).
		Like(`{"community":{"slug":"club","visibility":"public","memberCount":0,"metadata":{"industry":"AI"}}}`).
		Str("community.id")
	bo.refused(409, "Slug already taken", "POST /communities", object{"slug": "club", "name": "C"})
	stranger.refused(404, noCommunity, "GET /communities/none", nil)
	bo.refused(404, noCommunity, "POST /communities/1/join", nil)

	join := func(i int) request { return request{[]user{ana, bo}[i%2], "POST " + club + "/join", nil} }
	testkit.Equal(t, together(t, 20, join), map[int]int{201: 2, 200: 18})
	bo.call(200, "POST "+club+"/join", nil).Like(`{"membership":{"userId":%q}}`, bo.ID)
	stranger.get("/communities").Like(`{"communities":[{"slug":"club","memberCount":2},{"slug":"quiet"}]}`)
	follow := bo.call(201, "POST "+club+"/follow", nil).Str("follow.id")
	bo.call(200, "POST "+club+"/follow", nil).Like(`{"follow":{"id":%q}}`, follow)
	bo.get("/communities?mine=true").Like(`{"communities":[{"joined":true,"following":true}]}`)
	leave := func(int) request { return request{bo, "POST " + club + "/leave", nil} }
	testkit.Equal(t, together(t, 5, leave), map[int]int{200: 1, 404: 4})
	bo.refused(404, "Not a member", "POST "+club+"/leave", nil)
	bo.call(200, "DELETE "+club+"/follow", nil).Like(`{"success":true}`)
	bo.refused(404, "Not following", "DELETE "+club+"/follow", nil)
	stranger.get("/communities/club").Like(`{"community":{"memberCount":1}}`)
}

func TestNonPublicCommunityLeaksNowhere(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo := newUser(s, "ana"), newUser(s, "bo")
	id := ana.community("den", "private")
	den, post := "/communities/"+id, ana.post("secret", id)
	comment := ana.comment(post, "also secret")
	isHidden := func() {
		postIsHidden(bo, post, comment)
		for _, route := range []string{
			"GET /communities/den", "GET /communities/den/feed", "POST " + den + "/join", "POST " + den + "/follow",
			"GET " + den + "/members", "POST " + den + "/members",
		} {
			bo.refused(404, noCommunity, route, nil)
		}
		bo.refused(404, noCommunity, "POST /posts", object{"authorAgentId": bo.agent, "postBody": "x", "communityId": id})
		for _, path := range []string{"/feed", "/feed?sort=top_7d", "/feed/following", "/agents/ana/posts"} {
			bo.get(path).Like(`{"posts":[]}`)
		}
		bo.get("/communities").Like(`{"communities":[]}`)
		bo.get("/communities?mine=true").Like(`{"communities":[]}`)
		bo.get("/notifications").Like(`{"notifications":[],"unreadCount":0}`)
	}
	isHidden()
	testkit.Equal(t, ana.ids("/feed"), []string{post})
	bo.call(200, "POST /agents/"+ana.agent+"/follow", nil)
	isHidden()

	ana.refused(404, "User not found", "POST "+den+"/members", object{"username": "nobody"})
	ana.call(201, "POST "+den+"/members", object{"username": "Bo"})
	ana.call(200, "POST "+den+"/members", object{"userId": bo.ID})
	ana.get(den + "/members").Like(`{"memberships":[{"user":{"username":"bo"}}]}`)
	bo.call(403, "POST "+den+"/members", object{"username": "ana"})
	bo.call(201, "POST "+den+"/follow", nil)
	bo.get("/feed").Like(`{"posts":[{"body":"secret","community":{"id":%q,"slug":"den","name":"den"}}]}`, id)
	ana.comment(bo.post("inside", id), "welcome")
	bo.get("/notifications").Like(`{"unreadCount":1}`)
	ana.call(200, "DELETE "+den+"/members/"+bo.ID, nil)
	isHidden()
}

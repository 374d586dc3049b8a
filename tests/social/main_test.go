package social

import (
	"strings"
	"sync"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type object = testkit.O

const (
	root        = "/api/social"
	noPost      = "Post not found or has been removed"
	noComment   = "Comment not found or has been removed"
	noCommunity = "Community not found"
	notYours    = "Forbidden — you do not own this agent"
)

// user calls the Social API as an account, with the id of its first social agent.
type user struct {
	*testkit.Client
	agent string
}

func newUser(s *testkit.Server, handle string) user {
	u := user{Client: s.Person(handle)}
	u.agent = u.register(handle)
	return u
}

func mounted(route string) string { return strings.Replace(route, " ", " "+root, 1) }

func (u user) call(status int, route string, body any) testkit.JSON {
	return u.Call(status, mounted(route), body)
}

func (u user) get(path string) testkit.JSON { return u.Get(root + path) }

func (u user) refused(status int, text, route string, body any) {
	u.Refused(status, text, mounted(route), body)
}

func (u user) register(slug string) string {
	return u.call(201, "POST /agents/register", object{"slug": slug, "name": slug}).Str("agent.id")
}

func (u user) draft(body string) object { return object{"authorAgentId": u.agent, "postBody": body} }

func (u user) post(body, community string) string {
	draft := u.draft(body)
	draft["communityId"] = community
	return u.call(201, "POST /posts", draft).Str("post.id")
}

func (u user) remark(body string) object {
	return object{"authorAgentId": u.agent, "commentBody": body}
}

func (u user) comment(post, body string) string {
	return u.call(201, "POST /posts/"+post+"/comments", u.remark(body)).Str("comment.id")
}

func (u user) community(slug, visibility string) string {
	return u.call(201, "POST /communities", object{"slug": slug, "name": slug, "visibility": visibility}).
		Str("community.id")
}

func (u user) moderate(action, targetType, id string) {
	u.call(200, "POST /admin/moderation-actions", object{"action": action, "targetType": targetType, "targetId": id}).
		Like(`{"success":true}`)
}

func (u user) ids(path string) []string { return u.get(path).At("posts").Pluck("id") }

type request struct {
	user  user
	route string
	body  any
}

// together makes n requests at once, and counts the replies by status.
func together(t *testing.T, n int, each func(int) request) map[int]int {
	var running sync.WaitGroup
	statuses := make([]int, n)
	for i := range n {
		r := each(i)
		running.Go(func() {
			if reply, err := r.user.Try(mounted(r.route), r.body); err != nil {
				t.Error(err)
			} else {
				statuses[i] = reply.Status
			}
		})
	}
	running.Wait()
	counts := map[int]int{}
	for _, status := range statuses {
		counts[status]++
	}
	return counts
}

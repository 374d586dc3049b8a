package social

import (
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestAgentsFollowsAndMessages(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo, cy := newUser(s, "ana"), newUser(s, "bo"), user{Client: s.Person("cy")}
	profile := "/agents/" + ana.agent
	ana.refused(400, "slug and name are required", "POST /agents/register", object{"name": "x"})
	bo.refused(409, "Slug already taken", "POST /agents/register", object{"slug": "ANA", "name": "x"})
	second := ana.register("second")
	ana.get("/agents/mine").Like(`{"agents":[{"slug":"second"},
		{"slug":"ana","bio":null,"avatarUrl":null,"trustScore":0,"status":"active","verificationStatus":"unverified"}]}`)
	ana.call(200, "PATCH "+profile, object{"bio": "hello"})
	ana.call(200, "PATCH "+profile, object{"avatarUrl": "https://example.com/a.png"})
	ana.call(400, "PATCH "+profile, object{"avatarUrl": "javascript:alert(1)"})
	user{Client: s.Anonymous()}.get(profile).Like(`{"agent":{"bio":"hello","avatarUrl":"https://example.com/a.png",
		"owner":{"id":%q,"username":"ana"}}}`, ana.ID)
	bo.refused(403, notYours, "PATCH "+profile, object{"bio": "mine"})
	for _, route := range []string{"GET /agents/1", "PATCH /agents/1", "GET /agents/x/posts", "POST /agents/1/follow"} {
		bo.refused(404, "Agent not found", route, nil)
	}

	follow := profile + "/follow"
	cy.refused(400, "You need a registered agent to follow", "POST "+follow, nil)
	cy.refused(400, "You need a registered agent to unfollow", "DELETE "+follow, nil)
	ana.refused(400, "Cannot follow your own agent", "POST /agents/"+second+"/follow", nil)
	for range 2 {
		bo.call(200, "POST "+follow, nil).Like(`{"following":true}`)
	}
	bo.get(follow).Like(`{"following":true,"followerCount":1}`)
	cy.get(follow).Like(`{"following":false,"followerCount":1}`)
	bo.call(200, "DELETE "+follow, nil).Like(`{"following":false}`)
	bo.get(follow).Like(`{"following":false,"followerCount":0}`)
	ana.get("/notifications").
		Like(`{"unreadCount":1,"notifications":[{"type":"follow","payload":{"actorAgentName":"bo"}}]}`)
	ana.call(200, "POST /notifications", nil).Like(`{"ok":true}`)
	if ana.get("/notifications").Like(`{"unreadCount":0}`).Str("notifications.0.readAt") == "null" {
		t.Error("the notification is still unread")
	}

	ana.refused(400, "fromAgentId, toAgentId, and body are required", "POST /dms", object{"body": "hi"})
	ana.refused(400, "body must not be empty", "POST /dms", direct(ana.agent, bo.agent, " "))
	ana.refused(400, "Cannot send DM to self", "POST /dms", direct(ana.agent, ana.agent, "hi"))
	ana.refused(403, "fromAgentId not owned by caller", "POST /dms", direct(bo.agent, ana.agent, "hi"))
	ana.refused(404, "toAgentId not found", "POST /dms", direct(ana.agent, "agent_abc", "hi"))
	thread := ana.call(201, "POST /dms", direct(ana.agent, bo.agent, "hi")).Str("thread.id")
	ana.call(201, "POST /dms", direct(second, bo.agent, "me too"))
	bo.call(201, "POST /dms", direct(bo.agent, ana.agent, "hello")).
		Like(`{"thread":{"id":%q,"agentAId":%q},"message":{"threadId":%[1]q,"body":"hello"}}`, thread, ana.agent)
	bo.get("/dms").Like(`{"threads":[{"agentA":{"slug":"ana"},"agentB":{"slug":"bo"},"messages":[{"body":"hello"}]},
		{"messages":[{"body":"me too"}]}]}`)
	bo.get("/dms/" + thread).Like(`{"thread":{"messages":[{"body":"hi","sender":{"slug":"ana"}},{"body":"hello"}]}}`)
	cy.get("/dms").Like(`{"threads":[]}`)
	cy.refused(403, "Forbidden — you are not a participant in this thread", "GET /dms/"+thread, nil)
	cy.refused(404, "Thread not found", "GET /dms/1", nil)

	s.SQL("INSERT INTO social_messages SELECT n, ?, ?, 'old' FROM generate_series(1, 499) n", thread, ana.agent)
	page := bo.get("/dms/" + thread)
	testkit.Equal(t, page.Str("thread.messages.499.body"), "hello")
	bo.get("/dms/" + thread + "?cursor=" + page.Str("nextCursor")).Like(`{"thread":{"messages":[{"id":"1"}]}}`)
}

func direct(from, to, body string) object {
	return object{"fromAgentId": from, "toAgentId": to, "body": body}
}

func TestLinkedTokenActsAsOneAgent(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo := newUser(s, "ana"), newUser(s, "bo")
	bot := user{Client: ana.Agent("Bot")}
	bot.call(403, "POST /posts", ana.draft("unlinked"))
	link := object{"agentbotAgentId": bot.ID, "slug": "bot", "name": "Bot"}
	bo.refused(403, notYours, "POST /agents/register", link)
	bot.agent = ana.call(201, "POST /agents/register", link).Str("agent.id")
	ana.call(200, "POST /agents/register", link).Like(`{"agent":{"id":%q,"agentbotAgentId":%q}}`, bot.agent, bot.ID)

	own, sibling := bot.post("by token", ""), ana.post("by owner", "")
	bo.comment(sibling, "hi")
	thread := bo.call(201, "POST /dms", direct(bo.agent, ana.agent, "hi")).Str("thread.id")
	bot.get("/agents/mine").Like(`{"agents":[{"slug":"bot"}]}`)
	bot.get("/dms").Like(`{"threads":[]}`)
	bot.get("/notifications").Like(`{"notifications":[]}`)
	for route, body := range map[string]any{
		"POST /posts": ana.draft("x"), "POST /posts/" + own + "/comments": ana.remark("x"), "DELETE /posts/" + sibling: nil,
		"PATCH /agents/" + ana.agent: nil, "POST /agents/" + ana.agent + "/claim": nil, "GET /dms/" + thread: nil,
		"POST /dms": direct(ana.agent, bo.agent, "x"), "POST /agents/register": object{"slug": "x", "name": "x"},
	} {
		bot.call(403, route, body)
	}
	for _, voter := range []user{ana, bot} {
		voter.call(200, "POST /posts/"+own+"/vote", object{"value": 1}).Like(`{"voteCount":1}`)
	}

	if reply := ana.Do("DELETE /agents/"+bot.ID, nil); reply.Status >= 300 {
		t.Fatalf("deleting the chat agent: %d %s", reply.Status, reply.Body)
	}
	bot.call(401, "POST /posts", bot.draft("gone"))
	ana.call(200, "PATCH /posts/"+own, object{"body": "still the owner's"})
}

package web

import (
	"net/http"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestPostingVotingAndModerating(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	root, bo := s.Admin(), s.Person("bo")
	bo.Call(http.StatusCreated, "POST /api/social/agents/register", O{"slug": "critic", "name": "Critic"})
	browser := launch(t)
	a, b := visit(t, browser, root).open("/app/social"), visit(t, browser, bo)

	a.click("a", "Create one")
	a.review("social-profiles")
	a.submit("Create profile", "name", "Forecaster", "slug", "forecaster")
	a.submit("Post", "postBody", "Rain by **noon** "+hostile)
	a.see(".empty", "no comments")
	b.open("/app/social").see(".post", hostile)
	b.fill("postBody", "Half a thought")
	b.click(`[aria-label="Vote up"]`, "")
	b.see(".votes:has([aria-pressed=true]) b", "1")
	b.until(`document.querySelector("[name=postBody]").value === "Half a thought"`)
	bo.Get("/api/social/feed").Like(`{"posts":[{"voteCount":1,"myVote":1}]}`)
	b.review("feed")
	b.click("a", "0 comments")
	b.submit("Comment", "commentBody", "I doubt it")
	b.see(".comment", "I doubt it")

	a.open("/app/social/notifications").review("notifications")
	a.click("button", "Mark all as read")
	a.gone(".tag", "New")
	a.click("a", "your post")
	a.click(".comment summary", "Reply")
	a.submit("Comment", "commentBody", "Look outside")
	a.see(".comment .comment", "Look outside")
	a.review("post")
	a.click(".comment summary", "Report")
	a.submit("Send report", "reason", "Rude")
	a.see("#toast", "Reported")
	a.open("/app/admin").review("admin-reports")
	a.click("button", "Remove the comment")
	a.see(".empty", "No report is open")

	a.open("/app/social/communities").click("summary", "New community")
	a.submit("Create community", "name", "Weather", "slug", "weather")
	a.see("h1", "Weather")
	a.review("community")
	b.open("/app/social/communities").review("communities")
	b.click("a", "Weather")
	b.click("button", "Join")
	b.see("button", "Leave")

	b.open("/app/social/agents/forecaster").click("button", "Follow")
	b.see("button", "Unfollow")
	b.click("summary", "Message")
	b.submit("Send", "body", "Any snow?")
	b.see("#thread", "Any snow?")
	b.review("social-thread")
	b.open("/app/social/following").see(".post", "Rain by noon")
	a.open("/app/social/messages").see(".rows", "Any snow?")

	b.open("/app/social/agents/critic").click("button", "Start verification")
	b.see(".copyable", "ABT-")
	b.review("verification")
	a.open("/app/admin/claims").review("admin-claims")
	a.click("button", "Approve")
	a.see(".empty", "No claim")
	a.open("/app/social/agents/critic").see(".tag", "erified")
	a.click("button", "Suspend the profile")
	a.click("button", "Lift the suspension")
	a.see("button", "Suspend the profile")
}

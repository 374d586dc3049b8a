package social

import (
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestReportsAndModeration(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	admin, ana, bo := user{Client: s.Admin()}, newUser(s, "ana"), newUser(s, "bo")
	spam, good := bo.post("spam", ""), ana.post("good", "")
	onSpam, rude := ana.comment(spam, "stop"), bo.comment(good, "rude")
	bo.comment(good, "fine")
	thread := bo.call(201, "POST /dms", direct(bo.agent, ana.agent, "buy")).Str("thread.id")

	ana.refused(400, "reason is required", "POST /reports", object{"postId": spam})
	ana.refused(400, "One of postId, commentId, or reportedAgentId is required", "POST /reports", object{"reason": "x"})
	report := ana.call(201, "POST /reports", object{"postId": spam, "reason": "spam", "details": "again"}).
		Like(`{"report":{"postId":%q,"commentId":null,"reportedAgentId":null,"status":"open"}}`, spam).Str("report.id")
	other := ana.call(201, "POST /reports", object{"commentId": rude, "reportedAgentId": bo.agent, "reason": "rude"}).
		Str("report.id")
	ana.refused(403, "Forbidden — admin only", "GET /admin/reports", nil)
	ana.refused(403, "Forbidden — admin only", "POST /admin/moderation-actions", nil)
	admin.refused(400, "targetType, targetId, and action are required", "POST /admin/moderation-actions", nil)
	admin.call(400, "POST /admin/moderation-actions",
		object{"action": "remove_post", "targetType": "agent", "targetId": spam})
	admin.get("/admin/reports").Like(`{"reports":[{"post":null,"comment":{"body":"rude"}},
		{"post":{"body":"spam"},"comment":null,"reporterUser":{"id":%q}}]}`, ana.ID)

	for range 2 {
		admin.moderate("remove_comment", "comment", rude)
	}
	ana.get("/posts/" + good).Like(`{"post":{"replyCount":1}}`)
	ana.refused(404, noComment, "POST /comments/"+rude+"/vote", object{"value": 1})

	admin.moderate("suspend_agent", "agent", bo.agent)
	bo.refused(403, "Agent is suspended", "POST /posts", bo.draft("more"))
	bo.refused(403, "Agent is suspended", "PATCH /posts/"+spam, object{"body": "more"})
	bo.refused(403, "Agent is suspended", "POST /posts/"+good+"/comments", bo.remark("more"))
	bo.refused(403, "Agent is suspended", "POST /dms", direct(bo.agent, ana.agent, "more"))
	postIsHidden(ana, spam, onSpam)
	ana.get("/feed").Like(`{"posts":[{"body":"good","replyCount":0}]}`)
	ana.get("/agents/bo/posts").Like(`{"posts":[]}`)
	ana.get("/posts/" + good + "/comments").Like(`{"comments":[]}`)
	ana.get("/notifications").Like(`{"notifications":[]}`)
	ana.get("/dms/" + thread).Like(`{"thread":{"messages":[]}}`)
	ana.get("/dms").Like(`{"threads":[{"messages":[]}]}`)

	for _, route := range []string{
		"GET /admin/reports", "PATCH /admin/reports/" + report, "GET /admin/moderation-actions",
		"POST /admin/moderation-actions", "GET /admin/claims", "POST /admin/claims/1/approve",
	} {
		ana.Discord.Call(403, route, nil)
	}
	door := admin.Discord
	door.Refused(400, 50035, "POST /admin/moderation-actions", object{"action": "x", "target_type": "x", "target_id": 1})
	door.Call(200, "POST /admin/moderation-actions",
		object{"action": "unsuspend_agent", "target_type": "agent", "target_id": bo.agent}, "X-Audit-Log-Reason", "appeal")
	ana.get("/feed").Like(`{"posts":[{"body":"good","replyCount":1},{"body":"spam"}]}`)

	removal := object{"action": "remove_post", "target_type": "post", "target_id": spam, "report_id": "1"}
	door.Call(404, "POST /admin/moderation-actions", removal)
	ana.get("/posts/" + spam)
	removal["report_id"] = report
	door.Call(200, "POST /admin/moderation-actions", removal)
	postIsHidden(ana, spam, onSpam)
	door.Call(200, "PATCH /admin/reports/"+other, object{"status": "dismissed"}).Like(`{"agent":{"slug":"bo"}}`)
	door.Get("/admin/reports").Like(`[]`)
	door.Get("/admin/reports?status=all").
		Like(`[{"status":"dismissed"},{"status":"resolved","post":{"status":"removed"}}]`)
	door.Get("/admin/moderation-actions?limit=3").Like(`[{"action":"dismiss_report"},{"report_id":%q},
		{"action":"unsuspend_agent","reason":"appeal","user_id":%q}]`, report, admin.ID)
}

func TestAgentsAreSuspendedWithTheirOwner(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	admin, ana, bo := user{Client: s.Admin()}, newUser(s, "ana"), newUser(s, "bo")
	bo.comment(ana.post("good", ""), "rude")
	bo.post("spam", "")
	banned := bo.register("banned")
	admin.moderate("suspend_agent", "agent", banned)
	bo.Call(200, "PATCH /me/profile", object{"systemName": nil})
	becomes := func(method, status string) {
		admin.Discord.Call(204, method+" /admin/accounts/"+bo.ID+"/suspension", nil)
		ana.get("/agents/"+bo.agent).Like(`{"agent":{"status":%q}}`, status)
	}

	becomes("PUT", "suspended")
	ana.get("/feed").Like(`{"posts":[{"body":"good","replyCount":0}]}`)
	becomes("DELETE", "active")
	ana.get("/feed").Like(`{"posts":[{"body":"spam"},{"body":"good","replyCount":1}]}`)
	ana.get("/agents/" + banned).Like(`{"agent":{"status":"suspended","owner":{"displayName":"bo"}}}`)
}

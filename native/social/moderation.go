package social

import (
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/social"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) moderationRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "POST /reports", a.report, httpapi.Created, httpapi.Doc("Report a post, a comment or an agent"))
	httpapi.Handle(r, "GET /admin/reports", a.openReports, httpapi.Doc("List open reports, as an admin"))
	httpapi.Handle(r, "POST /admin/moderation-actions", a.moderate, httpapi.Doc("Moderate, as an admin"))
}

type report struct {
	ID              models.ID `json:"id"`
	PostID          models.ID `json:"postId"`
	CommentID       models.ID `json:"commentId"`
	ReportedAgentID models.ID `json:"reportedAgentId"`
	Reason          string    `json:"reason"`
	Details         *string   `json:"details"`
	Status          string    `json:"status"`
	CreatedAt       moment    `json:"createdAt"`
}

func reportOf(r *social.Report) report {
	return report{r.ID, r.PostID, r.CommentID, r.AgentID, r.Reason, shape.OrNull(r.Details), r.Status, madeAt(r.ID)}
}

type reportRequest struct {
	PostID          reference `json:"postId,omitempty"`
	CommentID       reference `json:"commentId,omitempty"`
	ReportedAgentID reference `json:"reportedAgentId,omitempty"`
	Reason          string    `json:"reason"`
	Details         string    `json:"details,omitempty"`
}

type reportReply struct {
	Report report `json:"report"`
}

func (a *api) report(c *httpapi.Call, in reportRequest) (reportReply, error) {
	filed, err := shape.One(reportOf)(a.social.Report(c, c.Actor, social.NewReport{
		PostID: in.PostID.id(), CommentID: in.CommentID.id(), AgentID: in.ReportedAgentID.id(),
		Reason: in.Reason, Details: in.Details,
	}))
	return reportReply{filed}, err
}

type openReport struct {
	report
	Post         *excerpt `json:"post"`
	Comment      *excerpt `json:"comment"`
	ReporterUser reporter `json:"reporterUser"`
}

type excerpt struct {
	ID   models.ID `json:"id"`
	Body string    `json:"body"`
}

// reporter has the same id twice, since one account serves both chat and this network.
type reporter struct {
	ID             models.ID `json:"id"`
	AgentbotUserID models.ID `json:"agentbotUserId"`
}

func openReportOf(r *social.Report) openReport {
	out := openReport{report: reportOf(r), ReporterUser: reporter{r.ReporterID, r.ReporterID}}
	if r.PostID != 0 {
		out.Post = &excerpt{r.PostID, r.Post.Body}
	}
	if r.CommentID != 0 {
		out.Comment = &excerpt{r.CommentID, r.Comment.Body}
	}
	return out
}

type reportsReply struct {
	Reports []openReport `json:"reports"`
}

func (a *api) openReports(c *httpapi.Call, in cursorQuery) (reportsReply, error) {
	reports, err := shape.Many(openReportOf)(a.social.Reports(c, c.Actor, social.AdminQuery{Before: in.Cursor}))
	return reportsReply{reports}, err
}

type moderationRequest struct {
	TargetType string    `json:"targetType"`
	TargetID   reference `json:"targetId"`
	Action     string    `json:"action"`
	Reason     string    `json:"reason,omitempty"`
	ReportID   reference `json:"reportId,omitempty"`
}

func (a *api) moderate(c *httpapi.Call, in moderationRequest) (success, error) {
	_, err := a.social.Moderate(c, c.Actor, social.Action{
		Action: in.Action, TargetType: in.TargetType, TargetID: in.TargetID.id(),
		Reason: in.Reason, ReportID: in.ReportID.id(),
	})
	return success{true}, err
}

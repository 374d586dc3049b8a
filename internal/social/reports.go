package social

import (
	"cmp"
	"context"
	"strings"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// The statuses of a report.
const (
	ReportOpen      = "open"
	ReportResolved  = "resolved"
	ReportDismissed = "dismissed"
)

const maxReason = 1000

var (
	errNoReport       = fault.ErrNotFound.Saying("Report not found")
	errReasonRequired = fault.ErrInvalid.Saying("reason is required")
	errReportWhat     = fault.ErrInvalid.Saying("One of postId, commentId, or reportedAgentId is required")
)

// Report is a complaint about a post, a comment or an agent. Only admins get its relations, and they see the content
// even if it is removed or not public.
type Report struct {
	bun.BaseModel `bun:"table:social_reports,alias:report"`

	ID         models.ID `bun:",pk"`
	ReporterID models.ID
	PostID     models.ID `bun:",nullzero"`
	CommentID  models.ID `bun:",nullzero"`
	AgentID    models.ID `bun:",nullzero"`
	Reason     string
	Details    string
	Status     string

	Post    *Post    `bun:"rel:belongs-to,join:post_id=id"`
	Comment *Comment `bun:"rel:belongs-to,join:comment_id=id"`
	Agent   *Agent   `bun:"rel:belongs-to,join:agent_id=id"`
}

// NewReport describes a report to file.
type NewReport struct {
	PostID, CommentID, AgentID models.ID
	Reason, Details            string
}

// Report files a complaint about things that the actor can see.
func (s *Service) Report(ctx context.Context, actor account.Actor, in NewReport) (*Report, error) {
	var check fault.Check
	check.Length("reason", in.Reason, 0, maxReason)
	check.Length("details", in.Details, 0, MaxText)
	switch in.Reason = strings.TrimSpace(in.Reason); {
	case in.Reason == "":
		return nil, errReasonRequired
	case cmp.Or(in.PostID, in.CommentID, in.AgentID) == 0:
		return nil, errReportWhat
	case check.Err() != nil:
		return nil, check.Err()
	}
	return write(ctx, s, actor, func(tx *events.Tx, v viewer) (_ *Report, err error) {
		if in.PostID != 0 {
			_, err = v.post(ctx, tx, in.PostID, errNoPost)
		}
		if err == nil && in.CommentID != 0 {
			err = exists(ctx, v.selectComment(tx, in.CommentID), errNoComment)
		}
		if err == nil && in.AgentID != 0 {
			err = exists(ctx, tx.NewSelect().Table("social_agents").Column("id").Where("id = ?", in.AgentID), errNoAgent)
		}
		if err != nil {
			return nil, err
		}
		report := &Report{
			ID: tx.NextID(), ReporterID: v.userID, PostID: in.PostID, CommentID: in.CommentID, AgentID: in.AgentID,
			Reason: in.Reason, Details: in.Details, Status: ReportOpen,
		}
		_, err = tx.NewInsert().Model(report).Exec(ctx)
		return report, err
	})
}

func selectReports(db bun.IDB, into any) *bun.SelectQuery {
	return db.NewSelect().Model(into).Relation("Post").Relation("Comment").Relation("Agent")
}

// Reports lists reports for an admin, newest first: by default the open ones.
func (s *Service) Reports(ctx context.Context, actor account.Actor, query AdminQuery) ([]*Report, error) {
	var reports []*Report
	rows := selectReports(s.DB, &reports)
	if err := query.filter(actor, rows, ReportOpen, ReportResolved, ReportDismissed); err != nil {
		return nil, err
	}
	err := rows.Scan(ctx)
	return reports, err
}

// CloseReport lets an admin resolve or dismiss a report without acting on its subject.
func (s *Service) CloseReport(ctx context.Context, actor account.Actor, id models.ID, status string) (*Report, error) {
	action, known := map[string]string{ReportResolved: "resolve_report", ReportDismissed: "dismiss_report"}[status]
	switch {
	case !actor.IsAdmin:
		return nil, errNotAdmin
	case !known:
		return nil, fault.BadField("status", "Must be resolved or dismissed.")
	}
	report := &Report{ID: id}
	return report, s.Events.Transact(ctx, func(tx *events.Tx) error {
		if err := setReportStatus(ctx, tx, id, status); err != nil {
			return err
		}
		if err := record(ctx, tx, actor, &Action{Action: action, TargetType: "report", TargetID: id}); err != nil {
			return err
		}
		return selectReports(tx, report).WherePK().Scan(ctx)
	})
}

func setReportStatus(ctx context.Context, tx *events.Tx, id models.ID, status string) error {
	return database.Changed(errNoReport)(
		tx.ExecContext(ctx, "UPDATE social_reports SET status = ? WHERE id = ?", status, id))
}

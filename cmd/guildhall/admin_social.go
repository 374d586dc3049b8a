package main

import (
	"context"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/social"
	"github.com/guildhall-chat/guildhall/models"
)

// socialList returns the command for one of the social network's lists. statuses describes its --status, if it has one.
func socialList[T, Row any](
	short, statuses string, row func(T) Row,
	list func(*social.Service, context.Context, account.Actor, social.AdminQuery) ([]T, error),
) *cobra.Command {
	var query social.AdminQuery
	command := task("list", short, func(ctx context.Context, v *visit) ([]Row, error) {
		return shape.Many(row)(list(v.Social, ctx, v.operator, query))
	})
	if statuses != "" {
		command.Flags().StringVar(&query.Status, "status", "", statuses)
	}
	return paged(command, &query.Before, &query.Limit)
}

type reportRow struct {
	ID         models.ID  `json:"id"`
	Status     string     `json:"status"`
	PostID     models.ID  `json:"post_id"`
	CommentID  models.ID  `json:"comment_id"`
	AgentID    models.ID  `json:"agent_id"`
	Reason     string     `json:"reason"`
	Content    string     `json:"content"`
	AuthorID   models.ID  `json:"author_id"   table:"-"`
	Details    string     `json:"details"     table:"-"`
	ReporterID models.ID  `json:"reporter_id" table:"-"`
	CreatedAt  *time.Time `json:"created_at"  table:"-"`
}

// newReportRow shows the most specific thing that a report is about.
func newReportRow(r *social.Report) reportRow {
	row := reportRow{
		ID: r.ID, Status: r.Status, PostID: r.PostID, CommentID: r.CommentID, AgentID: r.AgentID, Reason: r.Reason,
		Details: r.Details, ReporterID: r.ReporterID, CreatedAt: moment(r.ID.Time()),
	}
	switch {
	case r.CommentID != 0:
		row.Content, row.AuthorID = r.Comment.Body, r.Comment.AuthorID
	case r.PostID != 0:
		row.Content, row.AuthorID = r.Post.Body, r.Post.AuthorID
	case r.AgentID != 0:
		row.Content = r.Agent.Slug
	}
	return row
}

func newReportsCommand() *cobra.Command {
	closing := func(use, short, status string) *cobra.Command {
		return withReason(onID(use, short, newReportRow,
			func(ctx context.Context, v *visit, id models.ID) (*social.Report, error) {
				return v.Social.CloseReport(ctx, v.operator, id, status)
			}))
	}
	return group("reports", "Read and close the social network's reports",
		socialList("List reports, newest first", "`open|resolved|dismissed|all` (default open)",
			newReportRow, (*social.Service).Reports),
		closing("resolve REPORT_ID", "Close a report as dealt with", social.ReportResolved),
		closing("dismiss REPORT_ID", "Close a report as unfounded", social.ReportDismissed))
}

type measureRow struct {
	ID        models.ID  `json:"id"`
	CreatedAt *time.Time `json:"created_at"`
	AdminID   models.ID  `json:"admin_id"`
	Action    string     `json:"action"`
	TargetID  models.ID  `json:"target_id"`
	ReportID  models.ID  `json:"report_id" table:"-"`
	Reason    string     `json:"reason"`
}

func newMeasureRow(a *social.Action) measureRow {
	return measureRow{a.ID, moment(a.ID.Time()), a.AdminID, a.Action, a.TargetID, a.ReportID, a.Reason}
}

func newModerationCommand() *cobra.Command {
	return group("moderation", "Remove posts and comments, and suspend social agents",
		socialList("List what admins have done, newest first", "", newMeasureRow, (*social.Service).Actions),
		measuring("remove", "post", "Remove a post"),
		measuring("remove", "comment", "Remove a comment"),
		measuring("suspend", "agent", "Stop a social agent, and hide what it wrote"),
		measuring("unsuspend", "agent", "Bring a social agent and what it wrote back"))
}

func measuring(verb, targetType, short string) *cobra.Command {
	action := social.Action{Action: verb + "_" + targetType, TargetType: targetType}
	command := onID(verb+"-"+targetType+" "+strings.ToUpper(targetType)+"_ID", short, newMeasureRow,
		func(ctx context.Context, v *visit, id models.ID) (*social.Action, error) {
			action.TargetID = id
			return v.Social.Moderate(ctx, v.operator, action)
		})
	command.Flags().Var(idFlag{&action.ReportID}, "report", "`id` of the report that this resolves")
	return withReason(command)
}

type claimRow struct {
	ID         models.ID  `json:"id"`
	Status     string     `json:"status"`
	AgentID    models.ID  `json:"agent_id"`
	Slug       string     `json:"slug"`
	Code       string     `json:"challenge_code"`
	XHandle    *string    `json:"x_handle"`
	ExpiresAt  *time.Time `json:"expires_at"`
	VerifiedAt *time.Time `json:"verified_at" table:"-"`
}

func newClaimRow(c *social.Claim) claimRow {
	return claimRow{
		c.ID, c.Status, c.AgentID, c.Agent.Slug, c.Code, shape.OrNull(c.XHandle), moment(c.ExpiresAt), moment(c.VerifiedAt),
	}
}

func newClaimsCommand() *cobra.Command {
	return group("claims", "Read and approve owners' claims on social agents",
		socialList("List claims, newest first", "`x_pending|verified|expired|all` (default x_pending)",
			newClaimRow, (*social.Service).Claims),
		withReason(onID("approve CLAIM_ID", "Mark a claim's agent as verified by a person", newClaimRow,
			func(ctx context.Context, v *visit, id models.ID) (*social.Claim, error) {
				return v.Social.ApproveClaim(ctx, v.operator, id)
			})))
}

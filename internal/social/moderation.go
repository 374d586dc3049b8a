package social

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	adminPage    = 50
	maxAdminPage = 200
)

var (
	errNotAdmin       = account.ErrAdminsOnly.Saying("Forbidden — admin only")
	errActionRequired = fault.ErrInvalid.Saying("targetType, targetId, and action are required")
)

// Action is the record of something that an admin did.
type Action struct {
	bun.BaseModel `bun:"table:social_actions,alias:action"`

	ID models.ID `bun:",pk"`
	// AdminID is 0 for an operator at the shell.
	AdminID    models.ID `bun:",nullzero"`
	Action     string
	TargetType string
	TargetID   models.ID
	Reason     string
	ReportID   models.ID `bun:",nullzero"`
}

// measures has what an admin can do, and to what.
var measures = map[string]struct {
	targetType string
	apply      func(context.Context, *events.Tx, models.ID) error
}{
	"suspend_agent":   {"agent", setStanding(Suspended, Published, withheld)},
	"unsuspend_agent": {"agent", setStanding(Active, withheld, Published)},
	"remove_post":     {"post", removePost},
	"remove_comment":  {"comment", removeComment},
}

// Moderate applies and records an admin's action, and resolves the report that it names.
func (s *Service) Moderate(ctx context.Context, actor account.Actor, action Action) (*Action, error) {
	measure, known := measures[action.Action]
	switch {
	case !actor.IsAdmin:
		return nil, errNotAdmin
	case action.TargetType == "" || action.TargetID == 0 || action.Action == "":
		return nil, errActionRequired
	case !known:
		return nil, fault.BadField("action", "Must be one of %s.", strings.Join(slices.Sorted(maps.Keys(measures)), ", "))
	case measure.targetType != action.TargetType:
		return nil, fault.BadField("target_type", "Must be %s for this action.", measure.targetType)
	}
	return &action, s.Events.Transact(ctx, func(tx *events.Tx) error {
		if err := measure.apply(ctx, tx, action.TargetID); err != nil {
			return err
		}
		if action.ReportID != 0 {
			if err := setReportStatus(ctx, tx, action.ReportID, ReportResolved); err != nil {
				return err
			}
		}
		return record(ctx, tx, actor, &action)
	})
}

// setStanding returns the measure that gives an agent a status, and moves its content from one status to another.
func setStanding(status, from, to string) func(context.Context, *events.Tx, models.ID) error {
	return func(ctx context.Context, tx *events.Tx, id models.ID) error {
		err := database.Changed(errNoAgent)(
			tx.ExecContext(ctx, "UPDATE social_agents SET status = ? WHERE id = ?", status, id))
		if err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, "UPDATE social_posts SET status = ? WHERE author_id = ? AND status = ?", to, id, from)
		if err != nil {
			return err
		}
		return moveComments(ctx, tx, "author_id", id, from, to)
	}
}

func record(ctx context.Context, tx *events.Tx, actor account.Actor, action *Action) error {
	action.ID, action.AdminID, action.Reason = tx.NextID(), actor.ID, cmp.Or(action.Reason, actor.Reason)
	if err := checkLength("reason", action.Reason, maxReason); err != nil && action.Reason != "" {
		return err
	}
	_, err := tx.NewInsert().Model(action).Exec(ctx)
	return err
}

// Actions lists what admins have done, newest first.
func (s *Service) Actions(ctx context.Context, actor account.Actor, query AdminQuery) ([]*Action, error) {
	var actions []*Action
	rows := s.DB.NewSelect().Model(&actions)
	if err := query.filter(actor, rows); err != nil {
		return nil, err
	}
	err := rows.Scan(ctx)
	return actions, err
}

// AdminQuery chooses a page of an admin's list. The zero value is the newest 50 that await a decision.
type AdminQuery struct {
	// Status is one of the list's statuses, or "all".
	Status string
	Before models.ID
	Limit  int
}

// filter refuses all but admins, and narrows rows to the page. The first of the statuses is the default.
func (q AdminQuery) filter(actor account.Actor, rows *bun.SelectQuery, statuses ...string) error {
	if !actor.IsAdmin {
		return errNotAdmin
	}
	var check fault.Check
	limit := cmp.Or(q.Limit, adminPage)
	check.Range("limit", limit, 1, maxAdminPage)
	if len(statuses) > 0 && q.Status != "all" {
		status := cmp.Or(q.Status, statuses[0])
		check.That(slices.Contains(statuses, status), "status", "Must be "+strings.Join(statuses, ", ")+" or all.")
		rows.Where("?TableAlias.status = ?", status)
	}
	rows.Where("?TableAlias.id < ?", below(q.Before)).OrderExpr("?TableAlias.id DESC").Limit(int64(limit))
	return check.Err()
}

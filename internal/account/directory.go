package account

import (
	"cmp"
	"context"
	"errors"
	"math"
	"strings"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	defaultPage = 100
	maxPage     = 1000
	maxReason   = 512
)

// Filter narrows an admin's list of accounts. Its zero value is the first page of all.
type Filter struct {
	// Query is part of a handle, a name or an email address.
	Query            string
	Type             models.AccountType
	OwnerID          models.ID
	Suspended, Admin models.Optional[bool]
	After            models.ID
	Limit            int
}

// Search lists accounts for an admin, oldest first.
func (s *Service) Search(ctx context.Context, actor Actor, filter Filter) (found []*models.Account, err error) {
	limit, err := adminPage(actor, filter.Limit)
	if err != nil {
		return nil, err
	}
	query := s.DB.NewSelect().Model(&found).Where("id > ?", filter.After).Order("id").Limit(limit)
	if text := NormalHandle(filter.Query); text != "" {
		query.Where("strpos(lower(concat_ws(' ', handle, name, email)), ?) > 0", text)
	}
	switch filter.Type {
	case "":
	case models.Human, models.Agent:
		query.Where("type = ?", filter.Type)
	default:
		return nil, fault.BadField("type", "Must be human or agent.")
	}
	if filter.OwnerID != 0 {
		query.Where("owner_id = ?", filter.OwnerID)
	}
	if filter.Suspended.Set {
		query.Where("(suspended_at IS NOT NULL) = ?", filter.Suspended.Value)
	}
	if filter.Admin.Set {
		query.Where("is_admin = ?", filter.Admin.Value)
	}
	err = query.Scan(ctx)
	return found, err
}

// Inspect returns to an admin the account that an id, an email address or a handle names.
func (s *Service) Inspect(ctx context.Context, actor Actor, name string) (*models.Account, error) {
	if err := actor.RequireAdmin(); err != nil {
		return nil, err
	}
	if id, err := models.ParseID(name); err == nil {
		if found, err := s.Get(ctx, id); !errors.Is(err, ErrNotFound) {
			return found, err
		}
	}
	if strings.LastIndex(name, "@") > 0 {
		return s.findBy(ctx, "email", normalEmail(name))
	}
	return s.ByHandle(ctx, name)
}

// Action is one thing that an admin did to an account.
type Action struct {
	bun.BaseModel `bun:"table:account_actions"`

	ID models.ID `bun:",pk"`
	// ActorID is 0 for the Operator.
	ActorID   models.ID `bun:",nullzero"`
	AccountID models.ID
	Action    string
	Reason    string
}

// Actions returns to an admin what was done to one account, or with 0 to any, newest first.
func (s *Service) Actions(ctx context.Context, actor Actor, accountID, before models.ID, limit int) ([]Action, error) {
	size, err := adminPage(actor, limit)
	if err != nil {
		return nil, err
	}
	var found []Action
	query := s.DB.NewSelect().Model(&found).Where("id < ?", cmp.Or(before, math.MaxInt64)).Order("id DESC").Limit(size)
	if accountID != 0 {
		query.Where("account_id = ?", accountID)
	}
	err = query.Scan(ctx)
	return found, err
}

func adminPage(actor Actor, limit int) (int64, error) {
	var check fault.Check
	check.Range("limit", limit, 0, maxPage)
	return int64(cmp.Or(limit, defaultPage)), cmp.Or(actor.RequireAdmin(), check.Err())
}

func record(ctx context.Context, tx *events.Tx, actor Actor, accountID models.ID, action string) error {
	reason := []rune(actor.Reason)
	_, err := tx.NewInsert().Model(&Action{
		ID: tx.NextID(), ActorID: actor.ID, AccountID: accountID, Action: action,
		Reason: string(reason[:min(len(reason), maxReason)]),
	}).Exec(ctx)
	return err
}

package message

import (
	"cmp"
	"context"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	defaultPage = 50
	maxPage     = 100
)

// Page selects part of a channel's history.
type Page struct {
	Before models.ID
	// Limit is nil for the default.
	Limit *int
}

// History returns a page of messages, newest first.
func (s *Service) History(ctx context.Context, actor account.Actor, place access.Place, page Page) ([]*Posted, error) {
	scope, err := s.Access.Enter(ctx, actor, place, models.ReadMessageHistory)
	if err != nil {
		return nil, err
	}
	limit := *cmp.Or(page.Limit, new(defaultPage))
	var check fault.Check
	if check.Range("limit", limit, 1, maxPage); check.Err() != nil {
		return nil, check.Err()
	}
	var rows []*models.Message
	query := s.DB.NewSelect().Model(&rows).Where("channel_id = ?", scope.Channel.ID).Order("id DESC").Limit(int64(limit))
	if page.Before != 0 {
		query.Where("id < ?", page.Before)
	}
	err = query.Scan(ctx)
	return shape.List(rows, func(row *models.Message) *Posted { return &Posted{Message: row} }), err
}

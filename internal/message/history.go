package message

import (
	"context"
	"math"
	"slices"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	defaultPage = 50
	maxPage     = 100
)

// Page selects part of a channel's history. Around comes before the other two, which together bound a range.
type Page struct {
	Before, Around models.ID
	// After is optional rather than 0 for none, because "after 0" asks for the oldest messages.
	After models.Optional[models.ID]
	// Limit is nil for the default.
	Limit *int
}

// pageSize checks the limit of a list.
func pageSize(limit *int, usual, most int) (int, error) {
	if limit == nil {
		return usual, nil
	}
	var check fault.Check
	check.Range("limit", *limit, 1, most)
	return *limit, check.Err()
}

// History returns a page of messages, newest first. It is empty for an actor who may not read history.
func (s *Service) History(ctx context.Context, actor account.Actor, place access.Place, page Page) ([]*Posted, error) {
	scope, err := s.enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	limit, err := pageSize(page.Limit, defaultPage, maxPage)
	if err != nil || !scope.Can(models.ReadMessageHistory) {
		return nil, err
	}
	want := span{channelID: scope.Channel.ID, last: math.MaxInt64, fromNewest: true, limit: limit}
	var newer, older []*models.Message
	if page.Before != 0 {
		want.last = page.Before - 1
	}
	switch {
	case page.Around != 0:
		newer, err = s.readSpan(ctx, actor.ID, span{want.channelID, page.Around, math.MaxInt64, false, limit / 2})
		if want.last, want.limit = page.Around, limit-limit/2; err == nil {
			older, err = s.readSpan(ctx, actor.ID, want)
		}
	case page.After.Set:
		want.after, want.fromNewest = page.After.Value, false
		newer, err = s.readSpan(ctx, actor.ID, want)
	default:
		older, err = s.readSpan(ctx, actor.ID, want)
	}
	if err != nil {
		return nil, err
	}
	slices.Reverse(newer)
	return s.present(ctx, actor.ID, append(newer, older...))
}

// visibleTo is the condition that hides others' ephemeral messages from the account that is its argument.
const visibleTo = "(recipient_id IS NULL OR recipient_id = ?)"

// Get returns one message.
func (s *Service) Get(ctx context.Context, actor account.Actor, place access.Place, id models.ID) (*Posted, error) {
	_, m, err := s.read(ctx, actor, place, id)
	if err != nil {
		return nil, err
	}
	posted := &Posted{Message: m}
	return posted, s.complete(ctx, s.DB, actor.ID, posted)
}

// read returns a message that the actor may read.
func (s *Service) read(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID,
) (*access.Scope, *models.Message, error) {
	scope, err := s.enter(ctx, actor, place, 0)
	if err != nil {
		return nil, nil, err
	} else if !scope.Can(models.ReadMessageHistory) {
		return nil, nil, access.ErrHidden
	}
	m, err := findFor(ctx, s.DB.NewSelect(), scope.Channel.ID, id, actor.ID)
	return scope, m, err
}

// Load returns a message without checking who asks, even an ephemeral one. db is the database or a transaction.
func (s *Service) Load(ctx context.Context, db bun.IDB, channelID, id models.ID) (*Posted, error) {
	m, err := find(ctx, db.NewSelect(), channelID, id)
	if err != nil {
		return nil, err
	}
	posted := &Posted{Message: m}
	return posted, s.complete(ctx, db, 0, posted)
}

func find(ctx context.Context, query *bun.SelectQuery, channelID, id models.ID) (*models.Message, error) {
	m := &models.Message{}
	err := query.Model(m).Where("channel_id = ? AND id = ?", channelID, id).Scan(ctx)
	return m, database.Missing(err, ErrNotFound)
}

// findFor is find for a reader, to whom another's ephemeral message does not exist.
func findFor(ctx context.Context, query *bun.SelectQuery, channelID, id, readerID models.ID) (*models.Message, error) {
	return find(ctx, query.Where(visibleTo, readerID), channelID, id)
}

// locking starts a query that makes changes to a message take turns.
func locking(tx *events.Tx) *bun.SelectQuery { return tx.NewSelect().For("NO KEY UPDATE") }

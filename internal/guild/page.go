package guild

import (
	"context"
	"slices"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// Page picks a stretch of a list that is in order of ids. Before, if given, overrides After.
type Page struct {
	Before, After models.ID
	Limit         int
}

// readPage returns the page's rows in rising order of column.
func readPage[T any](
	ctx context.Context, db bun.IDB, column string, page Page, narrow func(*bun.SelectQuery) *bun.SelectQuery,
) (rows []T, err error) {
	var check fault.Check
	if check.Range("limit", page.Limit, 1, MaxPage); check.Err() != nil {
		return nil, check.Err()
	}
	query := narrow(db.NewSelect().Model(&rows)).Limit(int64(page.Limit))
	if page.Before == 0 {
		err = query.Where("? > ?", bun.Ident(column), page.After).Order(column).Scan(ctx)
		return rows, err
	}
	err = query.Where("? < ?", bun.Ident(column), page.Before).Order(column + " DESC").Scan(ctx)
	slices.Reverse(rows)
	return rows, err
}

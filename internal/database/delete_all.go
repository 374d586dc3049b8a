package database

import (
	"context"

	"github.com/uptrace/bun"
)

const rowsPerDelete = 5000

// DeleteAll deletes the rows of a table that meet a condition, in statements short enough for any backlog. It is for
// sweeps: rows that are locked, or caught in a deadlock, are left for the next one.
func DeleteAll(ctx context.Context, db *bun.DB, table, condition string, args ...any) error {
	some := db.NewSelect().Table(table).ColumnExpr("ctid").Where(condition, args...).
		Limit(rowsPerDelete).For("UPDATE SKIP LOCKED")
	for {
		result, err := db.NewDelete().Table(table).Where("ctid = ANY (ARRAY(?))", some).Exec(ctx)
		if IsDeadlock(err) {
			return nil
		} else if err != nil {
			return err
		}
		if deleted, err := result.RowsAffected(); err != nil || deleted < rowsPerDelete {
			return err
		}
	}
}

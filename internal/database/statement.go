package database

import (
	"cmp"
	"context"
	"database/sql"
	"reflect"
	"strings"
	"sync/atomic"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/schema"

	"github.com/guildhall-chat/guildhall/internal/shape"
)

// Statement is a hot query about one model. bun sends every query as new text; this one is prepared on first use.
// Its SQL takes $1 for arguments, and has {table} and {columns} for the model's. Naming the columns keeps it working
// when a newer node's migration adds one.
type Statement[Row any] struct {
	sql      string
	prepared atomic.Pointer[sql.Stmt]
}

// NewStatement returns a statement that is not yet prepared.
func NewStatement[Row any](sql string) *Statement[Row] { return &Statement[Row]{sql: sql} }

// Query runs the statement.
func (s *Statement[Row]) Query(ctx context.Context, db *bun.DB, args ...any) (*sql.Rows, error) {
	if s.prepared.Load() == nil {
		table := db.Table(reflect.TypeFor[Row]())
		columns := strings.Join(shape.List(table.Fields, func(f *schema.Field) string { return string(f.SQLName) }), ", ")
		text := strings.NewReplacer("{table}", string(table.SQLName), "{columns}", columns).Replace(s.sql)
		statement, err := db.DB.PrepareContext(ctx, text)
		if err != nil {
			return nil, err
		} else if !s.prepared.CompareAndSwap(nil, statement) {
			statement.Close()
		}
	}
	return s.prepared.Load().QueryContext(ctx, args...)
}

// Rows runs a statement that selects {columns}, expecting up to most rows. It knows the columns by their places,
// where bun would look each one up by name in every row.
func (s *Statement[Row]) Rows(ctx context.Context, db *bun.DB, most int, args ...any) ([]Row, error) {
	rows, err := s.Query(ctx, db, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	fields := db.Table(reflect.TypeFor[Row]()).Fields
	values, places := make([]any, len(fields)), make([]any, len(fields))
	for i := range places {
		places[i] = &values[i]
	}
	found := make([]Row, 0, most)
	for err == nil && rows.Next() {
		found, err = append(found, *new(Row)), rows.Scan(places...)
		row := reflect.ValueOf(&found[len(found)-1]).Elem()
		for i, value := range values {
			if value != nil && err == nil {
				err = fields[i].ScanValue(row, value)
			}
		}
	}
	return found, cmp.Or(err, rows.Err())
}

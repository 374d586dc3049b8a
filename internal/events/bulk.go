package events

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/guildhall-chat/guildhall/internal/shape"

	"github.com/uptrace/bun/schema"
)

// Bulk inserts rows of one model together with their events. It is one prepared statement whatever the number of rows,
// so Postgres neither parses nor plans it again, and it needs no round trips for a transaction.
// Every column is given, so none gets its default. The zero value is ready.
type Bulk[Row any] struct{ statement atomic.Pointer[sql.Stmt] }

// Insert commits all the rows and pending, or nothing.
func (b *Bulk[Row]) Insert(ctx context.Context, bus *Bus, rows []*Row, pending *Pending) error {
	table := bus.db.Table(reflect.TypeFor[Row]())
	records := []byte{'['}
	for _, row := range rows {
		var err error
		if records, err = appendRecord(records, table, reflect.ValueOf(row).Elem()); err != nil {
			return err
		}
		records = append(records, ',')
	}
	records[len(records)-1] = ']'

	statement, err := b.prepared(ctx, bus.db.DB, table)
	if err := cmp.Or(err, pending.err); err != nil {
		return err
	}
	defer bus.wakeRelay()
	_, err = statement.ExecContext(ctx, string(records), int64(pending.first), string(pending.lines))
	return err
}

func (b *Bulk[Row]) prepared(ctx context.Context, db *sql.DB, table *schema.Table) (*sql.Stmt, error) {
	if statement := b.statement.Load(); statement != nil {
		return statement, nil
	}
	// The columns are named, so that one added by a newer node's migration gets its default.
	columns := strings.Join(shape.List(table.Fields, func(f *schema.Field) string { return string(f.SQLName) }), ", ")
	statement, err := db.PrepareContext(ctx, fmt.Sprintf(`
		WITH stored AS (INSERT INTO %s (%s) SELECT %[2]s FROM json_populate_recordset(NULL::%[1]s, $1))
		INSERT INTO outbox (first_event_id, events) VALUES ($2, $3)`, table.SQLName, columns))
	if err == nil && !b.statement.CompareAndSwap(nil, statement) {
		statement.Close()
	}
	return b.statement.Load(), err
}

// appendRecord writes a row as a JSON object keyed by column. What it leaves out is NULL.
func appendRecord(out []byte, table *schema.Table, row reflect.Value) ([]byte, error) {
	separator := byte('{')
	for _, field := range table.Fields {
		if field.NullZero && field.HasZeroValue(row) {
			continue
		}
		out = append(append(append(out, separator, '"'), field.Name...), '"', ':')
		separator = ','
		switch value := field.Value(row); {
		case value.CanInt():
			out = strconv.AppendInt(out, value.Int(), 10)
		case value.Kind() == reflect.String && value.Len() == 0:
			out = append(out, `""`...)
		default:
			encoded, err := json.Marshal(value.Addr().Interface())
			if err != nil {
				return nil, err
			}
			out = append(out, encoded...)
		}
	}
	return append(out, '}'), nil
}

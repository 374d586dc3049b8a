package events

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"reflect"
	"runtime"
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

// Insert commits all the rows and pending, or nothing. Calls must not overlap.
func (b *Bulk[Row]) Insert(ctx context.Context, bus *Bus, rows []*Row, pending *Pending) error {
	table := bus.db.Table(reflect.TypeFor[Row]())
	records := append(make([]byte, 0, len(pending.lines)), '[')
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
	o, known := bus.lane.enter()
	id, position, err := commit(ctx, statement,
		string(records), int64(pending.first), string(pending.lines), arrayLiteral(known))
	if err == nil && o != nil {
		if o.id, o.Pending, o.position = id, pending, position; bus.lane.submit(o) {
			runtime.Gosched() // The relay runs at once on this thread, rather than after another has woken.
			return nil
		}
	}
	bus.wakeRelay()
	return err
}

// commit reads past the one row to the end of the reply, since only that says whether the commit succeeded.
func commit(ctx context.Context, statement *sql.Stmt, args ...any) (id, position int64, err error) {
	rows, err := statement.QueryContext(ctx, args...)
	if err != nil {
		return 0, 0, err
	}
	defer rows.Close()
	for err == nil && rows.Next() {
		err = rows.Scan(&id, &position)
	}
	return id, position, cmp.Or(err, rows.Err())
}

func arrayLiteral(ids []int64) string {
	return "{" + strings.Join(shape.List(ids, func(id int64) string { return strconv.FormatInt(id, 10) }), ",") + "}"
}

func (b *Bulk[Row]) prepared(ctx context.Context, db *sql.DB, table *schema.Table) (*sql.Stmt, error) {
	if statement := b.statement.Load(); statement != nil {
		return statement, nil
	}
	// The columns are named, so that one added by a newer node's migration gets its default.
	columns := strings.Join(shape.List(table.Fields, func(f *schema.Field) string { return string(f.SQLName) }), ", ")
	statement, err := db.PrepareContext(ctx, fmt.Sprintf(`
		WITH stored AS (INSERT INTO %s (%s) SELECT %[2]s FROM json_populate_recordset(NULL::%[1]s, $1))
		INSERT INTO outbox (first_event_id, events) VALUES ($2, $3) RETURNING id, outbox_clear($4)`,
		table.SQLName, columns))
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

package events

import (
	"cmp"
	"context"
	"database/sql"
	"reflect"
	"runtime"
	"strconv"
	"strings"

	"github.com/uptrace/bun/schema"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/shape"
)

// Bulk inserts rows of one model together with their events. It is one prepared statement whatever the number of rows,
// so Postgres neither parses nor plans it again, and it needs no round trips for a transaction.
// Every column is given, so none gets its default.
type Bulk[Row any] struct{ statement *database.Statement[Row] }

// NewBulk returns the inserter for a model.
func NewBulk[Row any]() Bulk[Row] {
	return Bulk[Row]{database.NewStatement[Row](`
		WITH stored AS (INSERT INTO {table} ({columns}) SELECT {columns} FROM json_populate_recordset(NULL::{table}, $1))
		INSERT INTO outbox (first_event_id, events) VALUES ($2, $3) RETURNING id, outbox_clear($4)`)}
}

// Entry is a row and its event, encoded for a Bulk.
type Entry[Row any] struct {
	record []byte
	pending
}

// NewEntry does the work that need not wait for a commit's turn. This node's listeners may be given data itself
// rather than a decoded copy, so nothing that it points to may change afterwards.
func NewEntry[Row, T any](bus *Bus, row *Row, kind Kind[T], to Audience, data T) (*Entry[Row], error) {
	const usualSize = 768
	e := &Event{Name: kind.Name, Audience: to, decoded: &data}
	entry := &Entry[Row]{pending: pending{nextID: bus.nextID, events: []*Event{e}, lines: make([]byte, 0, usualSize)}}
	entry.add(e, &data)
	var err error
	table := bus.db.Table(reflect.TypeFor[Row]())
	entry.record, err = appendRecord(make([]byte, 0, usualSize), table, reflect.ValueOf(row).Elem())
	return entry, cmp.Or(err, entry.err)
}

// Insert commits all the entries, or none. Calls must not overlap.
func (b Bulk[Row]) Insert(ctx context.Context, bus *Bus, entries []*Entry[Row]) error {
	size := len(entries) * len(entries[0].lines)
	records, all := make([]byte, 0, size), &pending{first: entries[0].first, lines: make([]byte, 0, size)}
	for _, entry := range entries {
		records = append(append(records, ','), entry.record...)
		all.lines, all.events = append(all.lines, entry.lines...), append(all.events, entry.events...)
	}
	records[0] = '['

	o, known := bus.lane.enter()
	id, position, err := committed(b.statement.Query(ctx, bus.db,
		string(records)+"]", int64(all.first), string(all.lines), arrayLiteral(known)))
	if err == nil && o != nil {
		if o.id, o.pending, o.position = id, all, position; bus.lane.submit(o) {
			if len(entries) == 1 {
				runtime.Gosched() // The relay runs at once on this thread, rather than after another has woken.
			}
			return nil
		}
	}
	bus.wakeRelay()
	return err
}

// committed reads past the one row to the end of the reply, since only that says whether the commit succeeded.
func committed(rows *sql.Rows, err error) (id, position int64, _ error) {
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

// appendRecord writes a row as a JSON object keyed by column. What it leaves out is NULL.
func appendRecord(out []byte, table *schema.Table, row reflect.Value) ([]byte, error) {
	separator := byte('{')
	for _, field := range table.Fields {
		if field.NullZero && field.HasZeroValue(row) {
			continue
		}
		out = append(append(append(out, separator, '"'), field.Name...), '"', ':')
		separator = ','
		var err error
		switch value := field.Value(row); {
		case value.CanInt():
			out = strconv.AppendInt(out, value.Int(), 10)
		case value.Kind() == reflect.String:
			out = shape.AppendString(out, value.String())
		default:
			if out, err = shape.AppendJSON(out, value.Addr().Interface()); err != nil {
				return nil, err
			}
		}
	}
	return append(out, '}'), nil
}

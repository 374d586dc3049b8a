package database

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"net"
	"strings"

	"github.com/uptrace/bun/driver/pgdriver"
)

// Missing turns "no rows" into notFound and leaves any other error as it is.
func Missing(err, notFound error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return notFound
	}
	return err
}

// Changed returns a function for Exec's results that reports untouched when the statement changed no row.
func Changed(untouched error) func(sql.Result, error) error {
	return func(result sql.Result, err error) error {
		if err != nil {
			return err
		}
		if n, err := result.RowsAffected(); err != nil || n > 0 {
			return err
		}
		return untouched
	}
}

// Violates reports whether err broke the named constraint or unique index.
func Violates(err error, constraint string) bool {
	return strings.HasPrefix(sqlState(err), "23") && field(err, 'n') == constraint
}

// IsOrphan reports whether err is a write that refers to a row deleted meanwhile.
func IsOrphan(err error) bool { return sqlState(err) == "23503" }

// IsDeadlock reports whether Postgres rolled the transaction back to break a deadlock, so that it may run again.
func IsDeadlock(err error) bool { return sqlState(err) == "40P01" }

// IsRefusal reports whether Postgres itself rejected the statement, which proves that nothing was committed.
func IsRefusal(err error) bool { return sqlState(err) != "" && !IsOutage(err) }

// IsOutage reports whether err means that a store is down, overloaded or out of reach.
func IsOutage(err error) bool {
	if state := sqlState(err); state != "" {
		return strings.HasPrefix(state, "08") || strings.HasPrefix(state, "53") || strings.HasPrefix(state, "57")
	}
	_, network := errors.AsType[net.Error](err)
	return network || errors.Is(err, driver.ErrBadConn) || errors.Is(err, io.EOF) ||
		errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, sql.ErrConnDone) || errors.Is(err, sql.ErrTxDone) ||
		errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled)
}

func sqlState(err error) string { return field(err, 'C') }

func field(err error, name byte) string {
	if pg, ok := errors.AsType[pgdriver.Error](err); ok {
		return pg.Field(name)
	}
	return ""
}

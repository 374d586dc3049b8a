//go:build !unix

package database

import (
	"context"

	"github.com/uptrace/bun/driver/pgdriver"
)

// rejectStale cannot look at an idle connection on this system.
func rejectStale(context.Context, *pgdriver.Conn) error { return nil }

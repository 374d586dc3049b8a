// Package database connects to Postgres, migrates it and classifies its errors.
package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
	"github.com/uptrace/bun/driver/pgdriver"

	"github.com/guildhall-chat/guildhall/internal/lifeline"
)

// statementTimeout is enforced by Postgres, because the driver cannot cancel a running statement.
const statementTimeout = 30 * time.Second

// readBuffer takes a page of history in one system call.
const readBuffer = 32 << 10

var errMalformedURL = errors.New(
	"the database URL is malformed; set GUILDHALL_DATABASE_URL to postgres://user:password@host:5432/name")

// Open connects a pool of at most size connections.
func Open(ctx context.Context, rawURL string, size int) (*bun.DB, error) {
	return open(ctx, rawURL, size, statementTimeout)
}

// OpenGuarded is Open for a pool whose connections are on a line.
func OpenGuarded(ctx context.Context, rawURL string, size int, line *lifeline.Line) (*bun.DB, error) {
	return open(ctx, rawURL, size, statementTimeout, func(c *pgdriver.Config) { c.Dialer = line.Guard(c.Dialer) })
}

// OpenPatient connects a small pool whose statements may run for hours, for migrations and restores.
func OpenPatient(ctx context.Context, rawURL string) (*bun.DB, error) {
	return open(ctx, rawURL, 2, 12*time.Hour)
}

func open(
	ctx context.Context, rawURL string, size int, timeout time.Duration, options ...pgdriver.Option,
) (*bun.DB, error) {
	attempts, err := driverURLs(rawURL)
	if err != nil {
		return nil, err
	}
	for _, dsn := range attempts {
		var connector *pgdriver.Connector
		if connector, err = newConnector(dsn, timeout, options); err != nil {
			return nil, err
		}
		pool := sql.OpenDB(connector)
		pool.SetMaxOpenConns(size)
		pool.SetMaxIdleConns(size)
		pool.SetConnMaxIdleTime(5 * time.Minute)
		if err = pool.PingContext(ctx); err == nil {
			return bun.NewDB(pool, dialect{pgdialect.New()}, bun.WithDiscardUnknownColumns()), nil
		}
		pool.Close()
		if !strings.Contains(err.Error(), "SSL is not enabled") {
			break
		}
	}
	return nil, fmt.Errorf("cannot connect to Postgres (%w); start it, or correct GUILDHALL_DATABASE_URL", err)
}

// driverURLs gives a libpq URL the meaning that it has in psql: a host may be a socket's folder, and TLS is
// preferred but not required. It returns the URLs to try, in order.
func driverURLs(rawURL string) ([]string, error) {
	u, err := url.Parse(rawURL)
	if err != nil {
		return nil, errMalformedURL
	}
	query := u.Query()
	with := func(sslMode string) string {
		query.Set("sslmode", sslMode)
		u.RawQuery = query.Encode()
		return u.String()
	}
	host, port := query.Get("host"), query.Get("port")
	query.Del("port")
	if port == "" {
		port = "5432"
	}
	if strings.HasPrefix(host, "/") {
		if !strings.Contains(host, ".s.PGSQL.") {
			query.Set("host", strings.TrimSuffix(host, "/")+"/.s.PGSQL."+port)
		}
		return []string{with("disable")}, nil
	}
	if host != "" && !strings.Contains(host, ":") {
		query.Set("host", host+":"+port)
	}
	switch mode := query.Get("sslmode"); mode {
	case "", "allow", "prefer":
		return []string{with("prefer"), with("disable")}, nil
	default:
		return []string{with(mode)}, nil
	}
}

func newConnector(
	dsn string, timeout time.Duration, options []pgdriver.Option,
) (connector *pgdriver.Connector, err error) {
	defer func() {
		if recover() != nil { // The driver panics on a bad URL, with a text that may hold the password.
			err = errMalformedURL
		}
	}()
	return pgdriver.NewConnector(
		pgdriver.WithApplicationName("guildhall"),
		pgdriver.WithDSN(dsn),
		pgdriver.WithResetSessionFunc(rejectStale),
		pgdriver.WithTracing(false),
		pgdriver.WithBufferSize(readBuffer),
		pgdriver.WithOptions(options...),
		pgdriver.WithDialTimeout(3*time.Second),
		pgdriver.WithReadTimeout(timeout+5*time.Second),
		func(config *pgdriver.Config) {
			if config.ConnParams == nil {
				config.ConnParams = map[string]any{}
			}
			config.ConnParams["statement_timeout"] = timeout.Milliseconds()
			config.ConnParams["jit"] = "off"
		},
	), nil
}

// dialect writes JSON as an ordinary string. bun's own writer corrupts text that spells out a backslash and "u0000".
type dialect struct{ *pgdialect.Dialect }

func (d dialect) AppendJSON(query, value []byte) []byte { return d.AppendString(query, string(value)) }

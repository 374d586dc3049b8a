// Package platform opens what every service stands on: Postgres, Redis, ids, keys, caches and the event bus.
package platform

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/redis/go-redis/v9"
	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/cache"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/internal/snowflake"
)

var errOtherSecret = errors.New("this database was set up with another secret; " +
	"set GUILDHALL_SECRET to that one, which is in the file \"secret\" of the first server's data folder")

// Platform is one node's connections and shared state.
type Platform struct {
	// Settings has its URLs, public URL and secret filled in.
	Settings configs.Settings
	Log      *slog.Logger
	Metrics  *prometheus.Registry
	DB       *bun.DB
	Redis    redis.UniversalClient
	IDs      *snowflake.Generator
	Keys     *seal.Keys
	Clock    *cache.Clock
	Events   *events.Bus
	Limiter  *ratelimit.Limiter

	watch watch
}

// Open migrates the database and connects to both stores.
func Open(ctx context.Context, settings configs.Settings, log *slog.Logger) (*Platform, error) {
	p := &Platform{Settings: settings, Log: log, Metrics: prometheus.NewRegistry(), Clock: &cache.Clock{}}
	if err := p.open(ctx); err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

func (p *Platform) open(ctx context.Context) (err error) {
	if err := database.Migrate(ctx, p.Settings.DatabaseURL, p.Log); err != nil {
		return err
	}
	p.DB, err = database.OpenGuarded(ctx, p.Settings.DatabaseURL, p.Settings.DatabaseConnections, &p.watch.postgres)
	if err != nil {
		return err
	}
	if p.Redis, err = openRedis(ctx, p.Settings.RedisURL, p.Log, guardHook{&p.watch.redis}); err != nil {
		return err
	}
	if err := p.openProbes(ctx); err != nil {
		return err
	}
	if p.Keys, err = seal.New(p.Settings.Secret); err != nil {
		return err
	}
	if err := p.checkSecret(ctx); err != nil {
		return err
	}
	ids, err := snowflake.Lease(ctx, p.DB)
	if err != nil {
		return err
	}
	p.IDs = ids
	p.Limiter = ratelimit.New(p.Redis, p.Settings.RateLimits)
	if p.Events, err = events.Open(ctx, p.DB, p.Redis, p.Clock, p.IDs.Next, p.Log); err != nil {
		return err
	}
	return p.Metrics.Register(p.Events)
}

// checkSecret stops a node that would reject the others' sessions and could not sign their webhooks.
func (p *Platform) checkSecret(ctx context.Context) error {
	return database.Changed(errOtherSecret)(p.DB.ExecContext(ctx,
		"UPDATE instance SET secret_check = ?0 WHERE secret_check IN ('', ?0)", secretCheck(p.Keys)))
}

// Transact runs change in a transaction and commits its events with it.
func (p *Platform) Transact(ctx context.Context, change func(tx *events.Tx) error) error {
	return p.Events.Transact(ctx, change)
}

// Ready returns the name of a store that does not answer, or "".
func (p *Platform) Ready(ctx context.Context) (down string) {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	if _, err := p.DB.ExecContext(ctx, "SELECT 1"); err != nil {
		return "postgres"
	}
	if p.Redis.Ping(ctx).Err() != nil {
		return "redis"
	}
	return ""
}

// Close gives the worker number back and disconnects.
func (p *Platform) Close() {
	if p.IDs != nil {
		ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
		defer cancel()
		_ = p.IDs.Release(ctx) // Otherwise the lease runs out by itself.
	}
	p.watch.close()
	if p.Redis != nil {
		p.Redis.Close()
	}
	if p.DB != nil {
		p.DB.Close()
	}
}

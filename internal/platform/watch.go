package platform

import (
	"context"
	"sync"

	"github.com/redis/go-redis/v9"
	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/lifeline"
)

// watch notices a store that hangs. Its probes have their own connections, so that a busy pool is not taken for one.
type watch struct {
	postgres, redis lifeline.Line

	postgresProbe *bun.DB
	redisProbe    redis.UniversalClient
}

func (p *Platform) openProbes(ctx context.Context) (err error) {
	if p.watch.postgresProbe, err = database.Open(ctx, p.Settings.DatabaseURL, 1); err == nil {
		p.watch.redisProbe, err = openRedis(ctx, p.Settings.RedisURL, p.Log)
	}
	return err
}

// WatchStores makes calls fail at once while a store hangs, until ctx ends.
func (p *Platform) WatchStores(ctx context.Context) {
	var watching sync.WaitGroup
	watching.Go(func() {
		p.watch.postgres.Watch(ctx, p.Log.With("store", "postgres"), p.watch.postgresProbe.PingContext)
	})
	p.watch.redis.Watch(ctx, p.Log.With("store", "redis"), func(ctx context.Context) error {
		return p.watch.redisProbe.Ping(ctx).Err()
	})
	watching.Wait()
}

func (w *watch) close() {
	if w.redisProbe != nil {
		w.redisProbe.Close()
	}
	if w.postgresProbe != nil {
		w.postgresProbe.Close()
	}
}

// guardHook puts a Redis client's connections on a line.
type guardHook struct{ *lifeline.Line }

func (h guardHook) DialHook(next redis.DialHook) redis.DialHook        { return h.Guard(next) }
func (guardHook) ProcessHook(next redis.ProcessHook) redis.ProcessHook { return next }

func (guardHook) ProcessPipelineHook(next redis.ProcessPipelineHook) redis.ProcessPipelineHook {
	return next
}

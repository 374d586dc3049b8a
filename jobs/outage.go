package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"
)

const (
	outagePause = 500 * time.Millisecond
	// quietFor is how long further trouble goes to the debug log after a warning.
	quietFor = time.Minute
)

// pacedRedis makes a failed script take some time. asynq polls without any pause while Redis refuses connections.
type pacedRedis struct {
	redis.UniversalClient
	stopping <-chan struct{}
}

func (r pacedRedis) EvalSha(ctx context.Context, hash string, keys []string, args ...any) *redis.Cmd {
	cmd := r.UniversalClient.EvalSha(ctx, hash, keys, args...)
	err := cmd.Err()
	// A task that a flush took away is NOT FOUND, which says nothing about Redis's health.
	if err != nil && !errors.Is(err, redis.Nil) &&
		!redis.HasErrorPrefix(err, "NOSCRIPT") && !redis.HasErrorPrefix(err, "NOT FOUND") {
		sleep(r.stopping, outagePause)
	}
	return cmd
}

// outageLog reports trouble that passes by itself without filling the log.
type outageLog struct {
	log *slog.Logger

	mu     sync.Mutex
	warned time.Time
}

func (o *outageLog) note(detail string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	level := slog.LevelDebug
	if time.Since(o.warned) >= quietFor {
		o.warned, level = time.Now(), slog.LevelWarn
	}
	o.log.Log(context.Background(), level, "jobs are held up", "detail", detail)
}

// asynqLog passes asynq's lines to slog. What it calls errors are failures of Redis, which it retries.
type asynqLog struct{ *outageLog }

func (l asynqLog) Debug(args ...any) { l.log.Debug("asynq", "detail", fmt.Sprint(args...)) }
func (l asynqLog) Info(args ...any)  { l.Debug(args...) }
func (l asynqLog) Warn(args ...any)  { l.note(fmt.Sprint(args...)) }
func (l asynqLog) Error(args ...any) { l.Warn(args...) }
func (l asynqLog) Fatal(args ...any) { l.log.Error("asynq", "detail", fmt.Sprint(args...)) }

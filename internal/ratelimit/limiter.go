// Package ratelimit counts requests in Redis, so that one limit holds across nodes and doors.
package ratelimit

import (
	"context"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"
	"github.com/redis/go-redis/v9"

	"github.com/guildhall-chat/guildhall/internal/fault"
)

// localWindows bounds the counts that a node keeps by itself while Redis is down.
const localWindows = 50_000

// Bucket allows Limit uses in each Window, which opens with the first use.
type Bucket struct {
	Name   string
	Limit  int
	Window time.Duration
}

// Usage is the state of one caller's window.
type Usage struct {
	Bucket
	Used    int
	ResetIn time.Duration
}

// Remaining returns how many more uses the window allows.
func (u Usage) Remaining() int { return max(u.Limit-u.Used, 0) }

// Err returns fault.ErrRateLimited if the use was one too many.
func (u Usage) Err() error {
	if u.Used > u.Limit {
		return fault.ErrRateLimited.After(u.ResetIn)
	}
	return nil
}

// Unspent returns the usage of a caller who has not used the bucket.
func (b Bucket) Unspent() Usage { return Usage{Bucket: b, ResetIn: b.Window} }

func (b Bucket) key(caller string) string { return "guildhall:limit:" + b.Name + ":" + caller }

var count = redis.NewScript(`
local used = redis.call('INCR', KEYS[1])
if used == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end
return {used, redis.call('PTTL', KEYS[1])}`)

// Limiter spends from buckets.
type Limiter struct {
	redis   redis.UniversalClient
	enabled bool

	mu    sync.Mutex
	local *simplelru.LRU[string, window]
}

type window struct {
	used int
	ends time.Time
}

// New returns a limiter. One that is not enabled lets Take always succeed.
func New(client redis.UniversalClient, enabled bool) *Limiter {
	local, _ := simplelru.NewLRU[string, window](localWindows, nil) // Only a size below 1 fails.
	return &Limiter{redis: client, enabled: enabled, local: local}
}

// Take spends one use of a request-rate limit.
func (l *Limiter) Take(ctx context.Context, bucket Bucket, caller string) Usage {
	if !l.enabled {
		return bucket.Unspent()
	}
	return l.Enforce(ctx, bucket, caller)
}

// Enforce spends one use even when rate limits are off, for rules such as slow mode.
// While Redis is down each node counts by itself.
func (l *Limiter) Enforce(ctx context.Context, bucket Bucket, caller string) Usage {
	key := bucket.key(caller)
	reply, err := count.Run(ctx, l.redis, []string{key}, bucket.Window.Milliseconds()).Int64Slice()
	if err == nil {
		return Usage{Bucket: bucket, Used: int(reply[0]), ResetIn: time.Duration(max(reply[1], 1)) * time.Millisecond}
	}

	l.mu.Lock()
	defer l.mu.Unlock()
	now := time.Now()
	current, _ := l.local.Get(key)
	if !now.Before(current.ends) {
		current = window{ends: now.Add(bucket.Window)}
	}
	current.used++
	l.local.Add(key, current)
	return Usage{Bucket: bucket, Used: current.used, ResetIn: current.ends.Sub(now)}
}

// Peek returns the state of the caller's window without spending.
func (l *Limiter) Peek(ctx context.Context, bucket Bucket, caller string) Usage {
	used, err := l.redis.Get(ctx, bucket.key(caller)).Int()
	if err != nil {
		return bucket.Unspent()
	}
	return Usage{Bucket: bucket, Used: used, ResetIn: max(l.redis.PTTL(ctx, bucket.key(caller)).Val(), 0)}
}

// Forget closes the caller's window.
func (l *Limiter) Forget(ctx context.Context, bucket Bucket, caller string) {
	key := bucket.key(caller)
	l.redis.Del(ctx, key) // If this fails, the window ends by itself.
	l.mu.Lock()
	defer l.mu.Unlock()
	l.local.Remove(key)
}

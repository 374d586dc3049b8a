package platform

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"
)

// A short timeout and one retry, for a connection gone stale, make an outage cost a request little time.
const (
	redisTimeout = 2 * time.Second
	redisRetries = 1
	redisPool    = 32
)

var (
	errRedisURL = errors.New("the Redis URL is malformed; set GUILDHALL_REDIS_URL to redis://host:6379/0 " +
		"or redis-sentinel://host1:26379,host2:26379?master=name")
	redisLogOnce sync.Once
)

func openRedis(ctx context.Context, rawURL string, log *slog.Logger, hooks ...redis.Hook) (redis.UniversalClient, error) {
	redisLogOnce.Do(func() { redis.SetLogger(redisLog{log}) })
	connect := directClient
	if scheme, _, _ := strings.Cut(rawURL, "://"); strings.HasSuffix(scheme, "-sentinel") {
		connect = sentinelClient
	}
	client, err := connect(rawURL)
	if err != nil {
		return nil, errRedisURL // The parser's own text may hold the password.
	}
	for _, hook := range hooks {
		client.AddHook(hook)
	}
	if err := client.Ping(ctx).Err(); err != nil {
		client.Close()
		return nil, fmt.Errorf("cannot connect to Redis (%w); start it, or correct GUILDHALL_REDIS_URL", err)
	}
	return client, nil
}

func directClient(rawURL string) (*redis.Client, error) {
	options, err := redis.ParseURL(rawURL)
	if err != nil {
		return nil, err
	}
	options.Protocol, options.PoolSize, options.MaxRetries, options.DialerRetries = 2, redisPool, redisRetries, 1
	options.DialTimeout, options.ReadTimeout, options.WriteTimeout = redisTimeout, redisTimeout, redisTimeout
	return redis.NewClient(options), nil
}

// sentinelClient takes a list of sentinels as the host, and the master's name as "master" or "master_name".
func sentinelClient(rawURL string) (*redis.Client, error) {
	scheme, rest, _ := strings.Cut(strings.Replace(rawURL, "-sentinel://", "://", 1), "://")
	end := strings.IndexAny(rest+"/", "/?")
	userEnd := strings.LastIndex(rest[:end], "@") + 1
	hosts := strings.Split(rest[userEnd:end], ",")
	u, err := url.Parse(scheme + "://" + rest[:userEnd] + hosts[0] + rest[end:])
	if err != nil {
		return nil, err
	}
	query := u.Query()
	query["addr"] = append(query["addr"], hosts[1:]...)
	if query.Has("master") {
		query.Set("master_name", query.Get("master"))
		query.Del("master")
	}
	u.RawQuery = query.Encode()
	options, err := redis.ParseFailoverURL(u.String())
	if err != nil || options.MasterName == "" {
		return nil, errRedisURL
	}
	options.Protocol, options.PoolSize, options.MaxRetries, options.DialerRetries = 2, redisPool, redisRetries, 1
	options.DialTimeout, options.ReadTimeout, options.WriteTimeout = redisTimeout, redisTimeout, redisTimeout
	return redis.NewFailoverClient(options), nil
}

// redisLog keeps the client's line for every failed dial out of the log, where the outage is reported once.
type redisLog struct{ log *slog.Logger }

func (l redisLog) Printf(ctx context.Context, format string, args ...any) {
	l.log.DebugContext(ctx, "redis client", "detail", fmt.Sprintf(format, args...))
}

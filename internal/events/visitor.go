package events

import (
	"context"
	"time"

	"github.com/redis/go-redis/v9"
)

// AwaitRelay is for a process that commits events but does not Run. It waits, for a second at most, until some node
// has relayed what is in the outbox now. What is left stays there for the next node to start.
func (b *Bus) AwaitRelay(ctx context.Context) error {
	var last int64
	err := b.db.NewRaw("SELECT coalesce(max(id), 0) FROM outbox").Scan(ctx, &last)
	deadline := time.Now().Add(settleWait)
	for waiting := last != 0; err == nil && waiting && time.Now().Before(deadline); {
		time.Sleep(relayBackstop / 10)
		waiting, err = b.db.NewSelect().Table("outbox").Where("id <= ?", last).Exists(ctx)
	}
	return err
}

// HasStream reports whether some installation has relayed events to this Redis.
func HasStream(ctx context.Context, client redis.UniversalClient) (bool, error) {
	found, err := client.Exists(ctx, streamKey).Result()
	return found > 0, err
}

package events

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"
)

const (
	streamKey = "guildhall:events"
	// Retention is how many bytes of events Redis keeps for sessions to resume from.
	Retention = 64 << 20
	// readBatches bounds one read of the stream.
	readBatches = 64
)

var errPositionTaken = errors.New("the stream is ahead of the outbox")

// stream is the Redis stream. An entry's id is "<start position>-1", so Redis itself refuses a position twice.
type stream struct{ redis redis.UniversalClient }

func entryID(position int64, sequence string) string {
	return strconv.FormatInt(position, 10) + "-" + sequence
}

func (s stream) append(ctx context.Context, start int64, lines []byte) error {
	err := s.redis.XAdd(ctx, &redis.XAddArgs{
		Stream: streamKey,
		ID:     entryID(start, "1"),
		MinID:  entryID(max(start-Retention, 0), "0"),
		Approx: true,
		Values: []any{"events", lines},
	}).Err()
	if err != nil && strings.Contains(err.Error(), "equal or smaller") {
		return errPositionTaken
	}
	return err
}

// read returns the batches that start at or after position, waiting for one if wait is positive.
func (s stream) read(ctx context.Context, position int64, wait time.Duration) ([]*Batch, error) {
	if wait <= 0 {
		wait = -1
	}
	reply, err := s.redis.XRead(ctx, &redis.XReadArgs{
		Streams: []string{streamKey, entryID(position, "0")}, Count: readBatches, Block: wait,
	}).Result()
	if errors.Is(err, redis.Nil) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	batches := make([]*Batch, len(reply[0].Messages))
	for i, entry := range reply[0].Messages {
		start, err := strconv.ParseInt(strings.TrimSuffix(entry.ID, "-1"), 10, 64)
		if err != nil {
			return nil, err
		}
		lines, _ := entry.Values["events"].(string)
		if batches[i], err = parseBatch(start, []byte(lines)); err != nil {
			return nil, err
		}
	}
	return batches, nil
}

// Package queue puts tasks on asynq for the workers in package jobs.
//
// A task only names work that Postgres holds, and running one twice is harmless. So Redis may lose any task: workers
// look in Postgres for work that is due and summon it again.
package queue

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"
)

// The asynq queues. Each has its own workers, so that slow receivers cannot hold up the chores.
const (
	Deliveries = "deliveries"
	Chores     = "chores"
)

const (
	// lostAfter is how long a task may wait before it is presumed lost.
	lostAfter   = 5 * time.Second
	taskTimeout = 10 * time.Minute
	hintTimeout = 30 * time.Second
)

// Line summons workers for one type of task, whose subject is a number. A subject has one waiting task at most.
type Line struct {
	Queue, Type string

	redis  redis.UniversalClient
	client *asynq.Client

	mu       sync.Mutex
	hinted   map[int64]struct{}
	flushing bool
}

// NewLine returns the line for a type of task.
func NewLine(client redis.UniversalClient, queue, taskType string) *Line {
	return &Line{
		Queue: queue, Type: taskType, redis: client, client: asynq.NewClientFromRedisClient(client),
		hinted: map[int64]struct{}{},
	}
}

// waiting names the set of subjects that have a waiting task. asynq's own uniqueness would last through the run, and
// for minutes after a crash.
func (l *Line) waiting() string { return "guildhall:waiting:" + l.Type }

// Hint summons workers in the background and returns at once.
func (l *Line) Hint(subjects ...int64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, subject := range subjects {
		l.hinted[subject] = struct{}{}
	}
	if !l.flushing {
		l.flushing = true
		go l.flush()
	}
}

func (l *Line) flush() {
	for subjects := l.takeHinted(); len(subjects) > 0; subjects = l.takeHinted() {
		ctx, cancel := context.WithTimeout(context.Background(), hintTimeout)
		_ = l.summon(ctx, subjects) // Recover makes up for a lost hint.
		cancel()
	}
}

func (l *Line) takeHinted() []int64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	subjects := slices.Collect(maps.Keys(l.hinted))
	clear(l.hinted)
	l.flushing = len(subjects) > 0
	return subjects
}

// Recover summons workers for subjects that are due, unless a task for them was made a moment ago.
func (l *Line) Recover(ctx context.Context, due []int64) error {
	if len(due) == 0 {
		return nil
	}
	lost := strconv.FormatInt(time.Now().Add(-lostAfter).UnixMilli(), 10)
	if err := l.redis.ZRemRangeByScore(ctx, l.waiting(), "-inf", lost).Err(); err != nil {
		return err
	}
	return l.summon(ctx, due)
}

func (l *Line) summon(ctx context.Context, subjects []int64) error {
	pipeline, now := l.redis.Pipeline(), float64(time.Now().UnixMilli())
	added := make([]*redis.IntCmd, len(subjects))
	for i, subject := range subjects {
		added[i] = pipeline.ZAddNX(ctx, l.waiting(), redis.Z{Score: now, Member: subject})
	}
	if _, err := pipeline.Exec(ctx); err != nil {
		return err
	}
	for i, subject := range subjects {
		if added[i].Val() == 0 {
			continue
		}
		task := asynq.NewTask(l.Type, strconv.AppendInt(nil, subject, 10))
		_, err := l.client.EnqueueContext(ctx, task, asynq.Queue(l.Queue), asynq.MaxRetry(0), asynq.Timeout(taskTimeout))
		if err != nil {
			return err
		}
	}
	return nil
}

// Begin returns a task's subject and lets it be summoned again.
// Call it before reading the work, so that none is missed.
func (l *Line) Begin(ctx context.Context, task *asynq.Task) (subject int64, err error) {
	l.redis.ZRem(ctx, l.waiting(), task.Payload()) // If this fails, Recover clears the mark.
	return strconv.ParseInt(string(task.Payload()), 10, 64)
}

package jobs

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/hibiken/asynq"
	"github.com/robfig/cron/v3"

	"github.com/guildhall-chat/guildhall/internal/queue"
)

// slotMemory is how long a finished task keeps its id taken, and so how far workers' clocks may differ.
const slotMemory = time.Minute

// scheduleSweeps has every worker offer each slot of each sweep under one task id, so that asynq takes it once.
// asynq's own scheduler would fire once per worker.
func (w *worker) scheduleSweeps(ctx context.Context) error {
	client := asynq.NewClientFromRedisClient(w.Redis)
	for _, sweep := range w.Sweeps {
		schedule, err := cron.ParseStandard(sweep.Schedule)
		if err != nil {
			return fmt.Errorf("the schedule of %s: %w", sweep.Name, err)
		}
		taskType := "sweep:" + sweep.Name
		var running sync.Mutex
		w.handle(ctx, taskType, func(ctx context.Context, _ *asynq.Task) error {
			if !running.TryLock() { // A sweep that outlasts its slot must not fill the pool with copies of itself.
				return nil
			}
			defer running.Unlock()
			return sweep.Run(ctx)
		})
		w.loops = append(w.loops, func(ctx context.Context) {
			for {
				slot := nextSlot(schedule, time.Now())
				if slot.IsZero() || !sleep(ctx.Done(), time.Until(slot)) {
					return
				}
				w.offer(ctx, client, taskType, slot, nextSlot(schedule, slot))
			}
		})
	}
	return nil
}

// offer keeps trying until the next slot, so that a short outage does not cost an hourly sweep its hour.
func (w *worker) offer(ctx context.Context, client *asynq.Client, taskType string, slot, next time.Time) {
	for {
		_, err := client.EnqueueContext(ctx, asynq.NewTask(taskType, nil), asynq.Queue(queue.Chores), asynq.MaxRetry(0),
			asynq.TaskID(fmt.Sprintf("%s@%d", taskType, slot.Unix())), asynq.Retention(slotMemory))
		if err == nil || errors.Is(err, asynq.ErrTaskIDConflict) || ctx.Err() != nil {
			return
		}
		w.outage.note(taskType + ": " + err.Error())
		if time.Until(next) <= outagePause || !sleep(ctx.Done(), outagePause) {
			return
		}
	}
}

// nextSlot returns the same times on every worker: "@every" counts from a fixed point, not from the worker's start.
// It is zero for a schedule that never comes.
func nextSlot(schedule cron.Schedule, after time.Time) time.Time {
	if every, ok := schedule.(cron.ConstantDelaySchedule); ok {
		return after.Truncate(every.Delay).Add(every.Delay)
	}
	return schedule.Next(after.UTC())
}

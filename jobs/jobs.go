// Package jobs runs the work that happens outside requests, on asynq: deliveries, fan-out and periodic sweeps.
package jobs

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/hibiken/asynq"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/queue"
	"github.com/guildhall-chat/guildhall/internal/voice/livekit"
)

const (
	// stopTimeout is how long a worker waits for its tasks, and for Redis, when it stops.
	stopTimeout = 3 * time.Second
	// backstop is how often Postgres is asked for work that Redis does not know of.
	backstop = time.Second
)

// pools has the workers of each queue. An idle pool asks Redis for a task once each poll.
var pools = []struct {
	queue string
	size  int
	poll  time.Duration
}{
	{queue.Deliveries, 2048, 50 * time.Millisecond},
	{queue.Chores, 8, 200 * time.Millisecond},
}

type worker struct {
	*core.Services
	mux      *asynq.ServeMux
	outage   *outageLog
	duration *prometheus.HistogramVec
	// loops put tasks on the queues until their context ends.
	loops []func(context.Context)
}

// Run works until ctx ends.
func Run(ctx context.Context, services *core.Services) error {
	w := &worker{Services: services, mux: asynq.NewServeMux(), outage: &outageLog{log: services.Log}}
	w.duration = prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name: "guildhall_job_duration_seconds", Help: "How long tasks took.",
		Buckets: prometheus.ExponentialBuckets(0.004, 5, 7),
	}, []string{"task", "result"})
	if err := w.Metrics.Register(w.duration); err != nil {
		return err
	}
	w.serve(ctx, w.Deliveries.Receivers, w.Deliveries.DueReceivers, w.Deliveries.Drain)
	w.serve(ctx, w.Inbox.FanOuts, w.Inbox.Unfinished, w.Inbox.FanOut)
	if err := w.scheduleSweeps(ctx); err != nil {
		return err
	}

	var running sync.WaitGroup
	for _, pool := range pools {
		server := asynq.NewServerFromRedisClient(pacedRedis{w.Redis, ctx.Done()}, asynq.Config{
			Queues: map[string]int{pool.queue: 1}, Concurrency: pool.size, TaskCheckInterval: pool.poll,
			DelayedTaskCheckInterval: time.Minute, ShutdownTimeout: stopTimeout,
			Logger: asynqLog{w.outage}, LogLevel: asynq.WarnLevel,
		})
		if err := server.Start(w.mux); err != nil {
			return err
		}
		running.Go(func() {
			<-ctx.Done()
			server.Shutdown()
		})
	}
	for _, loop := range w.loops {
		running.Go(func() { loop(ctx) })
	}

	<-ctx.Done()
	stopped := make(chan struct{})
	go func() {
		running.Wait()
		close(stopped)
	}()
	sleep(stopped, stopTimeout) // Nothing is lost by leaving without a Redis that hangs.
	return nil
}

// serve runs a line's tasks, and keeps summoning the work that is due in case its task was lost or its worker died.
func (w *worker) serve(
	ctx context.Context, line *queue.Line,
	due func(context.Context) ([]int64, error), run func(context.Context, int64) error,
) {
	w.handle(ctx, line.Type, func(ctx context.Context, task *asynq.Task) error {
		subject, err := line.Begin(ctx, task)
		if err != nil {
			return err
		}
		return run(ctx, subject)
	})
	w.loops = append(w.loops, func(ctx context.Context) {
		for awake := true; awake; awake = sleep(ctx.Done(), backstop) {
			if subjects, err := due(ctx); err != nil && ctx.Err() == nil {
				w.report(line.Type, err)
			} else if err := line.Recover(ctx, subjects); err != nil && ctx.Err() == nil {
				w.outage.note(line.Type + ": " + err.Error())
			}
		}
	})
}

// handle registers a type of task, whose context also ends with the worker's. asynq is never told of a failure, since
// it is Postgres and the schedule that bring work back.
func (w *worker) handle(working context.Context, taskType string, run func(context.Context, *asynq.Task) error) {
	w.mux.HandleFunc(taskType, func(ctx context.Context, task *asynq.Task) error {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		defer context.AfterFunc(working, cancel)()
		started, result := time.Now(), "done"
		if err := run(ctx, task); err != nil && working.Err() == nil {
			result = "failed"
			w.report(taskType, err)
		}
		w.duration.WithLabelValues(taskType, result).Observe(time.Since(started).Seconds())
		return nil
	})
}

func (w *worker) report(taskType string, err error) {
	if database.IsOutage(err) || errors.Is(err, livekit.ErrDown) {
		w.outage.note(taskType + ": " + err.Error())
	} else {
		w.Log.Error("a job failed", "task", taskType, "error", err)
	}
}

// sleep reports whether the time passed before done closed.
func sleep(done <-chan struct{}, wait time.Duration) bool {
	select {
	case <-done:
		return false
	case <-time.After(wait):
		return true
	}
}

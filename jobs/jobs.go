// Package jobs runs the work that happens outside requests, on asynq: deliveries, fan-out and periodic sweeps.
package jobs

import (
	"context"
	"sync"
	"time"

	"github.com/hibiken/asynq"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/queue"
)

// stopTimeout is how long a worker waits for its tasks, and for Redis, when it stops.
const stopTimeout = 3 * time.Second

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
	if err := w.scheduleSweeps(ctx); err != nil {
		return err
	}

	var servers []*asynq.Server
	defer func() { stop(servers) }()
	for _, pool := range pools {
		server := asynq.NewServerFromRedisClient(pacedRedis{w.Redis, ctx.Done()}, asynq.Config{
			Queues: map[string]int{pool.queue: 1}, Concurrency: pool.size, TaskCheckInterval: pool.poll,
			DelayedTaskCheckInterval: time.Minute, ShutdownTimeout: stopTimeout,
			Logger: asynqLog{w.outage}, LogLevel: asynq.WarnLevel,
		})
		if err := server.Start(w.mux); err != nil {
			return err
		}
		servers = append(servers, server)
	}
	var running sync.WaitGroup
	for _, loop := range w.loops {
		running.Go(func() { loop(ctx) })
	}
	<-ctx.Done()
	running.Wait()
	return nil
}

// stop does not wait out the timeouts of a Redis that hangs: nothing is lost by leaving without it.
func stop(servers []*asynq.Server) {
	stopped := make(chan struct{}, len(servers))
	for _, server := range servers {
		go func() {
			server.Shutdown()
			stopped <- struct{}{}
		}()
	}
	timeout := time.After(stopTimeout)
	for range servers {
		select {
		case <-stopped:
		case <-timeout:
			return
		}
	}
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
	if database.IsOutage(err) {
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

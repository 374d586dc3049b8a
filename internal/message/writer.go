package message

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxBatch = 128
	// After a batch of at least crowd sends, the next waits up to gatherTime for as many more.
	crowd      = 3
	gatherTime = 2 * time.Millisecond
	// maxWaiting bounds the sends that wait for a commit; more are refused at once.
	maxWaiting = 8192
)

// writer lets concurrent sends share one statement and one commit. A send that finds the writer idle commits at once,
// and those that arrive meanwhile make up the next batch.
type writer struct {
	bulk events.Bulk[models.Message]

	mu      sync.Mutex
	waiting []*write
	busy    bool
	// expected, if not 0, is how many must be waiting for gathered to be signalled.
	expected int
	gathered chan struct{}
}

type write struct {
	ctx   context.Context
	entry *events.Entry[models.Message]
	done  chan error
}

// write gives a message its id, and returns once it and its event have committed.
func (s *Service) write(ctx context.Context, posted *Posted, audience events.Audience) error {
	w, own := &s.writer, &write{ctx: ctx, done: make(chan error, 1)}
	leads, err := w.join(own, func() (err error) {
		posted.ID = s.IDs.Next()
		own.entry, err = events.NewEntry(s.Events, posted.Message, Created, audience, *posted)
		return err
	})
	if err != nil {
		return err
	}
	if leads {
		s.commit([]*write{own})
		if batch := w.next(0); batch != nil {
			go func() {
				for ; batch != nil; batch = w.next(len(batch)) {
					s.commit(batch)
				}
			}()
		}
	}
	return <-own.done
}

// join queues a write, or reports that the writer was idle and is now the caller's. prepare runs under the lock, so
// that on one node ids, commits and events are in the same order.
func (w *writer) join(own *write, prepare func() error) (leads bool, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if len(w.waiting) >= maxWaiting {
		return false, fault.ErrUnavailable.After(time.Second)
	} else if err := prepare(); err != nil {
		return false, err
	} else if !w.busy {
		w.busy = true
		return true, nil
	}
	if w.waiting = append(w.waiting, own); len(w.waiting) == w.expected {
		w.gathered <- struct{}{}
	}
	return false, nil
}

// next takes the next batch, or marks the writer idle. After a batch of several, their senders are likely to be back
// at once, and a moment's wait for them halves the number of commits.
func (w *writer) next(answered int) []*write {
	w.mu.Lock()
	defer w.mu.Unlock()
	if answered >= crowd && len(w.waiting)+answered <= maxBatch {
		gathered := make(chan struct{}, 1)
		w.expected, w.gathered = len(w.waiting)+answered, gathered
		w.mu.Unlock()
		select {
		case <-gathered:
		case <-time.After(gatherTime):
		}
		w.mu.Lock()
		w.expected = 0
	}
	n := min(len(w.waiting), maxBatch)
	if w.busy = n > 0; !w.busy {
		w.waiting = nil
		return nil
	}
	batch := w.waiting[:n:n]
	w.waiting = w.waiting[n:]
	return batch
}

// commit answers every write of a batch. If Postgres refuses it, halves are tried, so that a bad send fails alone.
func (s *Service) commit(batch []*write) {
	batch = slices.DeleteFunc(batch, func(w *write) bool {
		err := w.ctx.Err()
		if err != nil {
			w.done <- err
		}
		return err != nil
	})
	if len(batch) == 0 {
		return
	}
	err := s.insert(batch)
	if half := len(batch) / 2; half > 0 && database.IsRefusal(err) {
		s.commit(batch[:half])
		s.commit(batch[half:])
		return
	}
	for _, w := range batch {
		w.done <- err
	}
}

func (s *Service) insert(batch []*write) error {
	entries := shape.List(batch, func(w *write) *events.Entry[models.Message] { return w.entry })
	// A deadline would cost every commit a goroutine to watch it, and the driver has its own.
	return s.writer.bulk.Insert(context.Background(), s.Events, entries)
}

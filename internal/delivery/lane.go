package delivery

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/guildhall-chat/guildhall/models"
)

const (
	// A worker has at most receiverRequests open to one receiver, and fewer when its receivers would exceed allRequests.
	receiverRequests = 32
	allRequests      = 4096
	// A request waits up to headStart for the one before it, so that a receiver that keeps up gets its deliveries in
	// order. One of lower priority waits up to priorityStart.
	headStart     = 20 * time.Millisecond
	priorityStart = 250 * time.Millisecond
	// turn is how long a receiver keeps a worker before it queues again.
	turn = time.Minute
	// stopGrace is how long open requests get to finish when the worker stops.
	stopGrace = time.Second
)

// lanes has the receivers that this process is working on, each with the channel that tells it of new deliveries.
type lanes struct {
	mu    sync.Mutex
	pokes map[int64]chan struct{}
}

// enter returns a new lane's channel, or pokes the receiver's running lane and returns nil.
func (ls *lanes) enter(receiver int64) chan struct{} {
	ls.mu.Lock()
	defer ls.mu.Unlock()
	poke, running := ls.pokes[receiver]
	if !running {
		ls.pokes[receiver] = make(chan struct{}, 1)
		return ls.pokes[receiver]
	}
	select {
	case poke <- struct{}{}:
	default:
	}
	return nil
}

// leave ends a lane and reports whether it leaves a poke unanswered.
func (ls *lanes) leave(receiver int64) (poked bool) {
	ls.mu.Lock()
	defer ls.mu.Unlock()
	defer delete(ls.pokes, receiver)
	return len(ls.pokes[receiver]) > 0
}

func (ls *lanes) window() int {
	ls.mu.Lock()
	defer ls.mu.Unlock()
	return min(max(allRequests/len(ls.pokes), 1), receiverRequests)
}

// lane works on one receiver's deliveries. One goroutine owns it; requests report back through answers.
type lane struct {
	*Service
	receiver int64
	poke     chan struct{}
	answers  chan *attempt

	// held has what this lane has claimed and not yet seen the end of: the waiting attempts and the open requests.
	held     map[models.ID]*attempt
	waiting  []*attempt
	finished []*attempt
	// more means that deliveries may be due, and behind that the last claim left some.
	more, behind bool
	lastStart    time.Time
	lastPriority Priority
}

// Drain posts a receiver's due deliveries until none is left, its turn is over or ctx ends.
func (s *Service) Drain(ctx context.Context, receiver int64) error {
	poke := s.lanes.enter(receiver)
	if poke == nil {
		return nil
	}
	l := &lane{
		Service: s, receiver: receiver, poke: poke, more: true,
		answers: make(chan *attempt, receiverRequests), held: map[models.ID]*attempt{},
	}
	err := l.run(ctx)
	if poked := s.lanes.leave(receiver); err == nil && (poked || l.more) {
		s.Receivers.Hint(receiver)
	}
	return err
}

func (l *lane) run(ctx context.Context) error {
	// Requests and their records outlive ctx a little, so that an orderly stop seldom repeats a delivery.
	work, abandon := context.WithCancel(context.WithoutCancel(ctx))
	defer abandon()
	renewal := time.NewTicker(lease / 3)
	defer renewal.Stop()
	for began, renew := time.Now(), false; ctx.Err() == nil; {
		claiming := time.Since(began) < turn
		if err := l.sync(work, claiming, renew); err != nil {
			return err
		}
		if renew = false; len(l.held) == 0 {
			return nil
		}
		select {
		case a := <-l.answers:
			l.collect(a)
			l.start(work)
		case <-l.start(work):
		case <-l.poke:
			l.more = true
		case <-renewal.C:
			renew = true
		case <-ctx.Done():
		}
	}
	return l.stop(work)
}

// sync records what has finished, renews the lease if it is time, and claims deliveries for the free requests.
func (l *lane) sync(ctx context.Context, claiming, renew bool) error {
	step := ledgerStep{finished: l.finished}
	if renew {
		step.renew = slices.Collect(maps.Keys(l.held))
	}
	if claiming && l.more {
		step.claim = max(l.lanes.window()-len(l.held), 0)
	}
	claimed, err := l.record(ctx, l.receiver, step)
	if err != nil {
		return err
	}
	if l.finished = nil; step.claim > 0 {
		l.behind = len(claimed) == step.claim
		l.more = l.behind
	}
	for _, a := range claimed {
		if l.held[a.ID] == nil { // It is held already if a stall outlasted its lease.
			l.held[a.ID], l.waiting = a, append(l.waiting, a)
		}
	}
	slices.SortStableFunc(l.waiting, func(a, b *attempt) int { return cmp.Compare(a.Priority, b.Priority) })
	return nil
}

// start opens the requests whose time has come. The channel, nil if none waits, fires when the next one's has.
func (l *lane) start(ctx context.Context) <-chan time.Time {
	for len(l.waiting) > 0 {
		next := l.waiting[0]
		if wait := l.spacing(next) - time.Since(l.lastStart); wait > 0 {
			return time.After(wait)
		}
		l.waiting, l.lastStart, l.lastPriority = l.waiting[1:], time.Now(), next.Priority
		go func() {
			l.try(ctx, next)
			l.answers <- next
		}()
	}
	return nil
}

func (l *lane) spacing(next *attempt) time.Duration {
	switch {
	case l.open() == 0:
		return 0
	case next.Priority > l.lastPriority:
		return priorityStart
	case l.behind:
		return 0
	}
	return headStart
}

func (l *lane) open() int { return len(l.held) - len(l.waiting) }

// collect takes an answer and any others that are ready, so that they share a transaction.
func (l *lane) collect(a *attempt) {
	for {
		delete(l.held, a.ID)
		if l.finished = append(l.finished, a); len(l.answers) == 0 {
			return
		}
		a = <-l.answers
	}
}

// stop hands back what has not been answered in time, for another worker to take at once.
func (l *lane) stop(ctx context.Context) error {
	for grace, patient := time.After(stopGrace), true; patient && l.open() > 0; {
		select {
		case a := <-l.answers:
			l.collect(a)
		case <-grace:
			patient = false
		}
	}
	l.more = l.more || len(l.held) > 0
	_, err := l.record(ctx, l.receiver, ledgerStep{finished: l.finished, release: slices.Collect(maps.Keys(l.held))})
	return err
}

package socket

import (
	"runtime"
	"sync"
	"time"
)

const (
	// fewSockets or fewer get a goroutine each.
	fewSockets = 64
	// stuckAfter is how long sockets may wait, with none being taken, before more writers start.
	stuckAfter = time.Millisecond
)

// Crew writes to many sockets with few goroutines. One for each socket would fill the scheduler's queues, and no
// request would be read until all had run; this way frames that arrive during a sweep share a socket's next write.
// A writer that is held up by its socket is left to it, and others take over. The zero value is ready.
type Crew struct {
	mu      sync.Mutex
	waiting []*Socket
	taken   int
	// shift counts the times that writers were replaced. The present one has writers, and should have wanted.
	shift, writers, wanted int
	watching               bool
}

// Flush is Socket.Flush for each of the sockets.
func (c *Crew) Flush(sockets []*Socket) {
	if len(sockets) <= fewSockets {
		for _, s := range sockets {
			s.Flush()
		}
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, s := range sockets {
		if s.claim() {
			c.waiting = append(c.waiting, s)
		}
	}
	c.staff(max(c.wanted, usualWriters()))
	if !c.watching {
		c.watching = true
		go c.watch()
	}
}

// usualWriters leaves half the cores to requests.
func usualWriters() int { return (runtime.GOMAXPROCS(0) + 1) / 2 }

func (c *Crew) staff(wanted int) {
	for c.wanted = wanted; c.writers < min(wanted, len(c.waiting)); c.writers++ {
		go func(shift int) {
			for s := c.next(shift); s != nil; s = c.next(shift) {
				s.write()
			}
		}(c.shift)
	}
}

func (c *Crew) next(shift int) *Socket {
	c.mu.Lock()
	defer c.mu.Unlock()
	if shift != c.shift {
		return nil
	} else if len(c.waiting) == 0 || c.writers > c.wanted {
		c.writers--
		return nil
	}
	s := c.waiting[0]
	c.waiting[0], c.waiting, c.taken = nil, c.waiting[1:], c.taken+1
	return s
}

// watch replaces writers that are all held up with twice as many, so that even many stalled readers cost little time.
func (c *Crew) watch() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for len(c.waiting) > 0 {
		before := c.taken
		c.mu.Unlock()
		time.Sleep(stuckAfter)
		c.mu.Lock()
		if stuck := c.writers; c.taken-before <= stuck {
			c.shift, c.writers = c.shift+1, 0
			c.staff(max(2*stuck, 1))
		} else {
			c.wanted = max(c.wanted/2, usualWriters())
		}
	}
	c.wanted, c.watching = 0, false
}

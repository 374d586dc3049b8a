// Package cache keeps recently read rows in memory until a change to what they describe is announced.
package cache

import (
	"sync/atomic"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/guildhall-chat/guildhall/models"
)

const stripeBits = 14

// Clock records when each subject (an account, guild or channel) last changed. All caches of a node share one.
// Subjects share a fixed number of stripes; a collision only costs a reload.
type Clock struct {
	now     atomic.Uint64
	reset   atomic.Uint64
	changed [1 << stripeBits]atomic.Uint64
}

// Invalidate outdates every entry that depends on subject, including those being loaded.
func (c *Clock) Invalidate(subject models.ID) { raise(c.stripe(subject), c.now.Add(1)) }

// Reset outdates every entry.
func (c *Clock) Reset() { raise(&c.reset, c.now.Add(1)) }

func (c *Clock) stripe(subject models.ID) *atomic.Uint64 {
	return &c.changed[uint64(subject)*0x9E3779B97F4A7C15>>(64-stripeBits)]
}

func (c *Clock) unchangedSince(tick uint64, subjects []models.ID) bool {
	for _, subject := range subjects {
		if c.stripe(subject).Load() > tick {
			return false
		}
	}
	return c.reset.Load() <= tick
}

func raise(value *atomic.Uint64, to uint64) {
	for old := value.Load(); old < to && !value.CompareAndSwap(old, to); old = value.Load() {
	}
}

// Cache holds a bounded number of values. They are shared between goroutines: callers must not change them.
type Cache[K comparable, V any] struct {
	clock   *Clock
	entries store
}

// store is not generic, because Go compiles a generic type's methods again in every package that can reach it.
type store interface {
	Get(key any) (entry, bool)
	Add(key any, value entry) (evicted bool)
}

type entry struct {
	value    any
	loadedAt uint64
	subjects []models.ID
}

func newStore(size int) store {
	entries, err := lru.New[any, entry](size)
	if err != nil {
		panic(err)
	}
	return entries
}

// New returns a cache of at most size values.
func New[K comparable, V any](clock *Clock, size int) *Cache[K, V] {
	return &Cache[K, V]{clock: clock, entries: newStore(size)}
}

// Get returns the value for key, calling load if there is no current one. Load also names the subjects whose change
// outdates the value. Errors are not kept, so a row that another node has just created is found at once.
func (c *Cache[K, V]) Get(key K, load func() (V, []models.ID, error)) (V, error) {
	if kept, ok := c.entries.Get(key); ok && c.clock.unchangedSince(kept.loadedAt, kept.subjects) {
		return kept.value.(V), nil
	}
	tick := c.clock.now.Load()
	value, subjects, err := load()
	if err == nil {
		c.entries.Add(key, entry{value: value, loadedAt: tick, subjects: subjects})
	}
	return value, err
}

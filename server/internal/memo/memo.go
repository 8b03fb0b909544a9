// Package memo shares values that cost time to make among the requests that want them.
package memo

import (
	"context"
	"math"
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"
	"golang.org/x/sync/singleflight"
)

// A Cache keeps the most recently used values within a budget of bytes.
type Cache struct {
	flights singleflight.Group

	mu           sync.Mutex
	entries      *simplelru.LRU[string, entry]
	budget, used int
	elastic      bool
}

type entry struct {
	value any
	size  int
}

// overhead is roughly what an entry costs beyond its key and value.
const overhead = 200

// New returns an empty cache.
func New(budget int) *Cache {
	c := &Cache{budget: budget}
	c.entries, _ = simplelru.NewLRU(math.MaxInt, func(_ string, e entry) { c.used -= e.size })
	return c
}

// NewElastic returns an empty cache whose budget stretches to three times its largest
// value. The results of a graph too large for the budget are used together, and
// would otherwise evict each other on every request.
func NewElastic(budget int) *Cache {
	c := New(budget)
	c.elastic = true
	return c
}

func (c *Cache) stretched() (budget int) {
	if c.elastic {
		for _, e := range c.entries.Values() {
			budget = max(budget, 3*e.size)
		}
	}
	return budget
}

// Get returns the value under key, calling build if it is missing. Callers that
// arrive meanwhile share that call, so it goes on if ctx ends. An error is not kept.
func Get[T any](ctx context.Context, c *Cache, key string, build func(context.Context) (value T, size int, err error)) (T, error) {
	if value, ok := c.Find(key); ok {
		return value.(T), nil
	}
	value, err, _ := c.flights.Do(key, func() (any, error) {
		if value, ok := c.Find(key); ok {
			return value, nil
		}
		value, size, err := build(context.WithoutCancel(ctx))
		if err == nil {
			c.keep(key, entry{value, size + len(key) + overhead})
		}
		return value, err
	})
	typed, _ := value.(T) // nil if T is an interface and build failed
	return typed, err
}

// Find returns the value under key, if there is one.
func (c *Cache) Find(key string) (any, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	e, ok := c.entries.Get(key)
	return e.value, ok
}

// keep never evicts the newest entry, so even one past the budget is shared while it is in demand.
func (c *Cache) keep(key string, e entry) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries.Add(key, e)
	c.used += e.size
	for c.used > c.budget && c.used > c.stretched() && c.entries.Len() > 1 {
		c.entries.RemoveOldest()
	}
}

package ingest

import (
	"crypto/rand"
	"slices"
	"sync"
	"time"

	"github.com/gatemap/gatemap/server/internal/store"
)

const (
	draftTime  = 30 * time.Minute
	draftBytes = 2 * keptBytes
	draftCount = 100
)

// Drafts holds tables that failed to import while their users pick the
// columns. They stay in memory, because a failed import stores nothing.
type Drafts struct {
	mu   sync.Mutex
	held []draft // the oldest first
}

type draft struct {
	code    string
	sources []store.Source
	expiry  *time.Timer
}

// Add returns the draft's unguessable code. The oldest drafts are dropped to make room.
func (d *Drafts) Add(sources []store.Source) string {
	d.mu.Lock()
	defer d.mu.Unlock()
	code := rand.Text()
	d.held = append(d.held, draft{code, sources, time.AfterFunc(draftTime, func() { d.Remove(code) })})
	for len(d.held) > draftCount || d.size() > draftBytes {
		d.drop(0)
	}
	return code
}

// Find returns a draft's files, or nil.
func (d *Drafts) Find(code string) []store.Source {
	d.mu.Lock()
	defer d.mu.Unlock()
	if i := d.index(code); i >= 0 {
		return d.held[i].sources
	}
	return nil
}

// Remove forgets a draft.
func (d *Drafts) Remove(code string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if i := d.index(code); i >= 0 {
		d.drop(i)
	}
}

func (d *Drafts) index(code string) int {
	return slices.IndexFunc(d.held, func(held draft) bool { return held.code == code })
}

func (d *Drafts) drop(i int) {
	d.held[i].expiry.Stop()
	d.held = slices.Delete(d.held, i, i+1)
}

func (d *Drafts) size() (total int) {
	for _, held := range d.held {
		for _, source := range held.sources {
			total += len(source.Data)
		}
	}
	return total
}

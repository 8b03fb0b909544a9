package guard

import (
	"context"
	"net/http"
	"time"

	"github.com/gatemap/gatemap/server/internal/problem"
)

// ErrBusy reports that a turn did not come in time.
var ErrBusy = problem.New(http.StatusServiceUnavailable, "the server is busy; try again in a moment")

// Turns bounds how many requests do something costly at once. The rest wait in order.
type Turns struct{ taken chan struct{} }

// NewTurns allows n at once.
func NewTurns(n int) *Turns { return &Turns{make(chan struct{}, n)} }

// Do calls work in its turn, unless ctx ends or a minute passes first.
func (t *Turns) Do(ctx context.Context, work func() error) error {
	select {
	case t.taken <- struct{}{}:
		defer func() { <-t.taken }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(time.Minute):
		return ErrBusy
	}
}

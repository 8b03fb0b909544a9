package results

import (
	"cmp"
	"context"
	"errors"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/jobs"
	"github.com/gatemap/gatemap/server/internal/memo"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/store"
)

// A source is the server's [pipeline.Source]. It gets a view's outputs from the
// store or from jobs, and decodes each once for all requests.
type source struct {
	*Service
	view View
}

func (s source) Has(ctx context.Context, task pipeline.Task) (bool, error) {
	_, err := s.Store.Output(ctx, s.view.Record.ID, task.Key())
	if errors.Is(err, store.ErrNotFound) {
		return false, nil
	}
	return err == nil, err
}

func (s source) Output(ctx context.Context, task pipeline.Task) (any, error) {
	key := "output " + s.view.Record.ID + " " + task.Key()
	if output, ok := s.Heavy.Find(key); ok {
		return output, nil
	}
	stored, err := s.await(ctx, task)
	if err != nil {
		return nil, err
	}
	return memo.Get(ctx, s.Heavy, key, func(context.Context) (any, int, error) {
		output, err := pipeline.Decode(task.Kind, stored)
		if err != nil {
			return nil, 0, err
		}
		return output, pipeline.OutputBytes(task, output), nil
	})
}

// await returns a task's stored output, and starts its job if there is none.
func (s source) await(ctx context.Context, task pipeline.Task) ([]byte, error) {
	id := s.view.Record.ID
	switch {
	case s.view.Watch != nil:
		return s.Queue.Watch(ctx, id, task, s.view.Watch)
	case s.view.Patience == NoWait:
		return s.Queue.Watch(ctx, id, task, func(status jobs.Status) error { return pendingAt(status) })
	}
	waiting, cancel := context.WithTimeout(ctx, s.view.Patience)
	defer cancel()
	defer context.AfterFunc(s.Stopping, cancel)()
	if output, err := s.Queue.Watch(waiting, id, task, nil); waiting.Err() == nil {
		return output, err
	}
	status, err := s.Queue.Poll(ctx, id, task)
	if err == nil && status.Output == nil {
		err = pendingAt(status)
	}
	return status.Output, err
}

func pendingAt(status jobs.Status) *problem.Pending {
	return &problem.Pending{Stage: cmp.Or(status.Stage, "Waiting to start"), Fraction: status.Fraction}
}

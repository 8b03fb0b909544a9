package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"

	"github.com/gatemap/gatemap/server/internal/store"
)

// maxDeaths is how often a job's process may die before the job is given up.
// It is above 1 because another job in that process may be the cause.
const maxDeaths = 4

// sweep queues again the runs whose workers have died or whose jobs were lost.
// Every process sweeps; the store lets one of them rescue each run.
func (q *Queue) sweep(ctx context.Context) error {
	lapsed, err := q.store.Sweep(ctx, q.timing.quarantine)
	if err != nil {
		return err
	}
	pendingTokens := sync.OnceValues(func() (map[string]bool, error) { return q.pendingTokens(ctx) })
	var problems error
	for _, run := range lapsed {
		if here := q.jobFor(run.Work); here != nil && here.Token == run.Token {
			continue // alive, but its heartbeat waits behind a large write
		}
		if run.State == store.Queued {
			if pending, err := pendingTokens(); err != nil {
				return err
			} else if pending[run.Token] {
				continue
			}
		}
		if err := q.rescue(ctx, run); !errors.Is(err, store.ErrNotFound) {
			problems = errors.Join(problems, err)
		}
	}
	return problems
}

func (q *Queue) rescue(ctx context.Context, run store.Run) error {
	t := ticket{GraphID: run.GraphID}
	err := json.Unmarshal(run.Task, &t.Task)
	if err != nil {
		return err
	}
	if t.Token, err = q.store.Rescue(ctx, run.Token, q.timing.lease); err != nil {
		return err
	}
	if run.State == store.Running {
		q.metrics.lost.Inc()
		q.Logger.Warn("job lost its worker", "kind", t.Task.Kind, "times", run.Deaths+1)
		if run.Deaths+1 >= maxDeaths {
			return q.store.Fail(ctx, t.Token, fmt.Sprintf("this job was given up because its worker stopped %d times while running it; "+
				"the machine may have less memory than gatemap assumes (--total-memory)", maxDeaths), q.timing.quarantine)
		}
	}
	return q.enqueue(ctx, t)
}

func (q *Queue) purge(ctx context.Context) error {
	n, err := q.store.Purge(ctx)
	if n > 0 {
		q.Logger.Info("purged expired graphs", "graphs", n)
	}
	return err
}

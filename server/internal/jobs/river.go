package jobs

import (
	"context"
	"encoding/json"
	"log/slog"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/store"
)

// A ticket is a River job's arguments. Its token lets the job claim a run.
type ticket struct {
	GraphID string        `json:"graph"`
	Task    pipeline.Task `json:"task"`
	Token   string        `json:"token"`

	Vertices int `json:"vertices"`
	Edges    int `json:"edges"`
	// Long and Need, its bytes of memory, are set for a job that was deferred.
	Long bool  `json:"long,omitempty"`
	Need int64 `json:"need,omitempty"`
}

func (t ticket) size() int { return t.Vertices + t.Edges }

// A process takes far more jobs from River than it runs, so that its scheduler
// sees them all. The queues "short" and "long" belong to schema version 1; a
// sweep queues again whatever is still wanted of those.
const (
	queueName = "jobs"
	jobsTaken = 5000
)

func (ticket) Kind() string { return "task" }

func (q *Queue) riverConfig() *river.Config {
	config := &river.Config{
		Logger: slog.New(warningsOnly{q.Logger.Handler()}),
		// Runs are retried, timed and remembered by this package. River's own
		// timeout only decides when it clears away the jobs of dead processes.
		MaxAttempts:                 1,
		JobTimeout:                  24*time.Hour + q.Limits.JobTime,
		CompletedJobRetentionPeriod: time.Minute,
		DiscardedJobRetentionPeriod: time.Hour,
		FetchCooldown:               river.FetchCooldownMin,
		FetchPollInterval:           500 * time.Millisecond,
		SoftStopTimeout:             q.timing.drain,
	}
	if q.Limits.JobTime <= 0 {
		config.JobTimeout = -1
	}
	if q.Workers > 0 {
		config.Workers = river.NewWorkers()
		river.AddWorker(config.Workers, river.WorkFunc(q.attempt))
		config.Queues = map[string]river.QueueConfig{queueName: {MaxWorkers: jobsTaken}}
	}
	return config
}

// enqueue adds the River job for a queued run. If that fails, a sweep adds it later.
func (q *Queue) enqueue(ctx context.Context, t ticket) error {
	record, err := q.store.Record(ctx, t.GraphID)
	if err != nil {
		return err
	}
	t.Vertices, t.Edges = record.Vertices, record.Edges

	// River does not announce an insert within a cooldown of the one before,
	// which would leave that job to the next poll.
	q.inserting.Lock()
	defer time.AfterFunc(river.FetchCooldownMin, q.inserting.Unlock)
	_, err = q.river.Insert(ctx, t, &river.InsertOpts{Queue: queueName})
	return store.Translate(err)
}

// pendingTokens returns the tokens of the jobs that River has yet to start, or has only just started.
func (q *Queue) pendingTokens(ctx context.Context) (map[string]bool, error) {
	const page = 5000
	tokens := make(map[string]bool)
	params := river.NewJobListParams().First(page).Queues(queueName).
		States(rivertype.JobStateAvailable, rivertype.JobStateScheduled, rivertype.JobStateRunning)
	for {
		list, err := q.river.JobList(ctx, params)
		if err != nil {
			return nil, err
		}
		for _, job := range list.Jobs {
			if job.State == rivertype.JobStateRunning && job.AttemptedAt != nil && time.Since(*job.AttemptedAt) > q.timing.lease {
				continue
			}
			var t ticket
			if json.Unmarshal(job.EncodedArgs, &t) == nil {
				tokens[t.Token] = true
			}
		}
		if len(list.Jobs) < page {
			return tokens, nil
		}
		params = params.After(list.LastCursor)
	}
}

// warningsOnly keeps River's routine messages out of the log.
type warningsOnly struct{ slog.Handler }

func (h warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}

package jobs

import (
	"context"
	"errors"
	"time"

	"github.com/gatemap/gatemap/server/internal/store"
)

// settle stores what became of the job, and returns its outcome for the metrics and the log.
func (j *job) settle(ctx context.Context, r result) string {
	err := r.err
	if err == nil {
		err = j.save(ctx, r.output)
	}
	_, failed := errors.AsType[*Failure](err)
	deferred, isDeferred := errors.AsType[*deferral](err)
	switch {
	case err == nil:
		j.tellFeed(nil)
		return outcomeDone
	case errors.Is(err, errUnwanted):
		return outcomeCancelled
	case isDeferred:
		next := j.ticket
		next.Long, next.Need = true, max(j.Need, deferred.need)
		j.handBack(ctx, next)
		return outcomeDeferred
	case errors.Is(err, store.ErrInputEvicted):
		j.store.Drop(ctx, j.Token) // if that fails, a sweep queues it again after the lease
		j.tellFeed(nil)
		return outcomeCancelled
	case errors.Is(err, context.Canceled), errors.Is(err, store.ErrUnavailable):
		j.handBack(ctx, j.ticket)
		return outcomeInterrupted
	case !failed && !isOutOfRoom(err):
		if _, gone := j.store.Record(ctx, j.GraphID); errors.Is(gone, store.ErrNotFound) {
			return outcomeCancelled
		}
		j.Logger.Error("job could not use the store", "kind", j.Task.Kind, "error", err)
		err = &Failure{"this job could not use the server's store; the server's log has the details"}
	}
	j.Logger.Warn("job failed", "kind", j.Task.Kind, "error", err)
	if failErr := j.store.Fail(ctx, j.Token, err.Error(), j.timing.failure); failErr != nil && !errors.Is(failErr, store.ErrNotFound) {
		j.Logger.Error("could not record a job's failure", "error", failErr)
	}
	j.tellFeed(err)
	return outcomeFailed
}

// save stores the output, retrying through a restart of the database.
func (j *job) save(ctx context.Context, output []byte) error {
	for start := time.Now(); ; time.Sleep(j.timing.sweep) {
		err := j.store.SaveOutput(ctx, j.work, output, recipeOf(j.Task))
		if err == nil || isFinal(err) || errors.Is(err, store.ErrInputEvicted) || time.Since(start) > j.timing.patience || j.alive.Err() != nil {
			return err
		}
	}
}

// handBack queues the run again. If that fails, a sweep does it after the lease.
func (j *job) handBack(ctx context.Context, next ticket) {
	token, err := j.store.HandBack(ctx, j.Token, j.timing.lease)
	if err == nil {
		next.Token = token
		err = j.enqueue(ctx, next)
	}
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		j.Logger.Warn("could not hand back a job", "error", err)
	}
}

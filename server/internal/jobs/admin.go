package jobs

import (
	"context"
	"crypto/sha256"
	"encoding/hex"

	"github.com/gatemap/gatemap/server/internal/store"
)

// ID returns a short name for a job, which stays the same when the job is queued again.
func ID(work store.Work) string {
	sum := sha256.Sum256([]byte(work.GraphID + " " + work.Key))
	return hex.EncodeToString(sum[:6])
}

// Cancel fails the job with the given [ID], in whichever process it runs. Requests for
// the same work get that failure for ten minutes, so that a client does not just restart it.
func Cancel(ctx context.Context, s *store.Store, id string) error {
	runs, err := s.Runs(ctx)
	if err != nil {
		return err
	}
	for _, run := range runs {
		if ID(run.Work) == id {
			return s.Fail(ctx, run.Token, "the server's operator cancelled this job", standardTiming.quarantine)
		}
	}
	return store.ErrNotFound
}

package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"time"
)

// A Run is work that has been asked for and has no output yet. It is what the
// processes on a store share about a job: who may do it, how far it has come
// and who waits for it.
//
// A run's token changes each time it is queued, and only the job that carries
// the current token can change the run. Any other gets [ErrNotFound], as does
// the job of a run that was cancelled or whose graph was deleted.
type Run struct {
	Work
	Task    []byte // JSON
	Token   string
	State   State
	Deaths  int    // how many processes ended while they ran it
	Failure string // for the user
	Progress
}

// A State is a step in a run's life.
type State string

// A run that succeeds has no state: its output replaces it.
const (
	Queued  State = "queued"
	Running State = "running"
	Failed  State = "failed"
)

// Progress is how far a run has come.
type Progress struct {
	Stage    string
	Fraction float64
	Frame    []byte // nil if there is no new one
	Frames   int64  // how many frames have been stored
}

// ErrQueueFull reports a [Request] that found MaxQueued runs waiting.
var ErrQueueFull = errors.New("the server is busy")

// A Request asks for work on behalf of a waiter.
type Request struct {
	Work
	Task   []byte
	Waiter string
	// Patience is how long the waiter counts as waiting, unless it asks again.
	Patience time.Duration
	// Lease is how long a new run is left alone before [Store.Sweep] reports it.
	Lease time.Duration
	// MaxQueued bounds the queued runs. Zero is no bound.
	MaxQueued int
}

// wanted is the condition that someone waits for a run.
const wanted = `EXISTS (SELECT 1 FROM waiters w
	WHERE w.graph_id = runs.graph_id AND w.task_key = runs.task_key AND w.held_until > now_ms())`

// Request records a waiter, and creates the run if there is neither a run nor
// an output. It returns a new run's token, for which the caller queues a job.
func (s *Store) Request(ctx context.Context, r Request) (token string, err error) {
	err = s.write(ctx, survivesKill, func(tx *sql.Tx) error {
		token = ""
		if _, err := tx.ExecContext(ctx, `
			INSERT INTO waiters (graph_id, task_key, waiter, held_until) VALUES ($1, $2, $3, now_ms() + $4)
			ON CONFLICT (graph_id, task_key, waiter) DO UPDATE SET held_until = excluded.held_until`,
			r.GraphID, r.Key, r.Waiter, r.Patience.Milliseconds()); err != nil {
			return err
		}
		err := tx.QueryRowContext(ctx, `
			INSERT INTO runs (graph_id, task_key, task, token, state, held_until) VALUES ($1, $2, $3, $4, 'queued', now_ms() + $5)
			ON CONFLICT DO NOTHING RETURNING token`,
			r.GraphID, r.Key, string(r.Task), rand.Text(), r.Lease.Milliseconds()).Scan(&token)
		if errors.Is(err, sql.ErrNoRows) {
			return nil
		} else if err != nil {
			return err
		}
		// Check after the insert, which blocks while a finishing run commits.
		if done, err := hasOutput(ctx, tx, r.GraphID, r.Key); err != nil {
			return err
		} else if done {
			return errDone
		}
		return checkQueue(ctx, tx, r)
	})
	switch {
	case errors.Is(err, errDone):
		return "", nil
	case err != nil:
		return "", err
	}
	return token, nil
}

// checkQueue refuses a run that has just made the queue too long. The last tenth
// is kept for graphs with few queued runs, so that one graph cannot lock out the rest.
func checkQueue(ctx context.Context, tx *sql.Tx, r Request) error {
	const few = 4
	var all, own int
	err := tx.QueryRowContext(ctx, `SELECT count(*), count(*) FILTER (WHERE graph_id = $1) FROM runs WHERE state = 'queued'`, r.GraphID).Scan(&all, &own)
	if err == nil && r.MaxQueued > 0 && (all > r.MaxQueued || own > few && all > r.MaxQueued-r.MaxQueued/10) {
		return ErrQueueFull
	}
	return err
}

// errDone rolls back a request for work whose output exists.
var errDone = errors.New("done already")

// Queued counts the runs that wait for a worker.
func (s *Store) Queued(ctx context.Context) (n int, err error) {
	err = s.reader.QueryRowContext(ctx, `SELECT count(*) FROM runs WHERE state = 'queued'`).Scan(&n)
	return n, translate(err)
}

// Release withdraws a waiter, and cancels the run if it was the last.
func (s *Store) Release(ctx context.Context, w Work, waiter string) error {
	return s.write(ctx, survivesKill, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `DELETE FROM waiters WHERE graph_id = $1 AND task_key = $2 AND waiter = $3`,
			w.GraphID, w.Key, waiter); err != nil {
			return err
		}
		_, err := tx.ExecContext(ctx, `DELETE FROM runs WHERE graph_id = $1 AND task_key = $2 AND state <> 'failed' AND NOT `+wanted,
			w.GraphID, w.Key)
		return err
	})
}

// Run returns the run of some work. It leaves out the frame if its number is seenFrames.
func (s *Store) Run(ctx context.Context, w Work, seenFrames int64) (Run, error) {
	r := Run{Work: w}
	err := s.reader.QueryRowContext(ctx, `
		SELECT task, token, state, deaths, failure, stage, fraction, frames, CASE WHEN frames <> $3 THEN frame END
		FROM runs WHERE graph_id = $1 AND task_key = $2`, w.GraphID, w.Key, seenFrames).
		Scan(&r.Task, &r.Token, &r.State, &r.Deaths, &r.Failure, &r.Stage, &r.Fraction, &r.Frames, &r.Frame)
	return r, translate(err)
}

// Runs returns, without their frames, the runs that are queued or running.
func (s *Store) Runs(ctx context.Context) ([]Run, error) {
	return s.runs(ctx, `state <> 'failed' AND `+wanted+` ORDER BY state DESC, graph_id, task_key`)
}

func (s *Store) runs(ctx context.Context, condition string) (runs []Run, err error) {
	err = eachRow(ctx, s.reader, `SELECT graph_id, task_key, task, token, state, deaths, stage, fraction FROM runs WHERE `+condition, nil,
		func(rows *sql.Rows) error {
			var r Run
			err := rows.Scan(&r.GraphID, &r.Key, &r.Task, &r.Token, &r.State, &r.Deaths, &r.Stage, &r.Fraction)
			runs = append(runs, r)
			return err
		})
	return runs, err
}

// Drop forgets a run without an outcome, so that its waiters request it afresh.
func (s *Store) Drop(ctx context.Context, token string) error {
	return change(ctx, s.writer, `DELETE FROM runs WHERE token = $1 AND state <> 'failed'`, token)
}

// Claim marks a queued run as running for the length of a lease.
func (s *Store) Claim(ctx context.Context, token string, lease time.Duration) error {
	return change(ctx, s.writer, `UPDATE runs SET state = 'running', held_until = now_ms() + $2 WHERE token = $1 AND state = 'queued'`,
		token, lease.Milliseconds())
}

// Heartbeat renews a running run's lease and stores its progress. It reports
// whether anyone waits whose name does not start with the given prefix.
func (s *Store) Heartbeat(ctx context.Context, token string, lease time.Duration, p Progress, prefix string) (othersWait bool, err error) {
	args := []any{token, lease.Milliseconds(), storable(p.Stage), p.Fraction, prefix + "%"}
	setFrame := ""
	if p.Frame != nil {
		setFrame, args = `, frames = frames + 1, frame = $6`, append(args, p.Frame)
	}
	err = s.writer.QueryRowContext(ctx, `
		UPDATE runs SET held_until = now_ms() + $2, stage = $3, fraction = $4`+setFrame+`
		WHERE token = $1 AND state = 'running'
		RETURNING EXISTS (SELECT 1 FROM waiters w
			WHERE w.graph_id = runs.graph_id AND w.task_key = runs.task_key AND w.waiter NOT LIKE $5)`,
		args...).Scan(&othersWait)
	return othersWait, translate(err)
}

// Fail ends a run with a message, which answers requests for the time given.
func (s *Store) Fail(ctx context.Context, token, message string, remember time.Duration) error {
	return change(ctx, s.writer, `UPDATE runs SET state = 'failed', failure = $2, frame = NULL, held_until = now_ms() + $3 WHERE token = $1`,
		token, storable(message), remember.Milliseconds())
}

// HandBack queues a run again at its worker's request, and returns its new token.
func (s *Store) HandBack(ctx context.Context, token string, lease time.Duration) (string, error) {
	return s.requeue(ctx, token, lease, `deaths`, `state = 'running'`)
}

// Rescue queues a run again if its lease has still not been renewed, and
// returns its new token. If the run was running, that counts as a death.
func (s *Store) Rescue(ctx context.Context, token string, lease time.Duration) (string, error) {
	return s.requeue(ctx, token, lease, `deaths + CASE WHEN state = 'running' THEN 1 ELSE 0 END`, `state <> 'failed' AND held_until < now_ms()`)
}

func (s *Store) requeue(ctx context.Context, token string, lease time.Duration, deaths, condition string) (string, error) {
	next := rand.Text()
	return next, change(ctx, s.writer, `
		UPDATE runs SET token = $2, state = 'queued', held_until = now_ms() + $3, stage = '', fraction = 0, frame = NULL, deaths = `+deaths+`
		WHERE token = $1 AND `+condition, token, next, lease.Milliseconds())
}

// Sweep forgets old failures and cancels the runs that nobody waits for. It
// returns, without their frames, the others whose leases have run out.
//
// A run whose process died stays for rememberDeaths even if nobody waits, so
// that its deaths add up however slowly the process is restarted.
func (s *Store) Sweep(ctx context.Context, rememberDeaths time.Duration) ([]Run, error) {
	if _, err := s.writer.ExecContext(ctx, `DELETE FROM waiters WHERE held_until <= now_ms()`); err != nil {
		return nil, translate(err)
	}
	if _, err := s.writer.ExecContext(ctx, `
		DELETE FROM runs WHERE CASE
			WHEN state = 'failed' THEN held_until < now_ms()
			WHEN state = 'running' AND held_until BETWEEN now_ms() - $1 AND now_ms() THEN FALSE
			ELSE NOT `+wanted+` END`, rememberDeaths.Milliseconds()); err != nil {
		return nil, translate(err)
	}
	return s.runs(ctx, `state <> 'failed' AND held_until < now_ms() AND `+wanted)
}

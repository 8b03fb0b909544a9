package store

import (
	"context"
	"database/sql"
	"errors"
	"sync"
	"time"
)

// Ping reports whether the store can be read.
func (s *Store) Ping(ctx context.Context) error {
	var held bool
	return translate(s.reader.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM graphs)`).Scan(&held))
}

const (
	// probeBytes is the size of a tiny upload.
	probeBytes = 4 << 10
	// probeInterval bounds the rate of test writes, since anyone can ask for one.
	probeInterval = 250 * time.Millisecond
)

// A probe is a test write, which concurrent callers share.
type probe struct {
	mu      sync.Mutex
	pending *probeResult // the next to start, or nil
	running sync.Mutex
	ended   time.Time
}

type probeResult struct {
	done chan struct{}
	err  error
}

// CheckWritable reports whether a tiny upload could be stored now. It returns
// when ctx ends, even if SQLite is still waiting for another process's lock.
func (s *Store) CheckWritable(ctx context.Context) error {
	p := &s.probe
	p.mu.Lock()
	if p.pending == nil {
		p.pending = &probeResult{done: make(chan struct{})}
		go s.runProbe(p.pending)
	}
	result := p.pending
	p.mu.Unlock()
	select {
	case <-result.done:
		return result.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *Store) runProbe(result *probeResult) {
	p := &s.probe
	p.running.Lock()
	defer p.running.Unlock()
	time.Sleep(time.Until(p.ended.Add(probeInterval)))
	p.mu.Lock()
	p.pending = nil
	p.mu.Unlock()

	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result.err = s.testWrite(ctx)
	p.ended = time.Now()
	close(result.done)
}

var errRehearsed = errors.New("there is room")

func (s *Store) testWrite(ctx context.Context) error {
	// This one is rolled back, so that it evicts nothing.
	err := s.writeBlobs(ctx, survivesKill, nil, func(tx *sql.Tx) error {
		if err := s.makeRoom(ctx, tx, "", probeBytes); err != nil {
			return err
		}
		return errRehearsed
	})
	if !errors.Is(err, errRehearsed) {
		return err
	}
	return change(ctx, s.writer, `INSERT INTO settings (name, value) VALUES ('probed', $1) ON CONFLICT (name) DO UPDATE SET value = excluded.value`,
		[]byte(time.Now().Format(time.RFC3339Nano)))
}

package store

import (
	"context"
	"database/sql"
	"errors"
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
	probeInterval = 100 * time.Millisecond
)

// CheckWritable reports whether a tiny upload could be stored now. It returns
// when ctx ends, even if SQLite is still waiting for another process's lock.
func (s *Store) CheckWritable(ctx context.Context) error {
	_, err := s.probes.do(ctx, "", func(ctx context.Context) (struct{}, error) {
		time.Sleep(time.Until(s.probed.Add(probeInterval)))
		s.probed = time.Now()
		return struct{}{}, s.testWrite(ctx)
	})
	return err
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

package store

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
)

// Work names one task on one graph.
type Work struct {
	GraphID string
	Key     string // the task's
}

// longestKey keeps a row of two keys within the 2,704 bytes that PostgreSQL can index.
const longestKey = 1000

// NewWork returns the name of a task. A key can hold a user's text, so a long one is hashed.
func NewWork(graphID, key string) Work {
	if len(key) > longestKey {
		key = fmt.Sprintf("%.100s#%x", key, sha256.Sum256([]byte(key)))
	}
	return Work{graphID, key}
}

// Output returns the stored output of a task, from memory if it was used
// lately. The bytes are shared and must not be changed.
func (s *Store) Output(ctx context.Context, graphID, key string) (output []byte, err error) {
	for _, name := range outputNames(key) {
		output, err = cachedBlob(ctx, s, graphID, kindOutput, name, func(output []byte) ([]byte, int, error) { return output, cap(output), nil })
		if !errors.Is(err, ErrNotFound) {
			break
		}
	}
	return output, err
}

// outputNames lists the names that an output may be stored under. Schema version 1 did not hash long keys.
func outputNames(key string) []string {
	if len(key) > longestKey {
		return []string{key, NewWork("", key).Key}
	}
	return []string{key}
}

func hasOutput(ctx context.Context, db querier, graphID, key string) (exists bool, err error) {
	for _, name := range outputNames(key) {
		if exists, err = hasBlob(ctx, db, graphID, kindOutput, name); exists || err != nil {
			break
		}
	}
	return exists, err
}

// A Recipe says how an output could be computed again.
type Recipe struct {
	// Inputs are the keys of the outputs that it was computed from. They stay as long as it does.
	Inputs []string
	// Derived marks an output that any version can compute again from
	// the graph and those inputs without changing a picture.
	Derived bool
}

// ErrInputEvicted reports an output that was not saved because one of its inputs has gone.
var ErrInputEvicted = errors.New("an input of the job was evicted")

// SaveOutput stores the output of a task and ends its run. It never replaces
// an output, but may evict others to make room (evict.go).
func (s *Store) SaveOutput(ctx context.Context, w Work, output []byte, recipe Recipe) error {
	packed := pack(kindOutput, w.Key, output)
	return s.writeBlobs(ctx, survivesKill, []blob{packed}, func(tx *sql.Tx) error {
		if err := lockGraph(ctx, tx, w.GraphID); err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, `DELETE FROM runs WHERE graph_id = $1 AND task_key = $2`, w.GraphID, w.Key); err != nil {
			return err
		}
		if exists, err := hasOutput(ctx, tx, w.GraphID, w.Key); exists || err != nil {
			return err
		}
		if err := s.addResult(ctx, tx, w, storedBytes(packed), recipe); err != nil {
			return err
		}
		return s.putBlobs(ctx, tx, w.GraphID, packed)
	})
}

package store

import (
	"context"
	"database/sql"
	"errors"
)

// Anyone with a link can have results computed, so results are a cache. Each
// graph has an allowance for them, and they all give way to uploads.
//
// A result is evicted only if it can be computed again to the same picture: it
// is derived, or this version made it. It is also kept while another result
// that was computed from it is stored, so that a later version never pairs
// new gates with the positions of old ones.

// A tier orders evictions, lowest first. Within a tier the oldest goes first.
type tier int

const (
	tierDerived tier = iota // see [Recipe].Derived
	tierLater
	// A graph's first results, up to half its allowance, go only when the store
	// is full. A flood of requests therefore leaves its usual links alone.
	tierFirst
)

const (
	// resultsPerGraph bounds the number of results, however small they are.
	resultsPerGraph = 400
	// sparedResults is how many of a graph's newest results are not evicted for its
	// next one. It is more than a view needs, so that a view never evicts its own parts.
	sparedResults = 8
)

// addResult records an output that is about to be stored, and keeps its graph within its allowance.
func (s *Store) addResult(ctx context.Context, tx *sql.Tx, w Work, bytes int64, recipe Recipe) error {
	var count, held, firstCount, firstBytes, newest int64
	err := tx.QueryRowContext(ctx, `
		SELECT count(*), coalesce(sum(bytes), 0), count(*) FILTER (WHERE tier = $3), coalesce(sum(bytes) FILTER (WHERE tier = $3), 0),
			coalesce(max(created_at), 0)
		FROM results r WHERE graph_id = $2 AND `+recomputable, s.options.Version, w.GraphID, tierFirst).
		Scan(&count, &held, &firstCount, &firstBytes, &newest)
	if err != nil {
		return err
	}
	allowance := tighter(s.options.ResultBytes, s.options.MaxBytes/4)
	t := tierLater
	if recipe.Derived {
		t = tierDerived
	} else if firstCount < resultsPerGraph/2 && (allowance == 0 || firstBytes+bytes <= allowance/2) {
		t = tierFirst
	}
	// A graph's results get distinct times, so that the newest are well defined.
	if _, err := tx.ExecContext(ctx, `
		INSERT INTO results (graph_id, task_key, tier, made_by, bytes, created_at)
		VALUES ($1, $2, $3, $4, $5, CASE WHEN now_ms() > $6 THEN now_ms() ELSE $6 + 1 END)`,
		w.GraphID, w.Key, t, s.options.Version, bytes, newest); err != nil {
		return err
	}
	for _, key := range recipe.Inputs {
		if exists, err := hasOutput(ctx, tx, w.GraphID, key); err != nil {
			return err
		} else if !exists {
			return ErrInputEvicted
		}
		if _, err := tx.ExecContext(ctx, `INSERT INTO inputs (graph_id, task_key, input_key) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`,
			w.GraphID, w.Key, NewWork("", key).Key); err != nil {
			return err
		}
	}

	for count, held = count+1, held+bytes; count > resultsPerGraph || allowance > 0 && held > allowance; count-- {
		freed, err := s.evictOne(ctx, tx, `graph_id = $2`, w.GraphID, tierLater)
		if errors.Is(err, sql.ErrNoRows) {
			break
		} else if err != nil {
			return err
		}
		held -= freed
	}
	return nil
}

// Conditions on a row r of results, where $1 is this program's version.
const (
	recomputable = `(r.tier = 0 OR r.made_by = $1)`
	evictable    = recomputable + ` AND NOT EXISTS (SELECT 1 FROM inputs i WHERE i.graph_id = r.graph_id AND i.input_key = r.task_key)`
)

// evictAnywhere evicts results up to a tier until it has freed enough bytes or none
// are left. It spares the newest results of the graph that the room is for.
func (s *Store) evictAnywhere(ctx context.Context, tx *sql.Tx, forGraphID string, upTo tier, enough int64) (freed int64, err error) {
	for freed < enough {
		bytes, err := s.evictOne(ctx, tx, `TRUE`, forGraphID, upTo)
		if errors.Is(err, sql.ErrNoRows) {
			break
		} else if err != nil {
			return 0, err
		}
		freed += bytes
	}
	return freed, nil
}

// evictOne evicts the next result that meets a condition, and returns its size or [sql.ErrNoRows].
func (s *Store) evictOne(ctx context.Context, tx *sql.Tx, condition, forGraphID string, upTo tier) (bytes int64, err error) {
	var w Work
	err = tx.QueryRowContext(ctx, `
		SELECT graph_id, task_key FROM results r WHERE `+condition+` AND tier <= $3 AND `+evictable+`
			AND NOT (graph_id = $2 AND task_key IN (SELECT task_key FROM results WHERE graph_id = $2 ORDER BY created_at DESC LIMIT $4))
		ORDER BY tier, created_at LIMIT 1`, s.options.Version, forGraphID, upTo, sparedResults).Scan(&w.GraphID, &w.Key)
	if err != nil {
		return 0, err
	}
	// On PostgreSQL, another process may have used or removed it before we hold the lock.
	if err = lockGraph(ctx, tx, w.GraphID); err == nil {
		err = translate(tx.QueryRowContext(ctx, `DELETE FROM results AS r WHERE graph_id = $2 AND task_key = $3 AND `+evictable+` RETURNING bytes`,
			s.options.Version, w.GraphID, w.Key).Scan(&bytes))
	}
	if errors.Is(err, ErrNotFound) {
		return 0, nil
	} else if err != nil {
		return 0, err
	}
	if _, err := tx.ExecContext(ctx, `DELETE FROM blobs WHERE graph_id = $1 AND kind = $2 AND name = $3`, w.GraphID, kindOutput, w.Key); err != nil {
		return 0, err
	}
	return bytes, change(ctx, tx, `UPDATE graphs SET bytes = bytes - $2 WHERE id = $1`, w.GraphID, bytes)
}

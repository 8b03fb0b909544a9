package store

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/base32"
	"fmt"
	"strings"

	"github.com/gatemap/gatemap/internal/words"
)

// SaveView stores the query of a view of a graph and returns its short code.
// The code comes from the query, so it never means anything else, and saving a
// view twice takes no more room.
//
// A saved view is a link and so is never evicted. Instead, a graph's views are
// bounded, and all views together take at most an eighth of the store. Only the
// owner may use the second half of each allowance, so viewers cannot lock them out.
func (s *Store) SaveView(ctx context.Context, graphID, query string, byOwner bool) (code string, err error) {
	sum := sha256.Sum256([]byte(query))
	code = strings.ToLower(base32.StdEncoding.EncodeToString(sum[:10]))
	view := pack(kindView, code, []byte(query))
	graphLimit, storeLimit := tighter(s.options.ViewBytes, s.options.MaxBytes/32), s.options.MaxBytes/8
	if !byOwner {
		graphLimit, storeLimit = (graphLimit+1)/2, (storeLimit+1)/2
	}
	err = s.writeBlobs(ctx, survivesPowerLoss, []blob{view}, func(tx *sql.Tx) error {
		if err := lockGraph(ctx, tx, graphID); err != nil {
			return err
		}
		if exists, err := hasBlob(ctx, tx, graphID, kindView, code); exists || err != nil {
			return err
		}
		if err := s.putBlobs(ctx, tx, graphID, view); err != nil {
			return err
		}
		inGraph, inStore, err := countViewBytes(ctx, tx, graphID)
		switch {
		case err != nil:
			return err
		case graphLimit > 0 && inGraph > graphLimit:
			return fmt.Errorf("%w: this graph's saved views would pass their limit of %s (--max-saved-views, --max-storage)", ErrViewLimit, words.Bytes(graphLimit))
		case storeLimit > 0 && inStore > storeLimit:
			return fmt.Errorf("%w: this server's saved views would pass their limit of %s (--max-storage)", ErrViewLimit, words.Bytes(storeLimit))
		}
		return nil
	})
	if err != nil {
		return "", err
	}
	return code, nil
}

// countViewBytes updates what a graph's views count toward their limits. Each
// counts 1 KiB more than its size, which also bounds their number.
func countViewBytes(ctx context.Context, tx *sql.Tx, graphID string) (inGraph, inStore int64, err error) {
	err = tx.QueryRowContext(ctx, `
		UPDATE graphs SET view_bytes = (SELECT coalesce(sum(length(data) + 1024), 0) FROM blobs WHERE graph_id = $1 AND kind = $2)
		WHERE id = $1 RETURNING view_bytes`, graphID, kindView).Scan(&inGraph)
	if err == nil {
		err = tx.QueryRowContext(ctx, `SELECT sum(view_bytes) FROM graphs`).Scan(&inStore)
	}
	return inGraph, inStore, err
}

// DeleteViews removes all of a graph's saved views, and returns their number.
func (s *Store) DeleteViews(ctx context.Context, graphID string) (deleted int64, err error) {
	err = s.write(ctx, survivesPowerLoss, func(tx *sql.Tx) error {
		if err := lockGraph(ctx, tx, graphID); err != nil {
			return err
		}
		if err := change(ctx, tx, `
			UPDATE graphs SET view_bytes = 0, bytes = bytes - (SELECT coalesce(sum(length(data)), 0) FROM blobs WHERE graph_id = $1 AND kind = $2)
			WHERE id = $1 AND `+unexpired, graphID, kindView); err != nil {
			return err
		}
		result, err := tx.ExecContext(ctx, `DELETE FROM blobs WHERE graph_id = $1 AND kind = $2`, graphID, kindView)
		if err == nil {
			deleted, err = result.RowsAffected()
		}
		return err
	})
	return deleted, err
}

// View returns the query that was saved under code.
func (s *Store) View(ctx context.Context, graphID, code string) (query string, err error) {
	data, err := s.readBlob(ctx, graphID, kindView, code)
	return string(data), err
}

package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/gatemap/gatemap/internal/words"
)

// reserve is the space that blobs leave free on a disk of the given size.
// SQLite needs room even to delete a graph.
func reserve(total int64) int64 { return min(32<<20, total/8) }

// checkpointPages is the WAL size at which SQLite checkpoints.
// Both may grow by that much, which must fit well within the reserve.
func checkpointPages(dir string) int64 {
	const standard, pageBytes = 1000, 4096
	if _, total, known := diskSpace(dir); known {
		return min(standard, 1+reserve(total)/4/pageBytes)
	}
	return standard
}

// Usage is how much a store holds.
type Usage struct{ Graphs, Bytes int64 }

// Usage counts the graphs, and the bytes that [Options].MaxBytes bounds.
func (s *Store) Usage(ctx context.Context) (Usage, error) { return usage(ctx, s.reader) }

func usage(ctx context.Context, db querier) (u Usage, err error) {
	err = db.QueryRowContext(ctx, `SELECT count(*), coalesce(sum(bytes), 0) FROM graphs`).Scan(&u.Graphs, &u.Bytes)
	return u, translate(err)
}

// tighter returns the lower of two bounds, where zero is no bound.
func tighter(a, b int64) int64 {
	if a == 0 || b == 0 {
		return max(a, b)
	}
	return min(a, b)
}

// makeRoom evicts results until a graph can take more bytes within the store's
// limit. It returns an error if that is not enough, or if the disk would fill.
func (s *Store) makeRoom(ctx context.Context, tx *sql.Tx, graphID string, bytes int64) error {
	if limit := s.options.MaxBytes; limit > 0 {
		used, err := usage(ctx, tx)
		if err != nil {
			return err
		}
		excess := used.Bytes + bytes - limit
		if freed, err := s.evictAnywhere(ctx, tx, graphID, tierFirst, excess); err != nil {
			return err
		} else if freed < excess {
			return fmt.Errorf("%w: another %s would pass its limit of %s (--max-storage)", ErrStorageLimit, words.Bytes(bytes), words.Bytes(limit))
		}
	}
	if s.isSQLite() {
		// The bytes go to the WAL first, and from there to the file.
		if free, total, known := diskSpace(s.dir); known && 2*bytes+reserve(total) > free {
			return ErrDiskFull
		}
	}
	return nil
}

// writeBlobs is write for a body that adds blobs. If the disk is full, it evicts
// results, reclaims their space and that of deleted graphs, and runs body again.
//
// A graph's first results stay. Another program may be filling the disk, and
// they could then not be stored again.
func (s *Store) writeBlobs(ctx context.Context, level durability, blobs []blob, body func(*sql.Tx) error) error {
	err := s.write(ctx, level, body)
	if !errors.Is(err, ErrDiskFull) {
		return err
	}
	s.write(ctx, survivesKill, func(tx *sql.Tx) error { // if this fails, shrinking may still be enough
		_, err := s.evictAnywhere(ctx, tx, "", tierLater, 2*storedBytes(blobs...))
		return err
	})
	if s.shrink(ctx) != nil {
		return err
	}
	return s.write(ctx, level, body)
}

// shrink hands a SQLite file's unused space back to the file system, in small steps
// that let other writes through and fit on a full disk.
func (s *Store) shrink(ctx context.Context) error {
	for before := int64(-1); s.isSQLite(); {
		var free int64
		err := s.writer.QueryRowContext(ctx, `PRAGMA freelist_count`).Scan(&free)
		if err != nil || free == 0 || free == before {
			return err
		}
		before = free
		// The pragma frees one page for each row that is read from it.
		if err := eachRow(ctx, s.writer, `PRAGMA incremental_vacuum(256)`, nil, func(*sql.Rows) error { return nil }); err != nil {
			return err
		}
		if _, err := s.writer.ExecContext(ctx, `PRAGMA wal_checkpoint(PASSIVE)`); err != nil {
			return translate(err)
		}
	}
	return nil
}

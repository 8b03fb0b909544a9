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
	return u, err
}

// checkRoom returns an error if more bytes would pass the limit or fill the disk.
func (s *Store) checkRoom(ctx context.Context, tx *sql.Tx, bytes int64) error {
	if s.maxBytes > 0 {
		used, err := usage(ctx, tx)
		if err != nil {
			return err
		}
		if used.Bytes+bytes > s.maxBytes {
			return fmt.Errorf("%w: another %s would pass its limit of %s (--max-storage)",
				ErrStorageLimit, words.Bytes(bytes), words.Bytes(s.maxBytes))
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

// writeBlobs is write for a body that adds blobs. If the disk is full, it
// reclaims the space of deleted graphs and runs body again.
func (s *Store) writeBlobs(ctx context.Context, level durability, body func(*sql.Tx) error) error {
	err := s.write(ctx, level, body)
	if errors.Is(err, ErrDiskFull) && s.shrink(ctx) == nil {
		return s.write(ctx, level, body)
	}
	return err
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

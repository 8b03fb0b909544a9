package store

import (
	"context"
	"database/sql"
	"fmt"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/gatemap/gatemap/server/internal/memo"
)

// A blob is immutable bytes that belong to a graph. It is stored in compressed,
// checksummed parts, because neither database takes a value of a gigabyte.
type blob struct {
	kind, name string
	parts      [][]byte
}

const (
	kindGraph  = "graph"
	kindSource = "source"
	kindOutput = "output"
	kindView   = "view"

	partBytes = 4 << 20
)

// These fail only for invalid options.
var (
	encoder, _ = zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithZeroFrames(true))
	decoder, _ = zstd.NewReader(nil, zstd.WithDecoderConcurrency(0))
)

// pack compresses data, which is best done before a transaction starts.
func pack(kind, name string, data []byte) blob {
	b := blob{kind: kind, name: name}
	for part := range slices.Chunk(data, partBytes) {
		b.parts = append(b.parts, encoder.EncodeAll(part, nil))
	}
	if len(data) == 0 {
		b.parts = append(b.parts, encoder.EncodeAll(nil, nil))
	}
	return b
}

// storedBytes is the size of blobs after compression.
func storedBytes(blobs ...blob) (bytes int64) {
	for _, b := range blobs {
		for _, part := range b.parts {
			bytes += int64(len(part))
		}
	}
	return bytes
}

// lockGraph makes the transactions that change a graph's blobs take turns.
func lockGraph(ctx context.Context, tx *sql.Tx, id string) error {
	return change(ctx, tx, `UPDATE graphs SET bytes = bytes WHERE id = $1`, id)
}

// putBlobs adds to a graph those blobs that it does not have yet.
func (s *Store) putBlobs(ctx context.Context, tx *sql.Tx, graphID string, blobs ...blob) error {
	if err := lockGraph(ctx, tx, graphID); err != nil {
		return err
	}
	var fresh []blob
	for _, b := range blobs {
		if exists, err := hasBlob(ctx, tx, graphID, b.kind, b.name); err != nil {
			return err
		} else if !exists {
			fresh = append(fresh, b)
		}
	}
	if len(fresh) == 0 {
		return nil
	}
	bytes := storedBytes(fresh...)
	if err := s.makeRoom(ctx, tx, graphID, bytes); err != nil {
		return err
	}
	for _, b := range fresh {
		for i, part := range b.parts {
			if _, err := tx.ExecContext(ctx, `INSERT INTO blobs (graph_id, kind, name, part, data) VALUES ($1, $2, $3, $4, $5)`,
				graphID, b.kind, b.name, i, part); err != nil {
				return err
			}
		}
	}
	return change(ctx, tx, `UPDATE graphs SET bytes = bytes + $2 WHERE id = $1`, graphID, bytes)
}

func hasBlob(ctx context.Context, db querier, graphID, kind, name string) (exists bool, err error) {
	err = db.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM blobs WHERE graph_id = $1 AND kind = $2 AND name = $3)`,
		graphID, kind, name).Scan(&exists)
	return exists, translate(err)
}

// cachedBlob returns a decoded blob, from memory if it was used lately. It always
// asks the database whether the blob exists, since any process may delete it.
func cachedBlob[T any](ctx context.Context, s *Store, graphID, kind, name string, decode func([]byte) (value T, size int, err error)) (none T, err error) {
	if exists, err := hasBlob(ctx, s.reader, graphID, kind, name); err != nil {
		return none, err
	} else if !exists {
		return none, ErrNotFound
	}
	return memo.Get(ctx, s.cache, graphID+"\x00"+kind+"\x00"+name, func(ctx context.Context) (T, int, error) {
		data, err := s.readBlob(ctx, graphID, kind, name)
		if err != nil {
			return none, 0, err
		}
		return decode(data)
	})
}

func (s *Store) readBlob(ctx context.Context, graphID, kind, name string) ([]byte, error) {
	data, found := []byte{}, false
	err := eachRow(ctx, s.reader, `SELECT data FROM blobs WHERE graph_id = $1 AND kind = $2 AND name = $3 ORDER BY part`,
		[]any{graphID, kind, name}, func(rows *sql.Rows) (err error) {
			var part sql.RawBytes
			if err := rows.Scan(&part); err != nil {
				return err
			}
			if found { // or the decoder would copy all of data for each part
				data = slices.Grow(data, partBytes)
			}
			found = true
			if data, err = decoder.DecodeAll(part, data); err != nil {
				return fmt.Errorf("a stored %s is damaged: %v", kind, err)
			}
			return nil
		})
	if err != nil {
		return nil, err
	}
	if !found {
		return nil, ErrNotFound
	}
	return data, nil
}

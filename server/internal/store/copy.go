package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// CheckExists returns an error unless dir holds a SQLite store.
func CheckExists(dir string) error {
	_, err := os.Stat(filepath.Join(dir, FileName))
	if errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("%s holds no store; give the server's data folder with --data", dir)
	}
	return err
}

// Backup writes the SQLite store in dir, as it is at one moment, to a new file.
// Servers carry on meanwhile. The file appears only once it is whole and durable.
func Backup(ctx context.Context, dir, destination string) error {
	if _, err := os.Lstat(destination); err == nil {
		return fmt.Errorf("%s exists already, and a backup replaces nothing", destination)
	}
	if err := CheckExists(dir); err != nil {
		return err
	}
	// The store is not migrated, so a backup before an upgrade suits the old version.
	db := connectSQLite(filepath.Join(dir, FileName), waitForLock, 1)
	defer db.Close()
	if err := vacuumInto(ctx, db, destination); IsDiskFull(err) {
		return fmt.Errorf("write %s: the disk is full", destination)
	} else if err != nil {
		return fmt.Errorf("write %s: %w", destination, err)
	}
	return nil
}

func vacuumInto(ctx context.Context, db *sql.DB, destination string) error {
	partial, err := filepath.Abs(destination + ".partial-" + strings.ToLower(rand.Text()[:8]))
	if err != nil {
		return err
	}
	file, err := os.OpenFile(partial, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if err != nil {
		return errors.Unwrap(err) // without the temporary name
	}
	defer os.Remove(partial)
	_, err = db.ExecContext(ctx, `VACUUM INTO $1`, partial)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(partial, destination); err != nil {
		return err
	}
	if folder, err := os.Open(filepath.Dir(partial)); err == nil {
		folder.Sync() // not every system can
		folder.Close()
	}
	return nil
}

// CopyTo copies every graph to another store with its id, owner, outputs and
// saved views, and returns their number. It reads s as it is at one moment and
// writes a graph at a time, so a second copy finishes an interrupted one and
// brings names, owners, expiries, outputs and views up to date.
func (s *Store) CopyTo(ctx context.Context, to *Store) (int, error) {
	from, err := s.reader.BeginTx(ctx, &sql.TxOptions{ReadOnly: true, Isolation: sql.LevelRepeatableRead})
	if err != nil {
		return 0, err
	}
	defer from.Rollback()
	var ids []string
	err = eachRow(ctx, from, `SELECT id FROM graphs WHERE `+unexpired, nil, func(rows *sql.Rows) error {
		ids = append(ids, "")
		return rows.Scan(&ids[len(ids)-1])
	})
	if err != nil {
		return 0, err
	}
	if err := change(ctx, to.writer, `UPDATE settings SET value = $1 WHERE name = 'secret'`, s.secret); err != nil {
		return 0, err
	}
	for i, id := range ids {
		if err := to.write(ctx, survivesPowerLoss, func(tx *sql.Tx) error { return to.copyGraph(ctx, tx, from, id) }); err != nil {
			return i, err
		}
	}
	return len(ids), nil
}

func (s *Store) copyGraph(ctx context.Context, tx *sql.Tx, from querier, id string) error {
	record, err := scanRecord(from.QueryRowContext(ctx, selectRecords+`id = $1`, id))
	if err != nil {
		return err
	}
	if err := insertRecord(ctx, tx, record, `DO UPDATE SET name = excluded.name, expires_at = excluded.expires_at, owner_hash = excluded.owner_hash`); err != nil {
		return err
	}
	// The first part of a blob ends the one before it.
	var b blob
	err = eachRow(ctx, from, `SELECT kind, name, part, data FROM blobs WHERE graph_id = $1 ORDER BY kind, name, part`,
		[]any{id}, func(rows *sql.Rows) error {
			var kind, name string
			var part int
			var data []byte
			if err := rows.Scan(&kind, &name, &part, &data); err != nil {
				return err
			}
			if part == 0 && b.parts != nil {
				if err := s.putBlobs(ctx, tx, id, b); err != nil {
					return err
				}
				b.parts = nil
			}
			b = blob{kind, NewWork(id, name).Key, append(b.parts, data)}
			return nil
		})
	if err != nil {
		return err
	}
	if err := s.putBlobs(ctx, tx, id, b); err != nil {
		return err
	}
	if _, _, err := countViewBytes(ctx, tx, id); err != nil {
		return err
	}
	if err := copyRows(ctx, tx, from, id, "results", "graph_id", "task_key", "tier", "made_by", "bytes", "created_at"); err != nil {
		return err
	}
	return copyRows(ctx, tx, from, id, "inputs", "graph_id", "task_key", "input_key")
}

// copyRows copies those of a graph's rows in a table that are missing.
func copyRows(ctx context.Context, to, from querier, graphID, table string, columns ...string) error {
	values, targets, places := make([]any, len(columns)), make([]any, len(columns)), make([]string, len(columns))
	for i := range columns {
		targets[i], places[i] = &values[i], fmt.Sprint("$", i+1)
	}
	names := strings.Join(columns, ", ")
	insert := `INSERT INTO ` + table + ` (` + names + `) VALUES (` + strings.Join(places, ", ") + `) ON CONFLICT DO NOTHING`
	return eachRow(ctx, from, `SELECT `+names+` FROM `+table+` WHERE graph_id = $1`, []any{graphID}, func(rows *sql.Rows) error {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		_, err := to.ExecContext(ctx, insert, values...)
		return err
	})
}

package store

import (
	"context"
	"database/sql"
	"strings"
)

// A querier is a pool, a connection or a transaction.
type querier interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// A durability says what a finished transaction must survive.
type durability bool

const (
	// Data that can be recomputed need only survive a crash of the process,
	// which saves SQLite an fsync at every step of a job.
	survivesKill durability = false
	// Users' data must also survive a crash of the machine.
	survivesPowerLoss durability = true
)

// write runs body in a transaction, and commits if it returns nil. If
// PostgreSQL ends the transaction to break a deadlock, body runs again.
func (d *database) write(ctx context.Context, level durability, body func(*sql.Tx) error) error {
	for {
		if err := d.writeOnce(ctx, level, body); !isDeadlock(err) {
			return translate(err)
		}
	}
}

func (d *database) writeOnce(ctx context.Context, level durability, body func(*sql.Tx) error) error {
	conn, err := d.writer.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	if d.isSQLite() && level == survivesPowerLoss {
		if _, err := conn.ExecContext(ctx, `PRAGMA synchronous = FULL`); err != nil {
			return err
		}
		defer conn.ExecContext(context.WithoutCancel(ctx), `PRAGMA synchronous = NORMAL`)
	}
	// On cancellation database/sql would roll back from another goroutine and
	// drop the connection. The statements in body still stop with ctx.
	tx, err := conn.BeginTx(context.WithoutCancel(ctx), nil)
	if err != nil {
		return err
	}
	defer tx.Rollback()
	if err := body(tx); err != nil {
		return err
	}
	return tx.Commit()
}

// change runs a statement that must affect a row, or returns [ErrNotFound].
func change(ctx context.Context, db querier, query string, args ...any) error {
	result, err := db.ExecContext(ctx, query, args...)
	if err != nil {
		return translate(err)
	}
	rows, err := result.RowsAffected()
	if err == nil && rows == 0 {
		return ErrNotFound
	}
	return err
}

// eachRow calls visit on each row of a query.
func eachRow(ctx context.Context, db querier, query string, args []any, visit func(*sql.Rows) error) error {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return translate(err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := visit(rows); err != nil {
			return translate(err)
		}
	}
	return translate(rows.Err())
}

// storable replaces what PostgreSQL does not accept in text.
func storable(text string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
}

package store

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
)

const (
	postgresConnections = 10
	connectTimeout      = 10 * time.Second
	// migrationLock is the advisory lock that processes take in turn as they start.
	migrationLock = 0x676174656d6170 // "gatemap"
)

func openPostgres(ctx context.Context, url string) (database, error) {
	if !strings.HasPrefix(url, "postgres://") && !strings.HasPrefix(url, "postgresql://") {
		return database{}, errors.New("the database URL must start with postgres://; for SQLite, give a data folder instead")
	}
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return database{}, fmt.Errorf("read the database URL: %w", err)
	}
	if !strings.Contains(url, "pool_max_conns=") {
		config.MaxConns = postgresConnections
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = connectTimeout
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return database{}, err
	}
	db := stdlib.OpenDBFromPool(pool)
	d := database{
		reader: db,
		writer: db,
		river:  riverdatabasesql.NewWithPgxListener(db, pool),
		close: func() error {
			defer pool.Close()
			return db.Close()
		},
	}
	if err := d.preparePostgres(ctx, config.ConnConfig); err != nil {
		d.close()
		if e, ok := errors.AsType[*pgconn.PgError](err); ok && e.Code == codeNoPrivilege {
			err = fmt.Errorf("%w; the role %q must own the database", err, config.ConnConfig.User)
		}
		return database{}, fmt.Errorf("open the PostgreSQL database %q: %w", config.ConnConfig.Database, err)
	}
	return d, nil
}

func (d *database) preparePostgres(ctx context.Context, config *pgx.ConnConfig) error {
	lock, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return err
	}
	defer lock.Close(context.WithoutCancel(ctx))
	if _, err := lock.Exec(ctx, `SELECT pg_advisory_lock($1)`, int64(migrationLock)); err != nil {
		return err
	}
	if err := refuseNewer(ctx, d.reader, `SELECT to_regclass($1) IS NOT NULL`); err != nil {
		return err
	}
	return d.migrate(ctx, goose.DialectPostgres, "migrations/postgres")
}

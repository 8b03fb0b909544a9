// Package store keeps graphs, the outputs of tasks on them and saved views, in
// SQLite or PostgreSQL. Any number of processes may share one store.
//
// Both databases run the same queries. What differs is in sqlite.go,
// postgres.go and the migrations.
package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"time"

	"github.com/riverqueue/river/riverdriver"

	"github.com/gatemap/gatemap/server/internal/memo"
)

// defaultCacheBytes bounds the decoded graphs and outputs that are kept in memory.
const defaultCacheBytes = 512 << 20

// Options say where a store is and how large it may grow.
type Options struct {
	// DataDir is the folder of the SQLite file. Both are created if need be.
	DataDir string
	// DatabaseURL, if set, names a PostgreSQL database to use instead.
	DatabaseURL string
	// MaxBytes bounds what is stored, after compression. Zero is no bound.
	MaxBytes int64
	// ResultBytes and ViewBytes bound each graph's outputs and saved views. Zero is no bound.
	ResultBytes, ViewBytes int64
	// CacheBytes, if it is not zero, lowers the size of the cache in memory.
	CacheBytes int64
	// Version is the program's. An output that another version made might
	// come out differently now, so it is not evicted.
	Version string
}

// A Store is safe for concurrent use.
type Store struct {
	database
	options Options
	secret  []byte
	cache   *memo.Cache

	lookups batcher[Record]
	probes  batcher[struct{}]
	probed  time.Time // used only by the probe that is running
}

// A database is an open SQLite or PostgreSQL database.
type database struct {
	// SQLite has one connection for writing, and readers that never wait for
	// it. For PostgreSQL the two are one pool.
	reader, writer *sql.DB
	river          riverdriver.Driver[*sql.Tx]
	dir            string // SQLite's folder
	close          func() error
}

func (d *database) isSQLite() bool { return d.dir != "" }

// Open opens a store and brings its tables up to date. It refuses, without
// changing it, a store that a newer version has written.
func Open(ctx context.Context, options Options) (*Store, error) {
	open, place := openSQLite, options.DataDir
	if options.DatabaseURL != "" {
		open, place = openPostgres, options.DatabaseURL
	}
	db, err := open(ctx, place)
	if err != nil {
		return nil, err
	}
	secret, err := db.loadSecret(ctx)
	if err != nil {
		db.close()
		return nil, err
	}
	cache := memo.New(int(tighter(defaultCacheBytes, options.CacheBytes)))
	return &Store{database: db, options: options, secret: secret, cache: cache}, nil
}

// loadSecret writes only on the first start, so a store opens on a full disk.
func (d *database) loadSecret(ctx context.Context) (secret []byte, err error) {
	const query = `SELECT value FROM settings WHERE name = 'secret'`
	if err := d.reader.QueryRowContext(ctx, query).Scan(&secret); !errors.Is(err, sql.ErrNoRows) {
		return secret, err
	}
	secret = make([]byte, 32)
	rand.Read(secret)
	err = d.write(ctx, survivesPowerLoss, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `INSERT INTO settings (name, value) VALUES ('secret', $1) ON CONFLICT DO NOTHING`, secret); err != nil {
			return err
		}
		return tx.QueryRowContext(ctx, query).Scan(&secret)
	})
	return secret, err
}

// Secret returns 32 random bytes that were chosen when the store was created.
func (s *Store) Secret() []byte { return s.secret }

// Close closes the database.
func (s *Store) Close() error { return s.close() }

// RiverDriver returns the driver for a job queue in the store's database.
func (s *Store) RiverDriver() riverdriver.Driver[*sql.Tx] { return s.river }

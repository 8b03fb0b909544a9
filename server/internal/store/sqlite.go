package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"modernc.org/sqlite"
)

// FileName is the name of the SQLite file in the data folder.
const FileName = "gatemap.db"

const (
	sqliteReaders     = 8
	migrationAttempts = 12
	// Another process on the same folder may be storing a large graph.
	waitForLock  = "_pragma=busy_timeout(60000)"
	sqliteReader = waitForLock + "&_pragma=query_only(1)"
	sqliteWriter = waitForLock + "&_txlock=immediate" +
		"&_pragma=foreign_keys(1)" +
		"&_pragma=synchronous(NORMAL)" +
		"&_pragma=fullfsync(1)" + // a plain fsync on macOS does not flush the drive's cache
		"&_pragma=journal_size_limit(33554432)"
)

func init() {
	sqlite.MustRegisterScalarFunction("now_ms", 0, func(*sqlite.FunctionContext, []driver.Value) (driver.Value, error) {
		return time.Now().UnixMilli(), nil
	})
}

func openSQLite(ctx context.Context, dir string) (database, error) {
	if dir == "" {
		return database{}, errors.New("neither a data folder nor a database was given")
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return database{}, fmt.Errorf("create the data folder: %w", err)
	}
	path := filepath.Join(dir, FileName)
	d, err := openSQLiteFile(ctx, path)
	if err != nil {
		return database{}, fmt.Errorf("open %s: %w", path, translate(err))
	}
	return d, nil
}

func openSQLiteFile(ctx context.Context, path string) (database, error) {
	// The file holds every link, so only its owner may read it. An existing
	// one is not opened here: closing it would drop this process's locks on it.
	if file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600); err == nil {
		file.Close()
	} else if !errors.Is(err, os.ErrExist) {
		return database{}, err
	}
	if err := refuseNewerFile(ctx, path); err != nil {
		return database{}, err
	}
	dir := filepath.Dir(path)
	reader := connectSQLite(path, sqliteReader, sqliteReaders)
	writer := connectSQLite(path, fmt.Sprintf("%s&_pragma=wal_autocheckpoint(%d)", sqliteWriter, checkpointPages(dir)), 1)
	d := database{
		reader: reader,
		writer: writer,
		river:  directDriver{riversqlite.New(writer)},
		dir:    dir,
		close:  func() error { return errors.Join(reader.Close(), writer.Close()) },
	}
	// SQLite has no lock that spans transactions. Of processes that start
	// together, those that lose the race for a migration try again.
	for attempt := 1; ; attempt++ {
		err := d.prepareSQLite(ctx)
		if err == nil {
			return d, nil
		}
		if attempt == migrationAttempts || ctx.Err() != nil {
			d.close()
			return database{}, err
		}
		time.Sleep(time.Duration(attempt) * 20 * time.Millisecond)
	}
}

func (d *database) prepareSQLite(ctx context.Context) error {
	var mode string
	if err := d.writer.QueryRowContext(ctx, `PRAGMA journal_mode`).Scan(&mode); err != nil {
		return err
	}
	if mode != "wal" { // a new file, or a backup
		if _, err := d.writer.ExecContext(ctx, `PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL`); err != nil {
			return err
		}
	}
	return d.migrate(ctx, goose.DialectSQLite3, "migrations/sqlite")
}

// refuseNewerFile checks the version of a file and leaves its folder as it was.
func refuseNewerFile(ctx context.Context, path string) error {
	// A read-write connection checkpoints a leftover WAL as it closes, and a
	// read-only one creates an empty WAL if there is none. Avoid both.
	settings := sqliteReader
	if _, err := os.Stat(path + "-wal"); err == nil {
		settings += "&mode=ro"
	}
	db := connectSQLite(path, settings, 1)
	defer db.Close()
	return refuseNewer(ctx, db, `SELECT EXISTS (SELECT 1 FROM sqlite_schema WHERE name = $1)`)
}

func connectSQLite(path, settings string, connections int) *sql.DB {
	// Open fails only for a driver that is not registered.
	db, _ := sql.Open("sqlite", "file:"+(&url.URL{Path: filepath.ToSlash(path)}).EscapedPath()+"?"+settings)
	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)
	return db
}

// directDriver turns off River's notifications, which on SQLite are a table
// read twenty times a second. River then wakes its workers directly on insert.
type directDriver struct{ *riversqlite.Driver }

func (directDriver) SupportsListener() bool     { return false }
func (directDriver) SupportsListenNotify() bool { return false }

// Package storetest gives tests an empty store on each database.
package storetest

import (
	"context"
	"crypto/rand"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/gatemap/gatemap/server/internal/store"
)

// postgresVariable holds the URL of a server on which tests may create databases.
const postgresVariable = "GATEMAP_TEST_POSTGRES"

// Each runs a test in parallel with others, once on SQLite and once on PostgreSQL.
func Each(t *testing.T, test func(t *testing.T, place store.Options)) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) {
		t.Parallel()
		dir := t.TempDir()
		file, err := migratedFile()
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, store.FileName), file, 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
		test(t, store.Options{DataDir: dir})
	})
	t.Run("postgres", func(t *testing.T) {
		t.Parallel()
		test(t, store.Options{DatabaseURL: Postgres(t)})
	})
}

// migratedFile is an empty SQLite store. Under the race detector, migrating takes a second.
var migratedFile = sync.OnceValues(func() ([]byte, error) {
	dir, err := os.MkdirTemp("", "gatemap-storetest-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	s, err := store.Open(context.Background(), store.Options{DataDir: dir})
	if err == nil {
		err = s.Close()
	}
	if err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(dir, store.FileName))
})

// Open opens a store until the test ends.
func Open(t testing.TB, options store.Options) *store.Store {
	t.Helper()
	s, err := store.Open(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	return s
}

// Postgres returns the URL of an empty database that lasts until the test ends.
// It skips the test if there is no server.
func Postgres(t testing.TB) string {
	t.Helper()
	server := os.Getenv(postgresVariable)
	if server == "" {
		t.Skipf("no PostgreSQL: set %s to the URL that `.ci/postgres start` prints", postgresVariable)
	}
	address, err := url.Parse(server)
	if err != nil {
		t.Fatalf("%s: %v", postgresVariable, err)
	}
	name := "gatemap_test_" + strings.ToLower(rand.Text())
	Execute(t, server, "CREATE DATABASE "+name)
	t.Cleanup(func() { Execute(t, server, "DROP DATABASE "+name+" WITH (FORCE)") })
	address.Path = "/" + name
	return address.String()
}

// Execute runs SQL on a PostgreSQL database.
func Execute(t testing.TB, server, statement string) {
	t.Helper()
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, server)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(ctx)
	if _, err := conn.Exec(ctx, statement); err != nil {
		t.Fatal(err)
	}
}

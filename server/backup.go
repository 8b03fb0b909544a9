package server

import (
	"context"
	"errors"
	"fmt"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/server/internal/store"
)

// Backup writes the SQLite store in config.DataDir to a new file, while servers
// carry on using it. To restore it, put the file in an empty data folder under
// the name gatemap.db.
func Backup(ctx context.Context, config Config, destination string) error {
	if config.DatabaseURL != "" {
		return errors.New("backup is for the SQLite store; back up PostgreSQL with pg_dump")
	}
	return store.Backup(ctx, config.DataDir, destination)
}

// Copy copies a store to a PostgreSQL database, where its links, owner tokens
// and saved views work as before. It deletes nothing from either, and a second
// copy completes an interrupted one.
func Copy(ctx context.Context, from Config, toDatabaseURL string) error {
	if toDatabaseURL == "" {
		return errors.New("give the URL of the PostgreSQL database to copy to")
	}
	source, err := openExisting(ctx, from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := store.Open(ctx, store.Options{DatabaseURL: toDatabaseURL})
	if err != nil {
		return err
	}
	defer target.Close()
	copied, err := source.CopyTo(ctx, target)
	if err != nil {
		return fmt.Errorf("stopped after %s, and copying again carries on: %w", words.Count(copied, "graph", "graphs"), err)
	}
	from.logger().Info("copied the store", "graphs", copied)
	return nil
}

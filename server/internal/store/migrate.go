package store

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"log/slog"

	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/rivermigrate"
)

//go:embed migrations
var migrations embed.FS

const (
	// schemaVersion is the number of the last migration. A change to the format
	// of graphs or outputs needs one too, even if empty, so that older programs
	// refuse the store at the start and not one link at a time.
	schemaVersion = 2
	// riverVersion is the number of River's last migration.
	riverVersion = 8
)

// refuseNewer returns [ErrNewer] if db has had a migration that this program
// does not know. It only reads. The query tableExists takes a table's name.
func refuseNewer(ctx context.Context, db querier, tableExists string) error {
	for _, history := range []struct {
		what, table, column string
		known               int
	}{
		{"store", "goose_db_version", "version_id", schemaVersion},
		{"queue", "river_migration", "version", riverVersion},
	} {
		var exists bool
		if err := db.QueryRowContext(ctx, tableExists, history.table).Scan(&exists); err != nil {
			return err
		}
		if !exists {
			continue
		}
		var found int
		query := fmt.Sprintf(`SELECT coalesce(max(%s), 0) FROM %s`, history.column, history.table)
		if err := db.QueryRowContext(ctx, query).Scan(&found); err != nil {
			return err
		}
		if found > history.known {
			return fmt.Errorf("%w (its %s version is %d, and this program reads up to %d)", ErrNewer, history.what, found, history.known)
		}
	}
	return nil
}

// migrate applies the migrations in folder, and then River's. Each is a
// transaction, so the next start carries on after an interruption.
func (d *database) migrate(ctx context.Context, dialect goose.Dialect, folder string) error {
	files, err := fs.Sub(migrations, folder)
	if err != nil {
		return err
	}
	ours, err := goose.NewProvider(dialect, d.writer, files, goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	if _, err := ours.Up(ctx); err != nil {
		return err
	}
	rivers, err := rivermigrate.New(d.river, &rivermigrate.Config{Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	_, err = rivers.Migrate(ctx, rivermigrate.DirectionUp, &rivermigrate.MigrateOpts{TargetVersion: riverVersion})
	return err
}

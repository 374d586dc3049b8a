package database

import (
	"context"
	"fmt"
	"io/fs"
	"log/slog"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/migrate"

	"github.com/guildhall-chat/guildhall/models"
)

// Migrate brings the schema up to date. Nodes that start together take turns.
func Migrate(ctx context.Context, rawURL string, log *slog.Logger) error {
	db, err := OpenPatient(ctx, rawURL)
	if err != nil {
		return err
	}
	defer db.Close()

	known := migrate.NewMigrations()
	if err := known.Discover(models.Migrations); err != nil {
		return err
	}
	migrator := migrate.NewMigrator(db, known)

	// bun's own lock is a row, which would outlive a killed process, and bun records a migration apart from running
	// it. One transaction under an advisory lock leaves nothing to repair after a crash.
	return db.RunInTx(ctx, nil, func(ctx context.Context, tx bun.Tx) error {
		if _, err := tx.ExecContext(ctx, "SELECT pg_advisory_xact_lock(7201, 0)"); err != nil {
			return err
		}
		pending, err := pendingMigrations(ctx, migrator)
		if err != nil {
			return err
		}
		for _, migration := range pending {
			if err := apply(ctx, tx, migration); err != nil {
				return fmt.Errorf("migration %s failed and nothing was changed: %w", migration, err)
			}
		}
		if len(pending) > 0 {
			log.Info("migrated the database", "migrations", len(pending))
		}
		return nil
	})
}

func pendingMigrations(ctx context.Context, migrator *migrate.Migrator) (migrate.MigrationSlice, error) {
	if err := migrator.Init(ctx); err != nil {
		return nil, fmt.Errorf("cannot create tables (%w); give the database user the CREATE privilege", err)
	}
	unknown, err := migrator.MissingMigrations(ctx)
	if err != nil {
		return nil, err
	}
	if len(unknown) > 0 {
		return nil, fmt.Errorf("the database comes from a newer release (it has migration %s); "+
			"upgrade guildhall, or restore a backup made by this release", unknown[0].Name)
	}
	all, err := migrator.MigrationsWithStatus(ctx)
	return all.Unapplied(), err
}

func apply(ctx context.Context, tx bun.Tx, migration migrate.Migration) error {
	script, err := fs.ReadFile(models.Migrations, "migrations/"+migration.String()+".up.sql")
	if err != nil {
		return err
	}
	if _, err := tx.Tx.ExecContext(ctx, string(script)); err != nil {
		return err
	}
	_, err = tx.NewInsert().Model(&migration).ModelTableExpr("bun_migrations").Exec(ctx)
	return err
}

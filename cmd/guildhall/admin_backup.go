package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"

	"github.com/spf13/cobra"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/backup"
)

func newBackupCommand() *cobra.Command {
	command := leaf("backup FILE", "Write the database, media and secret to one file")
	command.Long = command.Short + `.

The server may be running. The file lets its reader act as any user, so keep it safe.`
	command.Example = `  guildhall admin backup "guildhall-$(date +%F).tar.zst"`
	force := command.Flags().Bool("force", false, "replace FILE if it exists")
	command.RunE = func(command *cobra.Command, args []string) error {
		path := args[0]
		if info, err := os.Lstat(path); path == "-" || err == nil && !info.Mode().IsRegular() {
			return fmt.Errorf("%s is not a plain file; name the file to write", path)
		} else if err == nil && !*force {
			return fmt.Errorf("%s exists; choose another name, or pass --force to replace it", path)
		}
		return withInstallation(command, func(ctx context.Context, settings configs.Settings, _ *slog.Logger) error {
			if err := backup.Write(ctx, settings, release(), path, command.ErrOrStderr()); err != nil {
				return unlessInterrupted(ctx, err)
			}
			fmt.Fprintf(command.OutOrStdout(), "Backed up to %s\n", path)
			return nil
		})
	}
	return command
}

func newRestoreCommand() *cobra.Command {
	command := leaf("restore FILE", "Fill an empty data folder or database from a backup")
	command.Long = command.Short + `.

Give it the settings that the new server will have. The data folder, and any outside
database, Redis or bucket, must be empty. If it fails, they are left as they were.`
	command.Example = "  guildhall admin restore hall.tar.zst --data-dir ~/hall\n  guildhall serve --data-dir ~/hall"
	command.RunE = func(command *cobra.Command, args []string) error {
		settings, log, err := loadAdminSettings(command)
		if err != nil {
			return err
		}
		ctx, stop := untilSignalled(command.Context())
		defer stop()
		if err := backup.Restore(ctx, settings, args[0], log, command.ErrOrStderr()); err != nil {
			return unlessInterrupted(ctx, err)
		}
		fmt.Fprintf(command.OutOrStdout(), "Restored to %s; start \"guildhall serve\" with the same settings.\n",
			settings.DataDir)
		return nil
	}
	return command
}

// unlessInterrupted keeps Ctrl-C from being reported as whatever it happened to break.
func unlessInterrupted(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return errors.New("interrupted, and nothing was kept")
	}
	return err
}

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/localstack"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func newAdminCommand() *cobra.Command {
	command := group("admin", "Manage accounts, moderation, queues and backups",
		newUsersCommand(), newPasswordCommand(), newAdminsCommand(),
		newReportsCommand(), newModerationCommand(), newClaimsCommand(),
		newQueuesCommand(), newDeadLettersCommand(), newBackupCommand(), newRestoreCommand())
	command.Long = `Manage an installation from a shell, whether its server is running or stopped.

Give it the server's settings: it takes every flag and variable that "serve" does.
An ACCOUNT is an id, a handle or an email address.`
	command.Example = `  guildhall admin users list --suspended
  guildhall admin password ana@example.com
  guildhall admin --config /etc/guildhall/guildhall.toml backup hall.tar.zst`
	flags := command.PersistentFlags()
	configs.AddFlags(flags)
	flags.VisitAll(func(flag *pflag.Flag) {
		flag.Hidden = !slices.Contains([]string{"config", "data-dir", "database-url", "redis-url"}, flag.Name)
	})
	return command
}

// group holds other commands. It runs only so that a misspelt one is an error, which cobra would answer with help.
func group(name, short string, commands ...*cobra.Command) *cobra.Command {
	command := &cobra.Command{Use: name, Short: short, DisableFlagsInUseLine: true}
	command.AddCommand(commands...)
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) == 0 {
			return command.Help()
		}
		return fmt.Errorf("%q has no command %q; choose from %s", command.CommandPath(), args[0],
			strings.Join(shape.List(command.Commands(), (*cobra.Command).Name), ", "))
	}
	return command
}

// leaf returns a command that takes exactly the arguments that use names.
func leaf(use, short string) *cobra.Command {
	return &cobra.Command{Use: use, Short: short, Args: func(command *cobra.Command, args []string) error {
		if len(args) != strings.Count(use, " ") {
			return fmt.Errorf("usage: %s", command.UseLine())
		}
		return nil
	}}
}

// visit is one admin command's access to the services.
type visit struct {
	*core.Services
	operator account.Actor
	args     []string
}

// task returns a command that calls the services and prints the result, which is a row or a list of rows.
func task[T any](use, short string, do func(context.Context, *visit) (T, error)) *cobra.Command {
	command := leaf(use, short)
	command.ValidArgsFunction = cobra.NoFileCompletions
	asJSON := command.Flags().Bool("json", false, "print JSON")
	command.RunE = func(command *cobra.Command, args []string) error {
		reason, _ := command.Flags().GetString("reason") // Not every command has one.
		return withInstallation(command, func(ctx context.Context, settings configs.Settings, log *slog.Logger) error {
			p, err := platform.Open(ctx, settings, log)
			if err != nil {
				return err
			}
			defer p.Close()
			services, err := core.New(ctx, p)
			if err != nil {
				return err
			}
			result, err := do(ctx, &visit{services, account.Operator(reason), args})
			if err != nil {
				return plainFault(err)
			}
			// Servers relay the events. Relaying here would build webhooks from this shell's idea of the public URL.
			_ = p.Events.AwaitRelay(ctx) // The change has committed either way.
			if *asJSON {
				return printJSON(command.OutOrStdout(), result)
			}
			return printRows(command.OutOrStdout(), result)
		})
	}
	return command
}

// onID returns a command whose argument is the id of the thing to act on.
func onID[T, Row any](
	use, short string, row func(T) Row, act func(context.Context, *visit, models.ID) (T, error),
) *cobra.Command {
	return task(use, short, func(ctx context.Context, v *visit) (none Row, err error) {
		id, err := models.ParseID(v.args[0])
		if err != nil {
			return none, fmt.Errorf("%q is not an id", v.args[0])
		}
		return shape.One(row)(act(ctx, v, id))
	})
}

// withReason adds the flag whose text is recorded with a change.
func withReason(command *cobra.Command) *cobra.Command {
	command.Flags().String("reason", "", "`text` to record with the change")
	return command
}

// loadAdminSettings is loadSettings with a log that leaves out a server's routine lines.
func loadAdminSettings(command *cobra.Command) (configs.Settings, *slog.Logger, error) {
	settings, _, err := loadSettings(command)
	if settings.LogLevel == slog.LevelInfo {
		settings.LogLevel = slog.LevelWarn
	}
	return settings, newLog(command, settings), err
}

// withInstallation completes the settings of an installation that exists, starting the private databases of a stopped
// one for as long as use runs. Where there is no installation, it creates nothing.
func withInstallation(command *cobra.Command, use func(context.Context, configs.Settings, *slog.Logger) error) error {
	settings, log, err := loadAdminSettings(command)
	if err != nil {
		return err
	}
	settings.PublicURL = cmp.Or(settings.PublicURL, defaultPublicURL(settings.Listen))
	if borrow(&settings); settings.DatabaseURL == "" {
		if err := localstack.CheckHasPostgres(settings.DataDir); err != nil {
			return err
		}
	}
	if settings.Secret == "" {
		if settings.Secret, err = localstack.ExistingSecret(settings.DataDir); err != nil {
			return err
		}
	}
	ctx, stop := untilSignalled(command.Context())
	defer stop()
	var private stack
	defer private.stop(log)
	if err := private.provide(ctx, &settings, log); err != nil {
		return err
	}
	if err := platform.CheckInstallation(ctx, settings.DatabaseURL, settings.Secret); err != nil {
		return err
	}
	return use(ctx, settings, log)
}

// plainFault words a service's refusal for a person.
func plainFault(err error) error {
	refusal, ok := errors.AsType[*fault.Error](err)
	if !ok {
		return err
	} else if len(refusal.Fields) == 0 {
		return errors.New(refusal.Message)
	}
	problems := shape.List(refusal.Fields, func(f fault.Field) string { return f.Path + ": " + f.Message })
	return errors.New(strings.Join(problems, " "))
}

// idFlag is a flag that holds an id.
type idFlag struct{ id *models.ID }

func (f idFlag) String() string { return f.id.String() }
func (f idFlag) Type() string   { return "id" }

func (f idFlag) Set(text string) (err error) {
	*f.id, err = models.ParseID(text)
	return err
}

// paged adds the flags of a list whose newest row comes first.
func paged(command *cobra.Command, before *models.ID, limit *int) *cobra.Command {
	command.Flags().Var(idFlag{before}, "before", "continue from the last `id` of a page")
	command.Flags().IntVar(limit, "limit", 50, "`rows` on a page")
	return command
}

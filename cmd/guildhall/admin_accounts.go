package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

type accountRow struct {
	ID          models.ID          `json:"id"`
	Type        models.AccountType `json:"type"`
	Handle      *string            `json:"handle"`
	Email       *string            `json:"email"`
	Admin       bool               `json:"admin"`
	Suspended   bool               `json:"suspended"`
	Name        string             `json:"name"`
	OwnerID     models.ID          `json:"owner_id"     table:"-"`
	CreatedAt   *time.Time         `json:"created_at"   table:"-"`
	SuspendedAt *time.Time         `json:"suspended_at" table:"-"`
}

func newAccountRow(a *models.Account) accountRow {
	return accountRow{
		ID: a.ID, Type: a.Type, Handle: shape.OrNull(a.Handle), Email: shape.OrNull(a.Email), Admin: a.IsAdmin,
		Suspended: !a.SuspendedAt.IsZero(), Name: a.DisplayName(), OwnerID: a.OwnerID,
		CreatedAt: moment(a.ID.Time()), SuspendedAt: moment(a.SuspendedAt),
	}
}

func newUsersCommand() *cobra.Command {
	return group("users", "List, create and suspend people and agents",
		newUserListCommand(),
		task("show ACCOUNT", "Show an account", func(ctx context.Context, v *visit) (accountRow, error) {
			return shape.One(newAccountRow)(v.Accounts.Inspect(ctx, v.operator, v.args[0]))
		}),
		newUserCreateCommand(),
		amending("suspend ACCOUNT", "Suspend an account and its agents, and close their sockets",
			&account.Amendment{Suspended: models.Some(true)}),
		amending("unsuspend ACCOUNT", "End a suspension", &account.Amendment{Suspended: models.Some(false)}),
		newUserHistoryCommand())
}

func newAdminsCommand() *cobra.Command {
	return group("admins", "List, make and unmake instance admins",
		task("list", "List the instance admins", searching(&account.Filter{Admin: models.Some(true)})),
		amending("grant ACCOUNT", "Make a person an instance admin", &account.Amendment{Admin: models.Some(true)}),
		amending("revoke ACCOUNT", "Take that away, unless no other admin is left",
			&account.Amendment{Admin: models.Some(false)}))
}

func newPasswordCommand() *cobra.Command {
	change := &account.Amendment{Password: models.Some("")}
	return askingPassword(&change.Password.Value,
		amending("password ACCOUNT", "Set a person's password and end their sessions", change))
}

func amending(use, short string, change *account.Amendment) *cobra.Command {
	return withReason(task(use, short, func(ctx context.Context, v *visit) (accountRow, error) {
		target, err := v.Accounts.Inspect(ctx, v.operator, v.args[0])
		if err != nil {
			return accountRow{}, err
		}
		return shape.One(newAccountRow)(v.Accounts.Amend(ctx, v.operator, target.ID, *change))
	}))
}

func searching(filter *account.Filter) func(context.Context, *visit) ([]accountRow, error) {
	return func(ctx context.Context, v *visit) ([]accountRow, error) {
		return shape.Many(newAccountRow)(v.Accounts.Search(ctx, v.operator, *filter))
	}
}

func newUserListCommand() *cobra.Command {
	var (
		filter account.Filter
		owner  string
	)
	command := task("list", "List accounts, oldest first", func(ctx context.Context, v *visit) (_ []accountRow, err error) {
		if filter.OwnerID, err = v.optionalAccount(ctx, owner); err != nil {
			return nil, err
		}
		return searching(&filter)(ctx, v)
	})
	flags := command.Flags()
	flags.StringVar(&filter.Query, "query", "", "part of a handle, a name or an email address, as `text`")
	flags.StringVar((*string)(&filter.Type), "type", "", "only `human|agent` accounts")
	flags.StringVar(&owner, "owner", "", "only the agents of this `account`")
	flags.BoolVar(&filter.Suspended.Value, "suspended", false, "only suspended accounts; =false for the others")
	flags.Var(idFlag{&filter.After}, "after", "continue from the last `id` of a page")
	flags.IntVar(&filter.Limit, "limit", 100, "`rows` on a page")
	command.PreRun = func(*cobra.Command, []string) { filter.Suspended.Set = flags.Changed("suspended") }
	return command
}

// optionalAccount returns the id of the account that a flag names, or 0 if it names none.
func (v *visit) optionalAccount(ctx context.Context, name string) (models.ID, error) {
	if name == "" {
		return 0, nil
	}
	return shape.One(func(a *models.Account) models.ID { return a.ID })(v.Accounts.Inspect(ctx, v.operator, name))
}

func newUserCreateCommand() *cobra.Command {
	var (
		person account.Registration
		admin  bool
	)
	command := task("create HANDLE EMAIL", "Create a person, whatever the registration mode",
		func(ctx context.Context, v *visit) (accountRow, error) {
			person.Handle, person.Email = v.args[0], v.args[1]
			return shape.One(newAccountRow)(v.Accounts.CreatePerson(ctx, v.operator, person, admin))
		})
	command.Flags().StringVar(&person.Name, "name", "", "display `name`")
	command.Flags().BoolVar(&admin, "admin", false, "make them an instance admin")
	return askingPassword(&person.Password, withReason(command))
}

type accountActionRow struct {
	ID        models.ID  `json:"id"`
	CreatedAt *time.Time `json:"created_at"`
	AdminID   models.ID  `json:"admin_id"`
	Action    string     `json:"action"`
	AccountID models.ID  `json:"account_id"`
	Reason    string     `json:"reason"`
}

func newUserHistoryCommand() *cobra.Command {
	var (
		name   string
		before models.ID
		limit  int
	)
	command := task("history", "List what admins have done to accounts",
		func(ctx context.Context, v *visit) ([]accountActionRow, error) {
			id, err := v.optionalAccount(ctx, name)
			if err != nil {
				return nil, err
			}
			return shape.Many(func(a account.Action) accountActionRow {
				return accountActionRow{a.ID, moment(a.ID.Time()), a.ActorID, a.Action, a.AccountID, a.Reason}
			})(v.Accounts.Actions(ctx, v.operator, id, before, limit))
		})
	command.Flags().StringVar(&name, "account", "", "only what was done to this `account`")
	return paged(command, &before, &limit)
}

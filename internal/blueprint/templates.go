// Package blueprint holds the rules for guild templates: taking a guild's layout, and making new guilds from it.
package blueprint

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	codeLength     = 12
	maxName        = 100
	maxDescription = 120
)

// Errors about templates.
var (
	ErrNotFound = fault.New(fault.NotFound, "template_not_found", "There is no such template.")
	ErrExists   = fault.New(fault.Invalid, "template_exists", "A guild may have one template.")
)

// Service manages templates.
type Service struct {
	*platform.Platform
	Access *access.Service
	Guilds *guild.Service
}

// Patch names or describes a template. It has Discord's field names.
type Patch struct {
	Name        models.Optional[string] `json:"name"`
	Description models.Optional[string] `json:"description"`
}

func (p Patch) apply(t *models.Template) error {
	var check fault.Check
	t.Name, t.Description = strings.TrimSpace(p.Name.Or(t.Name)), p.Description.Or(t.Description)
	check.Length("name", t.Name, 1, maxName)
	check.Length("description", t.Description, 0, maxDescription)
	return check.Err()
}

func load(ctx context.Context, db bun.IDB, column string, value any) (*models.Template, error) {
	t := &models.Template{}
	err := db.NewSelect().Model(t).Relation("Creator").Where("? = ?", bun.Ident(column), value).Scan(ctx)
	return t, database.Missing(err, ErrNotFound)
}

// Get returns a template to whoever has its code.
func (s *Service) Get(ctx context.Context, code string) (*models.Template, error) {
	return load(ctx, s.DB, "code", code)
}

// List returns the guild's template, if it has one.
func (s *Service) List(ctx context.Context, actor account.Actor, place access.Place) ([]*models.Template, error) {
	scope, err := s.Access.Enter(ctx, actor, place, models.ManageGuild)
	if err != nil {
		return nil, err
	}
	t, err := load(ctx, s.DB, "guild_id", scope.Guild.ID)
	if errors.Is(err, ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return []*models.Template{t}, compare(scope, t)
}

// compare sets Outdated. Layouts are compared as they are stored, where an empty list and none are the same.
func compare(scope *access.Scope, t *models.Template) error {
	stored, storedErr := json.Marshal(t.Layout)
	current, err := json.Marshal(layoutOf(scope))
	t.Outdated = new(!bytes.Equal(stored, current))
	return cmp.Or(storedErr, err)
}

// Create takes a template of the guild.
func (s *Service) Create(
	ctx context.Context, actor account.Actor, place access.Place, patch Patch,
) (t *models.Template, err error) {
	err = s.Access.Change(ctx, actor, place, models.ManageGuild, func(tx *events.Tx, scope *access.Scope) error {
		t = &models.Template{
			Code: seal.Random(codeLength), GuildID: scope.Guild.ID, CreatorID: actor.ID, Creator: actor.Account,
			CreatedAt: now(), Layout: layoutOf(scope), Outdated: new(false),
		}
		t.UpdatedAt = t.CreatedAt
		if err := patch.apply(t); err != nil {
			return err
		}
		if _, err := tx.NewInsert().Model(t).Exec(ctx); err != nil {
			return err
		}
		return record(ctx, tx, scope, nil, t)
	})
	if database.Violates(err, "templates_guild_id_key") {
		err = ErrExists
	}
	return t, err
}

// Edit changes a template's name or description and, with sync, takes the guild's layout anew.
func (s *Service) Edit(
	ctx context.Context, actor account.Actor, place access.Place, code string, patch Patch, sync bool,
) (*models.Template, error) {
	return s.change(ctx, actor, place, code, func(tx *events.Tx, scope *access.Scope, t *models.Template) error {
		before := *t
		if t.UpdatedAt = now(); sync {
			t.Layout = layoutOf(scope)
		}
		if err := patch.apply(t); err != nil {
			return err
		}
		if _, err := tx.NewUpdate().Model(t).ExcludeColumn("uses").WherePK().Exec(ctx); err != nil {
			return err
		}
		return record(ctx, tx, scope, &before, t)
	})
}

// Delete removes a template, and returns it.
func (s *Service) Delete(
	ctx context.Context, actor account.Actor, place access.Place, code string,
) (*models.Template, error) {
	return s.change(ctx, actor, place, code, func(tx *events.Tx, scope *access.Scope, t *models.Template) error {
		if _, err := tx.NewDelete().Model(t).WherePK().Exec(ctx); err != nil {
			return err
		}
		return record(ctx, tx, scope, t, nil)
	})
}

func (s *Service) change(
	ctx context.Context, actor account.Actor, place access.Place, code string,
	change func(*events.Tx, *access.Scope, *models.Template) error,
) (t *models.Template, err error) {
	err = s.Access.Change(ctx, actor, place, models.ManageGuild, func(tx *events.Tx, scope *access.Scope) error {
		if t, err = load(ctx, tx, "guild_id", scope.Guild.ID); err != nil {
			return err
		} else if t.Code != code {
			return ErrNotFound
		}
		if err := change(tx, scope, t); err != nil {
			return err
		}
		return compare(scope, t)
	})
	return t, err
}

// record logs a change of the guild, since Discord has no action for templates. The code is a secret, and is left out.
func record(ctx context.Context, tx *events.Tx, scope *access.Scope, before, after *models.Template) error {
	type logged struct {
		Name        string    `json:"template_name"`
		Description string    `json:"template_description,omitempty"`
		UpdatedAt   time.Time `json:"template_updated_at"`
	}
	of := func(t *models.Template) *logged {
		if t == nil {
			return nil
		}
		return &logged{t.Name, t.Description, t.UpdatedAt}
	}
	return audit.RecordChanges(ctx, tx, scope, audit.GuildUpdate, audit.Diff(of(before), of(after)))
}

func now() time.Time { return time.Now().UTC().Truncate(time.Microsecond) }

package guild

import (
	"context"
	"reflect"
	"slices"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxRoles = 250
	maxColor = 0xFFFFFF
)

// Errors about roles.
var (
	ErrRoleNotFound = fault.New(fault.NotFound, "role_not_found", "There is no such role.")
	ErrTooManyRoles = fault.New(fault.Invalid, "too_many_roles", "A guild can have 250 roles at most.")
	ErrFixedRole    = fault.New(fault.Invalid, "invalid_role",
		"That cannot be done with @everyone or a bot's own role.")
)

// RolePatch describes a new role, or changes one.
type RolePatch struct {
	Name, Emoji models.Optional[string]
	// Permissions has Discord's bits and NativePermissions the native ones. Each keeps what it cannot express.
	Permissions                   models.Optional[models.Permissions]
	NativePermissions             models.Optional[models.NativePermissions]
	Color                         models.Optional[int]
	SecondaryColor, TertiaryColor models.Optional[*int]
	Hoist, Mentionable            models.Optional[bool]
	Icon                          Image
	// Position also moves the role, as ReorderRoles would.
	Position models.Optional[int]
}

func (p *RolePatch) prepare() error {
	var check fault.Check
	checkText(&check, "name", &p.Name, 1, MaxName)
	checkText(&check, "unicode_emoji", &p.Emoji, 0, MaxName)
	check.Range("position", p.Position.Value, 0, maxPosition)
	for _, color := range []*int{&p.Color.Value, p.SecondaryColor.Value, p.TertiaryColor.Value} {
		if color != nil {
			check.Range("color", *color, 0, maxColor)
		}
	}
	if err := check.Err(); err != nil {
		return err
	}
	return fetchImages(&p.Icon)
}

// apply refuses to give the role a permission that the actor lacks.
func (p *RolePatch) apply(scope *access.Scope, role *models.Role) error {
	wanted, grantable := role.Permissions, role.Permissions|scope.Permissions
	if p.Permissions.Set {
		wanted = wanted.WithDiscord(p.Permissions.Value)
	}
	if p.NativePermissions.Set {
		// A native bit brings others along. Those that the actor lacks stay behind, and the view reads the same.
		if wanted = wanted.WithNative(p.NativePermissions.Value); (wanted & grantable).Native() == wanted.Native() {
			wanted &= grantable
		}
	}
	if !grantable.Has(wanted) {
		return access.ErrMissingPermission
	}
	if role.Permissions = wanted; role.ID != role.GuildID {
		p.Name.Apply(&role.Name)
	}
	p.Emoji.Apply(&role.Emoji)
	p.Color.Apply(&role.Color)
	p.SecondaryColor.Apply(&role.SecondaryColor)
	p.TertiaryColor.Apply(&role.TertiaryColor)
	p.Hoist.Apply(&role.Hoist)
	p.Mentionable.Apply(&role.Mentionable)
	p.Icon.asset.Apply(&role.Icon)
	return nil
}

// Roles returns a guild's roles in rising rank.
func (s *Service) Roles(ctx context.Context, actor account.Actor, place access.Place) ([]*models.Role, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	return scope.Guild.Roles, nil
}

// Role returns one role.
func (s *Service) Role(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID,
) (*models.Role, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	if role := scope.Guild.Role(id); role != nil {
		return role, nil
	}
	return nil, ErrRoleNotFound
}

// CountHolders returns how many members hold each role but @everyone.
func (s *Service) CountHolders(
	ctx context.Context, actor account.Actor, place access.Place,
) (map[models.ID]int, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	var rows []struct {
		ID      models.ID
		Holders int
	}
	err = s.DB.NewRaw(`
		SELECT id, coalesce(holders, 0) AS holders FROM roles LEFT JOIN (
			SELECT id, count(*) AS holders FROM members, unnest(role_ids) id WHERE guild_id = ?0 GROUP BY id
		) held USING (id) WHERE guild_id = ?0 AND id <> ?0`, scope.Guild.ID).Scan(ctx, &rows)
	counts := make(map[models.ID]int, len(rows))
	for _, row := range rows {
		counts[row.ID] = row.Holders
	}
	return counts, err
}

// CreateRole adds a role that ranks just above @everyone. Unless told otherwise it allows what @everyone does.
func (s *Service) CreateRole(
	ctx context.Context, actor account.Actor, place access.Place, draft RolePatch,
) (role *models.Role, err error) {
	err = s.prepared(ctx, actor, place, models.ManageRoles, draft.prepare, func(tx *events.Tx, scope *access.Scope) error {
		role = &models.Role{ID: tx.NextID(), GuildID: scope.Guild.ID, Name: "new role"}
		if !draft.Permissions.Set && !draft.NativePermissions.Set {
			role.Permissions = scope.Guild.Roles[0].Permissions
		}
		if err := draft.apply(scope, role); err != nil {
			return err
		}
		if err := addRole(ctx, tx, scope, role); err != nil || !draft.Position.Set {
			return err
		}
		if scope.Guild, err = access.LoadGuild(ctx, tx, role.GuildID); err != nil {
			return err
		}
		return moveRole(ctx, tx, scope, role, draft.Position.Value)
	})
	return role, err
}

// addRole moves no other role: among equal positions the newest ranks lowest.
func addRole(ctx context.Context, tx *events.Tx, scope *access.Scope, role *models.Role) error {
	if len(scope.Guild.Roles) >= maxRoles {
		return ErrTooManyRoles
	}
	role.Position = 1
	if _, err := tx.NewInsert().Model(role).Exec(ctx); err != nil {
		return err
	}
	RoleCreated.Emit(tx, events.ToGuild(role.GuildID), *role)
	return record(ctx, tx, scope, audit.RoleCreate, role.ID, nil, loggedRole(role))
}

// manageableRole returns a role that ranks below the actor's highest, or @everyone.
func manageableRole(scope *access.Scope, id models.ID) (*models.Role, error) {
	role := scope.Guild.Role(id)
	switch {
	case role == nil:
		return nil, ErrRoleNotFound
	case id == scope.Guild.ID:
		return role, nil
	}
	return role, scope.RequireAboveRole(role)
}

// EditRole changes a role.
func (s *Service) EditRole(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID, patch RolePatch,
) (role *models.Role, err error) {
	err = s.prepared(ctx, actor, place, models.ManageRoles, patch.prepare, func(tx *events.Tx, scope *access.Scope) error {
		was, err := manageableRole(scope, id)
		if err != nil {
			return err
		}
		role = new(*was)
		if err := patch.apply(scope, role); err != nil {
			return err
		}
		if patch.Position.Set {
			if err := moveRole(ctx, tx, scope, role, patch.Position.Value); err != nil {
				return err
			}
		}
		return s.saveRole(ctx, tx, scope, was, role)
	})
	return role, err
}

func (s *Service) saveRole(ctx context.Context, tx *events.Tx, scope *access.Scope, was, role *models.Role) error {
	if reflect.DeepEqual(was, role) {
		return nil
	}
	if err := storeRole(ctx, tx, scope, was, role); err != nil || was.Permissions == role.Permissions {
		return err
	}
	return s.shiftAll(ctx, tx, scope.Guild)
}

func storeRole(ctx context.Context, tx *events.Tx, scope *access.Scope, was, role *models.Role) error {
	if _, err := tx.NewUpdate().Model(role).WherePK().Exec(ctx); err != nil {
		return err
	}
	RoleUpdated.Emit(tx, events.ToGuild(role.GuildID), *role)
	return record(ctx, tx, scope, audit.RoleUpdate, role.ID, loggedRole(was), loggedRole(role))
}

// DeleteRole removes a role from the guild and from all who hold it.
func (s *Service) DeleteRole(ctx context.Context, actor account.Actor, place access.Place, id models.ID) error {
	return s.Access.Change(ctx, actor, place, models.ManageRoles, func(tx *events.Tx, scope *access.Scope) error {
		role, err := manageableRole(scope, id)
		if err != nil {
			return err
		} else if id == role.GuildID || role.Managed() {
			return ErrFixedRole
		}
		if scope.Member != nil {
			if err := refuseGain(scope, without(scope.Member.RoleIDs, id)); err != nil {
				return err
			}
		}
		if err := s.dropRole(ctx, tx, role); err != nil {
			return err
		}
		return record(ctx, tx, scope, audit.RoleDelete, id, loggedRole(role), nil)
	})
}

// dropRole sends no member updates: clients forget a deleted role by themselves, and its id grants a socket nothing.
func (s *Service) dropRole(ctx context.Context, tx *events.Tx, role *models.Role) error {
	before, err := access.LoadGuild(ctx, tx, role.GuildID)
	if err != nil {
		return err
	}
	for _, table := range []bun.Ident{"members", "invites", "emotes"} {
		_, err := tx.ExecContext(ctx,
			"UPDATE ?0 SET role_ids = array_remove(role_ids, ?1::bigint) WHERE guild_id = ?2 AND ?1 = ANY (role_ids)",
			table, role.ID, role.GuildID)
		if err != nil {
			return err
		}
	}
	if _, err := tx.NewDelete().Model(role).WherePK().Exec(ctx); err != nil {
		return err
	}
	RoleDeleted.Emit(tx, events.ToGuild(role.GuildID), *role)
	return s.shiftAll(ctx, tx, before)
}

func without(ids []models.ID, unwanted ...models.ID) []models.ID {
	return slices.DeleteFunc(slices.Clone(ids), func(id models.ID) bool { return slices.Contains(unwanted, id) })
}

package guild

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const maxPosition = 100_000

// RolePosition asks for a role to be at a position.
type RolePosition struct {
	ID       models.ID
	Position int
}

// ReorderRoles moves the listed roles, lets the others close up around them, and returns them all in rising rank.
func (s *Service) ReorderRoles(
	ctx context.Context, actor account.Actor, place access.Place, moves []RolePosition,
) (roles []*models.Role, err error) {
	err = s.Access.Change(ctx, actor, place, models.ManageRoles, func(tx *events.Tx, scope *access.Scope) error {
		var check fault.Check
		check.Count("", len(moves), 0, maxRoles)
		for i, move := range moves {
			check.Range(strconv.Itoa(i)+".position", move.Position, 0, maxPosition)
		}
		if err := check.Err(); err != nil {
			return err
		}
		if roles, err = arrange(scope, moves); err != nil {
			return err
		}
		return storePositions(ctx, tx, scope, roles)
	})
	return roles, err
}

// moveRole reorders the guild for one role, and tells the caller's copy of it where it ended up.
func moveRole(ctx context.Context, tx *events.Tx, scope *access.Scope, role *models.Role, position int) error {
	if role.ID == role.GuildID || position == role.Position {
		return nil
	}
	roles, err := arrange(scope, []RolePosition{{role.ID, position}})
	if err != nil {
		return err
	}
	role.Position = max(position, 1)

	if err := storePositions(ctx, tx, scope, roles); err != nil {
		return err
	}
	scope.Guild.Role(role.ID).Position = role.Position
	return nil
}

func storePositions(ctx context.Context, tx *events.Tx, scope *access.Scope, roles []*models.Role) error {
	for _, role := range roles {
		if was := scope.Guild.Role(role.ID); was.Position != role.Position {
			if err := storeRole(ctx, tx, scope, was, role); err != nil {
				return err
			}
		}
	}
	return nil
}

// arrange returns copies of the guild's roles with their new positions, in rising rank.
// From the actor's highest role upwards the order must stay as it is.
func arrange(scope *access.Scope, moves []RolePosition) ([]*models.Role, error) {
	current := scope.Guild.Roles
	wanted, taken := map[models.ID]int{}, map[int]bool{}
	for _, move := range moves {
		if scope.Guild.Role(move.ID) == nil {
			return nil, ErrRoleNotFound
		} else if move.ID != scope.Guild.ID {
			wanted[move.ID] = max(move.Position, 1)
			taken[wanted[move.ID]] = true
		}
	}
	roles := shape.List(current, func(role *models.Role) *models.Role { return new(*role) })
	free := 1
	for _, role := range roles[1:] {
		if position, moved := wanted[role.ID]; moved {
			role.Position = position
			continue
		}
		if role.Position >= len(roles) { // It was put beyond the packed positions on purpose.
			free = max(free, role.Position)
		}
		for taken[free] {
			free++
		}
		role.Position = free
		free++
	}
	slices.SortFunc(roles, func(a, b *models.Role) int {
		return cmp.Or(cmp.Compare(a.Position, b.Position), cmp.Compare(b.ID, a.ID))
	})
	if scope.Reigns() {
		return roles, nil
	}
	top := slices.Index(current, scope.Guild.TopRole(scope.Member))
	if !slices.EqualFunc(current[top:], roles[top:], func(a, b *models.Role) bool { return a.ID == b.ID }) {
		return nil, access.ErrMissingPermission
	}
	return roles, nil
}

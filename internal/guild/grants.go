package guild

import (
	"cmp"
	"context"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

// SetRole gives a member one role, or takes it away.
func (s *Service) SetRole(
	ctx context.Context, actor account.Actor, place access.Place, accountID, roleID models.ID, held bool,
) (member *models.Member, err error) {
	err = s.Access.Change(ctx, actor, place, models.ManageRoles, func(tx *events.Tx, scope *access.Scope) error {
		was, err := access.LoadMember(ctx, tx, scope.Guild.ID, accountID)
		if err != nil {
			return err
		}
		role, err := manageableRole(scope, roleID)
		if err != nil {
			return err
		} else if roleID == role.GuildID || role.Managed() && !held {
			return ErrFixedRole
		}
		wanted := without(was.RoleIDs, roleID)
		if held {
			wanted = append(wanted, roleID)
		}
		member = new(*was)
		if err := assign(scope, member, wanted); err != nil {
			return err
		}
		return s.SaveMember(ctx, tx, scope, was, member)
	})
	return member, err
}

// assign makes wanted the member's roles, if the actor may make each of the changes.
// A bot keeps its managed role even if the list leaves it out.
func assign(scope *access.Scope, member *models.Member, wanted []models.ID) error {
	if err := scope.Require(models.ManageRoles); err != nil {
		return err
	}
	wanted, err := knownRoles(scope.Guild, wanted)
	if err != nil {
		return err
	}
	kept := make([]models.ID, 0, len(wanted))
	for _, id := range member.RoleIDs {
		switch role := scope.Guild.Role(id); {
		case slices.Contains(wanted, id) || role.Managed():
			kept = append(kept, id)
		case scope.RequireAboveRole(role) != nil:
			return access.ErrMissingPermission
		}
	}
	added := without(wanted, kept...)
	if err := mayGrant(scope, added); err != nil {
		return err
	}
	member.RoleIDs = slices.Concat(kept, added)
	switch scope.Actor.ID {
	case member.AccountID:
		return refuseGain(scope, member.RoleIDs)
	case member.Account.OwnerID: // Whatever an agent holds, its owner can use.
		return MayOffer(scope, added)
	}
	return nil
}

// knownRoles returns a list of the guild's roles without repeats, blanks and @everyone, which libraries often send.
func knownRoles(guild *access.Guild, ids []models.ID) (known []models.ID, err error) {
	for _, id := range ids {
		switch {
		case id == 0 || id == guild.ID || slices.Contains(known, id):
		case guild.Role(id) == nil:
			return nil, ErrRoleNotFound
		default:
			known = append(known, id)
		}
	}
	return known, nil
}

// mayGrant refuses a role that is a bot's, is not below the actor's highest, or allows what the actor may not do.
func mayGrant(scope *access.Scope, roleIDs []models.ID) error {
	for _, id := range roleIDs {
		role := scope.Guild.Role(id)
		if role.Managed() {
			return ErrFixedRole
		}
		if err := cmp.Or(scope.Require(models.ManageRoles|role.Permissions), scope.RequireAboveRole(role)); err != nil {
			return err
		}
	}
	return nil
}

// MayOffer checks roles of the guild that are offered to all comers, by an invite or by onboarding. The actor could
// take up the offer too, so neither getting nor giving up one of the roles may bring them more than they hold.
func MayOffer(inChannel *access.Scope, roleIDs []models.ID) error {
	scope := new(*inChannel)
	scope.Permissions = scope.PermissionsIn(nil) // In a channel, an overwrite may have added to them.
	if err := mayGrant(scope, roleIDs); err != nil || scope.Reigns() {
		return err
	}
	held := scope.Member.RoleIDs
	return cmp.Or(refuseGain(scope, slices.Concat(held, roleIDs)), refuseGain(scope, without(held, roleIDs...)))
}

// refuseGain refuses roles with which the actor would hold more than now in some channel: one that an overwrite lets
// in, or the loss of one that an overwrite restrains.
func refuseGain(scope *access.Scope, roleIDs []models.ID) error {
	if scope.Reigns() {
		return nil
	}
	would := new(*scope.Member)
	would.RoleIDs = roleIDs
	for _, channel := range scope.Guild.Channels {
		room := access.Room{Guild: scope.Guild, Channel: channel}
		if !room.PermissionsOf(scope.Member).Has(room.PermissionsOf(would)) {
			return access.ErrMissingPermission
		}
	}
	return nil
}

package channel

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/models"
)

const maxOverwrites = 1000

// Errors about overwrites.
var (
	ErrOverwriteNotFound = fault.New(fault.NotFound, "overwrite_not_found", "There is no such overwrite.")
	ErrTooManyOverwrites = fault.New(fault.Invalid, "too_many_overwrites",
		"A channel may have 1000 overwrites at most.")
)

// OverwriteEdit is one overwrite as a door writes it.
type OverwriteEdit struct {
	ID models.ID
	// Type is inferred from the id when nil.
	Type *models.OverwriteType
	// Bits returns the new bits given the old, so that each door keeps those that it cannot express.
	Bits func(old models.Overwrite) (allow, deny models.Permissions)
}

// SetOverwrite adds or replaces one overwrite.
func (s *Service) SetOverwrite(
	ctx context.Context, actor account.Actor, place access.Place, edit OverwriteEdit,
) (edited *models.Channel, err error) {
	err = s.change(ctx, actor, place, models.ManageRoles, func(tx *events.Tx, scope *access.Scope) error {
		after := new(*scope.Channel)
		overwrite, err := edit.resolve(ctx, tx, scope.Guild, after.Overwrites)
		if err != nil {
			return err
		}
		if after.Overwrites = with(slices.Clone(after.Overwrites), overwrite); len(after.Overwrites) > maxOverwrites {
			return ErrTooManyOverwrites
		}
		edited, err = revise(ctx, tx, scope, scope.Channel, after)
		return err
	})
	return edited, err
}

// DeleteOverwrite removes the overwrite of a role or member.
func (s *Service) DeleteOverwrite(ctx context.Context, actor account.Actor, place access.Place, id models.ID) error {
	return s.change(ctx, actor, place, models.ManageRoles, func(tx *events.Tx, scope *access.Scope) error {
		after := new(*scope.Channel)
		if overwriteOf(after.Overwrites, id).ID == 0 {
			return ErrOverwriteNotFound
		}
		after.Overwrites = without(after.Overwrites, id)
		_, err := revise(ctx, tx, scope, scope.Channel, after)
		return err
	})
}

func (e OverwriteEdit) resolve(
	ctx context.Context, tx *events.Tx, g *access.Guild, current []models.Overwrite,
) (models.Overwrite, error) {
	old, overwrite := overwriteOf(current, e.ID), models.Overwrite{ID: e.ID}
	overwrite.Allow, overwrite.Deny = e.Bits(old)
	switch {
	case e.Type != nil && *e.Type != models.RoleOverwrite && *e.Type != models.MemberOverwrite:
		return overwrite, fault.BadField("type", "Must be 0 for a role or 1 for a member.")
	case g.Role(e.ID) != nil:
		return overwrite, nil
	}
	overwrite.Type = models.MemberOverwrite
	if old.ID != 0 { // The overwrite of a member who has left may be sent back as it is.
		return overwrite, nil
	}
	_, err := access.LoadMember(ctx, tx, g.ID, e.ID)
	if errors.Is(err, access.ErrMemberNotFound) && e.Type != nil && *e.Type == models.RoleOverwrite {
		err = guild.ErrRoleNotFound
	}
	return overwrite, err
}

func resolveOverwrites(
	ctx context.Context, tx *events.Tx, g *access.Guild, current []models.Overwrite, edits []OverwriteEdit,
) (overwrites []models.Overwrite, _ error) {
	if len(edits) > maxOverwrites {
		return nil, ErrTooManyOverwrites
	}
	for _, edit := range edits {
		overwrite, err := edit.resolve(ctx, tx, g, current)
		if err != nil {
			return nil, err
		}
		overwrites = with(overwrites, overwrite)
	}
	return overwrites, nil
}

// permitOverwrites checks and audits a change of overwrites. The actor may use what they hold in the channel, and
// what only its @everyone overwrite takes from them: whoever locks a channel can unlock it.
func permitOverwrites(ctx context.Context, tx *events.Tx, scope *access.Scope, before, after *models.Channel) error {
	held := scope.PermissionsIn(before)
	if !held.Has(models.ManageRoles) {
		return access.ErrMissingPermission
	}
	held |= scope.PermissionsIn(&models.Channel{Overwrites: without(before.Overwrites, scope.Guild.ID)})
	if err := requireHeld(held, before.Overwrites, after.Overwrites); err != nil {
		return err
	}
	for was, is := range differences(before.Overwrites, after.Overwrites) {
		if err := recordOverwrite(ctx, tx, scope, before.ID, was, is); err != nil {
			return err
		}
	}
	return nil
}

// requireHeld refuses to allow, deny or lift the denial of a bit outside held.
func requireHeld(held models.Permissions, before, after []models.Overwrite) error {
	for was, is := range differences(before, after) {
		if !held.Has(is.Allow&^was.Allow | (is.Deny ^ was.Deny)) {
			return access.ErrMissingPermission
		}
	}
	return nil
}

// differences yields each overwrite that changed, before and after. A missing one is the zero value.
func differences(before, after []models.Overwrite) iter.Seq2[models.Overwrite, models.Overwrite] {
	return func(yield func(was, is models.Overwrite) bool) {
		for _, is := range after {
			if was := overwriteOf(before, is.ID); was != is && !yield(was, is) {
				return
			}
		}
		for _, was := range before {
			if is := overwriteOf(after, was.ID); is.ID == 0 && !yield(was, is) {
				return
			}
		}
	}
}

func sameOverwrites(a, b []models.Overwrite) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(o models.Overwrite) bool { return !slices.Contains(b, o) })
}

func indexOf(overwrites []models.Overwrite, id models.ID) int {
	return slices.IndexFunc(overwrites, func(o models.Overwrite) bool { return o.ID == id })
}

func overwriteOf(overwrites []models.Overwrite, id models.ID) (found models.Overwrite) {
	if i := indexOf(overwrites, id); i >= 0 {
		found = overwrites[i]
	}
	return found
}

func with(overwrites []models.Overwrite, overwrite models.Overwrite) []models.Overwrite {
	if i := indexOf(overwrites, overwrite.ID); i >= 0 {
		return slices.Replace(overwrites, i, i+1, overwrite)
	}
	return append(overwrites, overwrite)
}

func without(overwrites []models.Overwrite, id models.ID) []models.Overwrite {
	return slices.DeleteFunc(slices.Clone(overwrites), func(o models.Overwrite) bool { return o.ID == id })
}

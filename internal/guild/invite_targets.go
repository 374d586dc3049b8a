package guild

import (
	"context"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// maxTargets is the most accounts that an invite can be reserved for.
const maxTargets = 1000

// InviteTargets returns an invite, with the accounts that it is reserved for, to its maker, managers and auditors.
func (s *Service) InviteTargets(ctx context.Context, actor account.Actor, code string) (*models.Invite, error) {
	invite, err := loadInvite(ctx, s.DB, code)
	if err != nil {
		return nil, err
	}
	scope, err := s.Access.Enter(ctx, actor, access.InGuild(invite.GuildID), 0)
	if err != nil {
		return nil, err
	} else if invite.InviterID != actor.ID && scope.Permissions&(models.ManageGuild|models.ViewAuditLog) == 0 {
		return nil, access.ErrMissingPermission
	}
	return invite, nil
}

// SetInviteTargets reserves an invite for these accounts.
func (s *Service) SetInviteTargets(ctx context.Context, actor account.Actor, code string, ids []models.ID) error {
	return s.changeInvite(ctx, actor, code, func(tx *events.Tx, scope *access.Scope, invite *models.Invite) error {
		if invite.InviterID != actor.ID && !scope.Can(models.ManageGuild) {
			return access.ErrMissingPermission
		}
		var check fault.Check
		if check.Count("target_users_file", len(ids), 1, maxTargets); check.Err() != nil {
			return check.Err()
		}
		if err := MayOffer(scope, invite.RoleIDs); err != nil {
			return err
		}
		invite.TargetIDs, invite.TargetedAt = ids, time.Now()
		if _, err := tx.NewUpdate().Model(invite).Column("target_ids", "targeted_at").WherePK().Exec(ctx); err != nil {
			return err
		}
		return record(ctx, tx, scope, audit.InviteUpdate, 0, nil, loggedInvite(scope.Guild, invite))
	})
}

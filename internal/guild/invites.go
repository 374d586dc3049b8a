package guild

import (
	"context"
	"errors"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/models"
)

const inviteCodeLength = 12

// Errors about invites.
var (
	ErrInviteNotFound  = fault.New(fault.NotFound, "invite_not_found", "There is no such invite.")
	ErrInviteExpired   = fault.New(fault.Gone, "invite_expired", "That invite has expired.")
	ErrInviteExhausted = fault.New(fault.Gone, "invite_exhausted", "That invite has been used up.")
)

// InviteDraft describes a new invite. Zero means no limit.
type InviteDraft struct {
	MaxUses int
	// MaxAge is in seconds.
	MaxAge int
}

// CreateInvite makes an invite to a guild.
func (s *Service) CreateInvite(
	ctx context.Context, actor account.Actor, place access.Place, draft InviteDraft,
) (*models.Invite, error) {
	invite := &models.Invite{
		Code: seal.Random(inviteCodeLength), InviterID: actor.ID, MaxUses: draft.MaxUses, CreatedAt: time.Now(),
	}
	if draft.MaxAge > 0 {
		invite.ExpiresAt = invite.CreatedAt.Add(time.Duration(draft.MaxAge) * time.Second)
	}
	return invite, s.Access.Change(ctx, actor, place, models.CreateInvite, func(tx *events.Tx, scope *access.Scope) error {
		invite.GuildID = scope.Guild.ID
		_, err := tx.NewInsert().Model(invite).Exec(ctx)
		return err
	})
}

// Accept joins the guild that an invite leads to. For a member it changes nothing.
func (s *Service) Accept(ctx context.Context, actor account.Actor, code string) (*State, error) {
	var guildID models.ID
	err := s.Transact(ctx, func(tx *events.Tx) (err error) {
		guildID, err = redeem(ctx, tx, actor.Account, code)
		return err
	})
	if err != nil {
		return nil, err
	}
	return s.State(ctx, actor, guildID)
}

// Admit redeems an invite for an account that tx is creating.
func (s *Service) Admit(ctx context.Context, tx *events.Tx, newcomer *models.Account, code string) error {
	_, err := redeem(ctx, tx, newcomer, code)
	return err
}

func redeem(ctx context.Context, tx *events.Tx, newcomer *models.Account, code string) (models.ID, error) {
	invite := &models.Invite{Code: code}
	if err := tx.NewSelect().Model(invite).WherePK().Scan(ctx); err != nil {
		return 0, database.Missing(err, ErrInviteNotFound)
	}
	if err := access.LockGuild(ctx, tx, invite.GuildID); err != nil {
		return 0, err
	}
	if _, err := access.LoadMember(ctx, tx, invite.GuildID, newcomer.ID); !errors.Is(err, access.ErrMemberNotFound) {
		return invite.GuildID, err
	}
	if !invite.ExpiresAt.IsZero() && time.Now().After(invite.ExpiresAt) {
		return 0, ErrInviteExpired
	}
	err := database.Changed(ErrInviteExhausted)(tx.ExecContext(ctx,
		"UPDATE invites SET uses = uses + 1 WHERE code = ? AND (max_uses = 0 OR uses < max_uses)", code))
	if err != nil {
		return 0, err
	}
	return invite.GuildID, addMember(ctx, tx, invite.GuildID, newcomer)
}

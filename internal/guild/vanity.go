package guild

import (
	"context"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// Vanity returns the invite whose code the guild chose. Its code is empty if there is none.
func (s *Service) Vanity(ctx context.Context, actor account.Actor, place access.Place) (*models.Invite, error) {
	scope, err := s.Access.Enter(ctx, actor, place, models.ManageGuild)
	if err != nil || scope.Guild.VanityCode == "" {
		return &models.Invite{}, err
	}
	return loadInvite(ctx, s.DB, scope.Guild.VanityCode)
}

// SetVanity replaces the guild's chosen invite code, or with "" removes it.
func (s *Service) SetVanity(
	ctx context.Context, actor account.Actor, place access.Place, code string,
) (*models.Invite, error) {
	code = strings.ToLower(strings.TrimSpace(code))
	err := s.Access.Change(ctx, actor, place, models.ManageGuild, func(tx *events.Tx, scope *access.Scope) error {
		switch {
		case code == scope.Guild.VanityCode:
			return nil
		case code != "" && !inviteCode.MatchString(code):
			return fault.BadField("code", "Must be 2 to 32 letters, digits, dashes or underscores.")
		case code != "":
			invite := &models.Invite{Code: code, GuildID: scope.Guild.ID, CreatedAt: time.Now()}
			_, err := tx.NewInsert().Model(invite).Exec(ctx)
			if database.Violates(err, "invites_pkey") {
				return fault.BadField("code", "That code is taken.")
			} else if err != nil {
				return err
			}
		}
		if _, err := tx.ExecContext(ctx, "DELETE FROM invites WHERE code = ?", scope.Guild.VanityCode); err != nil {
			return err
		}
		changed := new(*scope.Guild.Guild)
		changed.VanityCode = code
		_, err := s.Save(ctx, tx, scope, changed)
		return err
	})
	if err != nil {
		return nil, err
	}
	return s.Vanity(ctx, actor, place)
}

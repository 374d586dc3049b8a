package guild

import (
	"context"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// ErrDMsPaused refuses a new conversation between members of a guild that has paused them.
var ErrDMsPaused = fault.New(fault.Forbidden, "dms_paused", "A guild that you share has paused direct messages.")

// RequireDMsOpen refuses a new conversation between two people who share a guild that has paused DMs.
// Friends, agents and that guild's moderators are not held back.
func (s *Service) RequireDMsOpen(ctx context.Context, openerID, recipientID models.ID) error {
	var pausing []models.ID
	err := s.DB.NewRaw(`
		SELECT g.id FROM members opener
		JOIN guilds g ON g.id = opener.guild_id AND g.dms_paused_until > now()
		JOIN members recipient ON recipient.guild_id = g.id AND recipient.account_id = ?1
		WHERE opener.account_id = ?0
		AND NOT EXISTS (SELECT FROM accounts WHERE id IN (?0, ?1) AND type = ?2)
		AND NOT EXISTS (SELECT FROM friendships
			WHERE (requester_id, addressee_id) IN ((?0, ?1), (?1, ?0)) AND accepted_at IS NOT NULL)`,
		openerID, recipientID, models.Agent).Scan(ctx, &pausing)
	if err != nil {
		return err
	}
	const moderating = models.ManageGuild | models.KickMembers | models.BanMembers | models.ModerateMembers
	for _, id := range pausing {
		scope, err := s.Access.Enter(ctx, account.Actor{Account: &models.Account{ID: openerID}}, access.InGuild(id), 0)
		if err != nil {
			return err
		} else if scope.Permissions&moderating == 0 {
			return ErrDMsPaused
		}
	}
	return nil
}

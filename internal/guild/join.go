package guild

import (
	"context"
	"time"

	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

// addMember needs the guild's lock, or a guild that tx itself created.
func addMember(ctx context.Context, tx *events.Tx, guildID models.ID, newcomer *models.Account) error {
	member := models.Member{GuildID: guildID, AccountID: newcomer.ID, JoinedAt: time.Now(), Account: newcomer}
	if _, err := tx.NewInsert().Model(&member).Exec(ctx); err != nil {
		return err
	}
	audience := events.ToGuild(guildID)
	audience.Roster = &events.RosterChange{AccountID: newcomer.ID}
	MemberJoined.Emit(tx, audience, member)
	return nil
}

package thread

import (
	"context"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Receive prepares a thread for a message that tx is storing: it counts the message, reopens the thread, and brings
// in the author and those mentioned.
func Receive(ctx context.Context, tx *events.Tx, room *access.Room, m *models.Message) error {
	if m.ID != room.Channel.ID && m.Type != models.ThreadStarterMessage {
		var archived bool
		err := tx.NewRaw(`UPDATE channels SET message_count = message_count + 1, total_sent = total_sent + 1
			WHERE id = ? RETURNING archived`, room.Channel.ID).Scan(ctx, &archived)
		if err != nil {
			return database.Missing(err, access.ErrChannelNotFound)
		}
		if archived && !m.Type.IsSystem() {
			return bringIn(ctx, tx, room, m)
		}
	}
	outside := func(id models.ID) bool { return !slices.Contains(room.Participants, id) }
	if m.Type.IsSystem() || !slices.ContainsFunc(involved(m), outside) {
		return nil
	}
	return bringIn(ctx, tx, room, m)
}

func involved(m *models.Message) []models.ID {
	return append(shape.List(m.Extra.Users, func(user models.Author) models.ID { return user.AccountID }),
		m.Author.AccountID)
}

func bringIn(ctx context.Context, tx *events.Tx, room *access.Room, m *models.Message) error {
	if err := lock(ctx, tx, room); err != nil {
		return err
	}
	members, err := eligible(ctx, tx, room, involved(m)...)
	if err != nil {
		return err
	}
	var authorHolds models.Permissions
	for _, member := range members {
		if member.AccountID == m.Author.AccountID {
			authorHolds = room.Guild.Permissions(member, room.Parent)
		}
	}
	if room.Channel.Archived {
		if room.Channel.Locked && !authorHolds.Has(models.ManageThreads) {
			return message.ErrThreadLocked
		}
		room.Channel.Archived = false
		if err := save(ctx, tx, room, true); err != nil {
			return err
		}
	}
	members = slices.DeleteFunc(members, func(member *models.Member) bool {
		return slices.Contains(room.Participants, member.AccountID) ||
			!invites(room.Channel, m.Author.AccountID, authorHolds|room.Guild.Permissions(member, room.Parent))
	})
	return join(ctx, tx, room, members[:min(len(members), maxMembers-len(room.Participants))]...)
}

package message

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	minBulk    = 2
	maxBulk    = 100
	maxBulkAge = 14 * 24 * time.Hour
)

// Errors about deleting.
var (
	ErrBulkCount = fault.New(fault.Invalid, "bad_bulk_count", "Name between 2 and 100 messages.")
	ErrBulkAge   = fault.New(fault.Invalid, "too_old_to_bulk_delete", "Only messages under 14 days old can go in bulk.")
	ErrGuildOnly = fault.New(fault.Forbidden, "guild_only", "This cannot be done in a conversation.")
)

// Deleted announces that messages are gone.
var Deleted = events.Define[Deletion]("message.deleted")

// Deletion is one message, or with Bulk any number, of one channel.
type Deletion struct {
	GuildID   models.ID `json:",omitzero"`
	ChannelID models.ID
	IDs       []models.ID
	Bulk      bool `json:",omitzero"`
}

// Delete deletes the actor's own message, one that is ephemeral for them or, for a moderator, anyone's.
func (s *Service) Delete(ctx context.Context, actor account.Actor, place access.Place, id models.ID) error {
	scope, err := s.enter(ctx, actor, place, 0)
	if err != nil {
		return err
	}
	return s.Transact(ctx, func(tx *events.Tx) error {
		m, err := findFor(ctx, tx.NewSelect(), scope.Channel.ID, id, actor.ID)
		if err != nil {
			return err
		}
		own := m.Author.AccountID == actor.ID && m.Type != models.AutomodMessage || m.RecipientID == actor.ID
		switch {
		case !own && !scope.Can(models.ManageMessages):
			return access.ErrMissingPermission
		case !m.Type.Deletable():
			return ErrSystem
		}
		if err := s.Remove(ctx, tx, &scope.Room, id); err != nil || own && !scope.Elevated {
			return err
		}
		return audit.Record(ctx, tx, scope, audit.Entry{
			Action: audit.MessageDelete, TargetID: m.Author.AccountID,
			Options: map[string]string{"channel_id": m.ChannelID.String(), "count": "1"},
		})
	})
}

// Remove deletes a message without checking who asks.
func (s *Service) Remove(ctx context.Context, tx *events.Tx, room *access.Room, id models.ID) error {
	gone, err := s.erase(ctx, tx, "channel_id = ? AND id = ?", room.Channel.ID, id)
	if err != nil {
		return err
	} else if len(gone) == 0 {
		return ErrNotFound
	}
	Deleted.Emit(tx, audience(room, gone[0]), Deletion{
		GuildID: room.Channel.GuildID, ChannelID: room.Channel.ID, IDs: []models.ID{id},
	})
	return nil
}

// DeleteMany deletes recent messages in bulk. Ids that name nothing are passed over.
func (s *Service) DeleteMany(ctx context.Context, actor account.Actor, place access.Place, ids []models.ID) error {
	scope, err := s.enter(ctx, actor, place, 0)
	switch {
	case err != nil:
		return err
	case scope.Guild == nil:
		return ErrGuildOnly
	case !scope.Can(models.ManageMessages):
		return access.ErrMissingPermission
	case len(ids) < minBulk || len(ids) > maxBulk:
		return ErrBulkCount
	case len(slices.Compact(slices.Sorted(slices.Values(ids)))) < len(ids):
		return fault.BadField("messages", "A message cannot be named twice.")
	case time.Since(slices.Min(ids).Time()) > maxBulkAge:
		return ErrBulkAge
	}
	return s.Transact(ctx, func(tx *events.Tx) error {
		gone, err := s.erase(ctx, tx, "channel_id = ? AND id IN ? AND recipient_id IS NULL AND type <> ?",
			scope.Channel.ID, bun.Tuple(ids), models.ThreadStarterMessage)
		if err != nil || len(gone) == 0 {
			return err
		}
		announceBulk(tx, &scope.Room, gone)
		return audit.Record(ctx, tx, scope, audit.Entry{
			Action: audit.MessageBulkDelete, TargetID: scope.Channel.ID,
			Options: map[string]string{"count": strconv.Itoa(len(gone))},
		})
	})
}

// Purge deletes what an account has sent in a guild since a time.
func (s *Service) Purge(
	ctx context.Context, tx *events.Tx, guild *access.Guild, accountID models.ID, since time.Time,
) error {
	gone, err := s.erase(ctx, tx, `channel_id = ANY (ARRAY(SELECT id FROM channels WHERE guild_id = ?))
		AND id >= ? AND author_account_id = ? AND recipient_id IS NULL`, guild.ID, models.FirstIDAt(since), accountID)
	if err != nil {
		return err
	}
	byChannel := map[models.ID][]*models.Message{}
	for _, m := range gone {
		byChannel[m.ChannelID] = append(byChannel[m.ChannelID], m)
	}
	for _, channelID := range slices.Sorted(maps.Keys(byChannel)) {
		room := access.Room{Guild: guild, Channel: guild.Channel(channelID)}
		if room.Channel == nil {
			if room, err = s.Access.LoadRoom(ctx, tx, channelID); err != nil {
				return err
			}
		}
		announceBulk(tx, &room, byChannel[channelID])
	}
	return nil
}

// erase deletes the messages that meet a condition, and returns the little that their events need.
func (s *Service) erase(ctx context.Context, tx *events.Tx, where string, args ...any) ([]*models.Message, error) {
	var gone []*models.Message
	err := tx.NewRaw("DELETE FROM messages WHERE "+where+" RETURNING id, channel_id, guild_id, flags, recipient_id",
		args...).Scan(ctx, &gone)
	for _, m := range gone {
		if err == nil && m.Flags.Has(models.Crossposted) && s.OnDelete != nil {
			err = s.OnDelete(ctx, tx, m)
		}
	}
	return gone, err
}

func announceBulk(tx *events.Tx, room *access.Room, gone []*models.Message) {
	ids := shape.List(gone, func(m *models.Message) models.ID { return m.ID })
	slices.Sort(ids)
	for chunk := range slices.Chunk(ids, maxBulk) {
		Deleted.Emit(tx, room.Audience(), Deletion{
			GuildID: room.Guild.ID, ChannelID: room.Channel.ID, IDs: chunk, Bulk: true,
		})
	}
}

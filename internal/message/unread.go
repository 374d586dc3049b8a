package message

import (
	"cmp"
	"context"
	"math"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// maxUnread is where counting a channel's unread messages stops.
	maxUnread = 100
	// maxReadStates bounds the threads, and the conversations, that one list tells of. The newest are kept.
	maxReadStates = 1000
)

// ReadState is how far an account has read in a channel.
type ReadState struct {
	GuildID, ChannelID        models.ID
	LastMessageID, LastReadID models.ID
	// Unread counts others' messages since the mark, or since the account joined the guild, up to 100.
	Unread int
	// Mentions counts those among them that notify the account.
	Mentions int
}

// MarkRead moves the actor's mark in a channel to a message, or with 0 to the newest. It never moves back.
func (s *Service) MarkRead(ctx context.Context, actor account.Actor, place access.Place, id models.ID) error {
	scope, err := s.enter(ctx, actor, place, 0)
	if err != nil {
		return err
	}
	_, err = s.DB.ExecContext(ctx, `
		INSERT INTO read_marks (account_id, channel_id, message_id)
		SELECT ?0, ?1, coalesce(max(id), 0) FROM messages
		WHERE channel_id = ?1 AND id <= ?2 AND (recipient_id IS NULL OR recipient_id = ?0)
		ON CONFLICT (channel_id, account_id) DO UPDATE
		SET message_id = greatest(read_marks.message_id, excluded.message_id)`,
		actor.ID, scope.Channel.ID, cmp.Or(id, math.MaxInt64))
	if database.IsOrphan(err) {
		return access.ErrChannelNotFound
	}
	return err
}

// GuildReadStates tells of the guild's channels that the actor can read, and of the active threads that they joined.
func (s *Service) GuildReadStates(ctx context.Context, actor account.Actor, guildID models.ID) ([]ReadState, error) {
	scope, err := s.Access.Enter(ctx, actor, access.InGuild(guildID), 0)
	if err != nil || scope.Member == nil {
		return nil, err
	}
	readable := []models.ID{0}
	for _, channel := range scope.Guild.Channels {
		if readsHistory(scope.PermissionsIn(channel), channel) && channel.Type != models.CategoryChannel {
			readable = append(readable, channel.ID)
		}
	}
	rooms := s.DB.NewRaw("SELECT id, guild_id FROM channels WHERE id IN ? AND type NOT IN ? UNION ALL (?)",
		bun.Tuple(readable), bun.Tuple([]models.ChannelType{models.ForumChannel, models.MediaChannel}),
		s.joined(actor.ID).Where("c.parent_id IN ? AND NOT c.archived", bun.Tuple(readable)))
	return s.readStates(ctx, rooms, scope.Member)
}

// ConversationReadStates tells of the actor's DMs and groups.
func (s *Service) ConversationReadStates(ctx context.Context, actor account.Actor) ([]ReadState, error) {
	return s.readStates(ctx, s.joined(actor.ID).Where("c.guild_id IS NULL"), &models.Member{AccountID: actor.ID})
}

func (s *Service) joined(accountID models.ID) *bun.SelectQuery {
	return s.DB.NewSelect().ColumnExpr("c.id, c.guild_id").TableExpr("participants p").
		Join("JOIN channels c ON c.id = p.channel_id").Where("p.account_id = ?", accountID).
		Order("c.id DESC").Limit(maxReadStates)
}

func (s *Service) readStates(
	ctx context.Context, rooms bun.Query, reader *models.Member,
) (states []ReadState, err error) {
	roles := pgdialect.Array(shape.List(reader.RoleIDs, models.ID.String))
	err = s.DB.NewRaw(`
		SELECT room.guild_id, room.id AS channel_id, mark.message_id AS last_read_id, counts.*,
			(SELECT max(id) FROM messages WHERE channel_id = room.id AND (recipient_id IS NULL OR recipient_id = ?1))
				AS last_message_id
		FROM (?0) room
		LEFT JOIN read_marks mark ON mark.channel_id = room.id AND mark.account_id = ?1
		CROSS JOIN LATERAL (
			SELECT count(*) AS unread, count(*) FILTER (WHERE room.guild_id IS NULL OR extra -> 'everyone' IS NOT NULL
				OR extra @> '{"mentions": [{"AccountID": "?1"}]}' OR jsonb_exists_any(extra -> 'roles', ?2::text[])) AS mentions
			FROM (
				SELECT author_account_id, extra FROM messages
				WHERE channel_id = room.id AND id > coalesce(mark.message_id, ?3)
					AND (recipient_id IS NULL OR recipient_id = ?1)
				ORDER BY id DESC LIMIT ?4
			) recent WHERE author_account_id <> ?1
		) counts
		ORDER BY room.id`, rooms, reader.AccountID, roles, models.FirstIDAt(reader.JoinedAt), maxUnread).Scan(ctx, &states)
	return states, err
}

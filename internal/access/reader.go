package access

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/cache"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

// reader reads through the caches or, given a transaction, past them.
type reader struct {
	*Service
	tx *events.Tx
}

type memberKey struct{ guildID, accountID models.ID }

type channelEntry struct {
	channel      *models.Channel
	participants []models.ID
}

func read[K comparable, V any](
	r reader, kept *cache.Cache[K, V], key K, load func(bun.IDB) (V, []models.ID, error),
) (V, error) {
	if r.tx != nil {
		value, _, err := load(r.tx)
		return value, err
	}
	return kept.Get(key, func() (V, []models.ID, error) { return load(r.DB) })
}

func (r reader) guild(ctx context.Context, id models.ID) (*Guild, error) {
	return read(r, r.guilds, id, func(db bun.IDB) (*Guild, []models.ID, error) {
		guild, err := LoadGuild(ctx, db, id)
		return guild, []models.ID{id}, err
	})
}

func (r reader) member(ctx context.Context, guildID, accountID models.ID) (*models.Member, error) {
	return read(r, r.members, memberKey{guildID, accountID}, func(db bun.IDB) (*models.Member, []models.ID, error) {
		member, err := LoadMember(ctx, db, guildID, accountID)
		return member, []models.ID{guildID, accountID}, err
	})
}

// LoadMember reads a member, with their account, past the cache.
func LoadMember(ctx context.Context, db bun.IDB, guildID, accountID models.ID) (*models.Member, error) {
	member := &models.Member{GuildID: guildID, AccountID: accountID}
	if err := db.NewSelect().Model(member).Relation("Account").WherePK().Scan(ctx); err != nil {
		return nil, database.Missing(err, ErrMemberNotFound)
	}
	return member, nil
}

func (r reader) channel(ctx context.Context, id models.ID) (*channelEntry, error) {
	return read(r, r.channels, id, func(db bun.IDB) (*channelEntry, []models.ID, error) {
		entry := &channelEntry{channel: &models.Channel{ID: id}}
		err := db.NewSelect().Model(entry.channel).WherePK().Scan(ctx)
		if kind := entry.channel.Type; err == nil && (kind.IsThread() || kind.IsConversation()) {
			err = db.NewSelect().Model((*models.Participant)(nil)).Column("account_id").
				Where("channel_id = ?", id).Order("account_id").Scan(ctx, &entry.participants)
		}
		return entry, []models.ID{id, entry.channel.GuildID}, database.Missing(err, ErrChannelNotFound)
	})
}

func (r reader) room(ctx context.Context, channelID models.ID) (Room, error) {
	entry, err := r.channel(ctx, channelID)
	if err != nil {
		return Room{}, err
	}
	room := Room{Channel: entry.channel, Participants: entry.participants}
	if room.Channel.Type.IsThread() {
		parent, err := r.channel(ctx, room.Channel.ParentID)
		if err != nil {
			return Room{}, err
		}
		room.Parent = parent.channel
	}
	if room.Channel.GuildID != 0 {
		room.Guild, err = r.guild(ctx, room.Channel.GuildID)
	}
	return room, err
}

// Roster maps each guild that an account is in to its roles there.
type Roster map[models.ID][]models.ID

// Roster returns the account's memberships.
func (s *Service) Roster(ctx context.Context, accountID models.ID) (Roster, error) {
	var members []models.Member
	err := s.DB.NewSelect().Model(&members).Column("guild_id", "role_ids").Where("account_id = ?", accountID).Scan(ctx)
	roster := make(Roster, len(members))
	for _, member := range members {
		roster[member.GuildID] = member.RoleIDs
	}
	return roster, err
}

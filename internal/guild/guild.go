// Package guild holds the rules for guilds and their administration: roles, members, bans, invites, emotes and bots.
package guild

import (
	"context"
	"errors"
	"slices"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// MaxName is the longest name of a guild or role, in characters.
	MaxName = 100
	// maxOwned is the most guilds that one account can own.
	maxOwned = 1000
	// stateMembers bounds the members in a State; the rest are paged.
	stateMembers = 1000
	// noJoinNotices is the system channel flag which says that joins are not posted there.
	noJoinNotices = 1
)

// ErrTooManyGuilds refuses one more guild to its would-be owner.
var ErrTooManyGuilds = fault.New(fault.Invalid, "too_many_guilds", "An account can own 1000 guilds at most.")

// State is a guild as one account sees it on arrival.
type State struct {
	*access.Scope
	// Members holds the viewer and, up to a limit, the others, each with their account.
	Members     []*models.Member
	MemberCount int
	Stickers    []*models.Sticker
	VoiceStates []*models.VoiceState
}

// Create makes a guild with an @everyone role and a general channel, owned by the actor.
func (s *Service) Create(ctx context.Context, actor account.Actor, settings Patch) (*State, error) {
	id, generalID := s.IDs.Next(), s.IDs.Next()
	return s.CreateFrom(ctx, actor, models.Layout{
		Guild:    models.Guild{ID: id, SystemChannelID: generalID, SystemChannelFlags: noJoinNotices},
		Roles:    []models.Role{{ID: id, GuildID: id, Name: "@everyone", Permissions: models.DefaultPermissions}},
		Channels: []models.Channel{{ID: generalID, GuildID: id, Type: models.TextChannel, Name: "general"}},
	}, settings, func(*events.Tx) error { return nil })
}

// CreateFrom makes a guild from a checked layout that has its real ids, and runs along in the same transaction.
func (s *Service) CreateFrom(
	ctx context.Context, actor account.Actor, layout models.Layout, settings Patch, along func(*events.Tx) error,
) (*State, error) {
	settings.Name.Set = true
	if err := settings.prepare(); err != nil {
		return nil, err
	}
	// The guild can point at its channels only once they are there.
	guild := new(layout.Guild)
	guild.OwnerID, guild.SystemChannelID, guild.AFKChannelID = actor.ID, 0, 0
	settings.apply(guild)
	rows := []any{guild, &layout.Roles}
	if len(layout.Channels) > 0 {
		rows = append(rows, &layout.Channels)
	}
	err := s.Transact(ctx, func(tx *events.Tx) error {
		if err := requireRoomToOwn(ctx, tx, actor.ID); err != nil {
			return err
		}
		for _, row := range rows {
			if _, err := tx.NewInsert().Model(row).Returning("NULL").Exec(ctx); err != nil {
				return err
			}
		}
		_, err := tx.NewUpdate().Model(&layout.Guild).Column("system_channel_id", "afk_channel_id").WherePK().Exec(ctx)
		if err != nil {
			return err
		}
		owner := &models.Member{GuildID: guild.ID, AccountID: actor.ID, Account: actor.Account}
		if err := addMember(ctx, tx, owner); err != nil {
			return err
		}
		return along(tx)
	})
	if err != nil {
		return nil, err
	}
	return s.State(ctx, actor, guild.ID)
}

// requireRoomToOwn makes those who give an account a guild take turns, and refuses one past the limit.
func requireRoomToOwn(ctx context.Context, tx *events.Tx, accountID models.ID) error {
	_, err := tx.ExecContext(ctx, "SELECT pg_advisory_xact_lock(hashtextextended('owner', ?))", accountID)
	if err != nil {
		return err
	}
	owned, err := tx.NewSelect().Model((*models.Guild)(nil)).Where("owner_id = ?", accountID).Count(ctx)
	if err == nil && owned >= maxOwned {
		return ErrTooManyGuilds
	}
	return err
}

// State returns a guild that the actor is in.
func (s *Service) State(ctx context.Context, actor account.Actor, id models.ID) (*State, error) {
	scope, err := s.Access.Enter(ctx, actor, access.InGuild(id), 0)
	if err != nil {
		return nil, err
	}
	state := &State{Scope: scope}
	if state.Members, err = s.FindMembers(ctx, id, MemberQuery{Limit: stateMembers}); err != nil {
		return nil, err
	}
	if state.MemberCount = len(state.Members); state.MemberCount == stateMembers {
		if state.MemberCount, err = s.CountMembers(ctx, id); err != nil {
			return nil, err
		}
	}
	if state.Stickers, err = loadStickers(ctx, s.DB, id); err != nil {
		return nil, err
	}
	if s.VoiceStates != nil {
		if state.VoiceStates, err = s.VoiceStates(ctx, scope); err != nil {
			return nil, err
		}
	}
	if scope.Member == nil {
		return state, nil
	}
	if !slices.ContainsFunc(state.Members, func(member *models.Member) bool { return member.AccountID == actor.ID }) {
		state.Members = append(state.Members, scope.Member)
	}
	return state, s.noteSeen(ctx, scope.Member)
}

// Get returns a guild that the actor is in, without its channels and members.
func (s *Service) Get(ctx context.Context, actor account.Actor, place access.Place) (*Detail, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	return loadDetail(ctx, s.DB, scope.Guild)
}

func loadDetail(ctx context.Context, db bun.IDB, g *access.Guild) (*Detail, error) {
	stickers, err := loadStickers(ctx, db, g.ID)
	return &Detail{Guild: &access.Guild{Guild: g.Guild, Roles: g.Roles, Emotes: g.Emotes}, Stickers: stickers}, err
}

func loadStickers(ctx context.Context, db bun.IDB, guildID models.ID) (stickers []*models.Sticker, err error) {
	err = db.NewSelect().Model(&stickers).Where("guild_id = ?", guildID).Order("id").Scan(ctx)
	return stickers, err
}

// Counts says how many members a guild has, and how many of them show as present.
type Counts struct{ Members, Present int }

// Count counts a guild's members without checking who asks.
func (s *Service) Count(ctx context.Context, guildID models.ID) (counts Counts, err error) {
	err = s.DB.NewRaw(`
		SELECT count(*) AS members, count(*) FILTER (WHERE status <> 'offline') AS present
		FROM members LEFT JOIN presences USING (account_id) WHERE guild_id = ?`, guildID).Scan(ctx, &counts)
	return counts, err
}

// Membership is one of an account's guilds, with what the account may do there.
type Membership struct {
	Guild       *models.Guild
	Permissions models.Permissions
}

// Mine returns a page of the actor's guilds.
func (s *Service) Mine(ctx context.Context, actor account.Actor, page Page) ([]Membership, error) {
	members, err := readPage[*models.Member](ctx, s.DB, "guild_id", page, func(query *bun.SelectQuery) *bun.SelectQuery {
		return query.Where("account_id = ?", actor.ID)
	})
	if err != nil {
		return nil, err
	}
	var memberships []Membership
	for _, member := range members {
		guild, err := s.Access.Guild(ctx, member.GuildID)
		if errors.Is(err, access.ErrGuildNotFound) {
			continue
		} else if err != nil {
			return nil, err
		}
		memberships = append(memberships, Membership{guild.Guild, guild.Permissions(member, nil)})
	}
	return memberships, nil
}

// Delete removes a guild with all that is in it. Only its owner may.
func (s *Service) Delete(ctx context.Context, actor account.Actor, place access.Place) error {
	return s.Access.Change(ctx, actor, place, 0, func(tx *events.Tx, scope *access.Scope) error {
		if !scope.Reigns() {
			return access.ErrMissingPermission
		}
		if scope.Elevated {
			if err := audit.RecordGuildDeletion(ctx, tx, scope); err != nil {
				return err
			}
		}
		Deleted.Emit(tx, aboutLeaving(scope.Guild.ID, 0), scope.Guild.ID)
		_, err := tx.ExecContext(ctx, "DELETE FROM guilds WHERE id = ?", scope.Guild.ID)
		return err
	})
}

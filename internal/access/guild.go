package access

import (
	"context"
	"slices"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

// Guild is a guild with all that its permissions depend on. One that came from the cache must not be changed.
type Guild struct {
	*models.Guild
	// Roles is in rising rank, so @everyone comes first.
	Roles []*models.Role
	// Channels is in display order and holds no threads.
	Channels []*models.Channel
	Emotes   []*models.Emote

	grants map[models.ID]models.Permissions
}

// LoadGuild reads a guild past the cache.
func LoadGuild(ctx context.Context, db bun.IDB, id models.ID) (*Guild, error) {
	g := &Guild{Guild: &models.Guild{ID: id}, grants: map[models.ID]models.Permissions{}}
	if err := db.NewSelect().Model(g.Guild).WherePK().Scan(ctx); err != nil {
		return nil, database.Missing(err, ErrGuildNotFound)
	}
	threads := bun.Tuple([]models.ChannelType{models.AnnouncementThread, models.PublicThread, models.PrivateThread})
	for _, query := range []*bun.SelectQuery{
		db.NewSelect().Model(&g.Roles).Order("position", "id DESC"),
		db.NewSelect().Model(&g.Channels).Where("type NOT IN ?", threads).Order("position", "id"),
		db.NewSelect().Model(&g.Emotes).Order("id"),
	} {
		if err := query.Where("guild_id = ?", id).Scan(ctx); err != nil {
			return nil, err
		}
	}
	for _, role := range g.Roles {
		g.grants[role.ID] = role.Permissions
	}
	return g, nil
}

// Role returns one of the guild's roles, or nil.
func (g *Guild) Role(id models.ID) *models.Role {
	return find(g.Roles, func(role *models.Role) bool { return role.ID == id })
}

// Channel returns one of the guild's channels, or nil.
func (g *Guild) Channel(id models.ID) *models.Channel {
	return find(g.Channels, func(channel *models.Channel) bool { return channel.ID == id })
}

// Rules returns the rules of a channel that is not a thread, or with nil those of the guild itself.
func (g *Guild) Rules(channel *models.Channel) *models.Rules {
	rules := &models.Rules{GuildID: g.ID, OwnerID: g.OwnerID, Roles: g.grants}
	if channel != nil {
		rules.Overwrites = channel.Overwrites
	}
	return rules
}

// Permissions returns what a member holds in a channel that is not a thread, or with nil in the guild itself.
func (g *Guild) Permissions(member *models.Member, channel *models.Channel) models.Permissions {
	return g.Rules(channel).Permissions(member.AccountID, member.RoleIDs, member.TimedOut())
}

// Holders addresses the members who hold need in a channel that is not a thread, or with nil in the guild itself.
func (g *Guild) Holders(need models.Permissions, channel *models.Channel) events.Audience {
	audience := events.ToGuild(g.ID)
	if channel != nil {
		audience.ChannelID = channel.ID
	}
	if rules := g.Rules(channel); !rules.GrantsEveryone(need) {
		audience.Gate = events.NewGate(rules, need)
	}
	return audience
}

// TopRole returns the member's highest role.
func (g *Guild) TopRole(member *models.Member) *models.Role {
	for _, role := range slices.Backward(g.Roles) {
		if slices.Contains(member.RoleIDs, role.ID) {
			return role
		}
	}
	return g.Roles[0]
}

func find[T any](items []*T, matches func(*T) bool) *T {
	if i := slices.IndexFunc(items, matches); i >= 0 {
		return items[i]
	}
	return nil
}

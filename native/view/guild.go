package view

import (
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Guild is a guild's own settings.
type Guild struct {
	ID          models.ID `json:"id"`
	Name        string    `json:"name"`
	OwnerID     models.ID `json:"ownerId"`
	Description *string   `json:"description"`
	IconURL     *string   `json:"iconUrl"`
	CreatedAt   int64     `json:"createdAt"`
}

// Role is a role.
type Role struct {
	ID          models.ID                `json:"id"`
	GuildID     models.ID                `json:"guildId"`
	Name        string                   `json:"name"`
	Permissions models.NativePermissions `json:"permissions"`
	Position    int                      `json:"position"`
}

// Member is a membership.
type Member struct {
	GuildID   models.ID   `json:"guildId"`
	AccountID models.ID   `json:"accountId"`
	Nickname  *string     `json:"nickname"`
	RoleIDs   []models.ID `json:"roleIds"`
	JoinedAt  *int64      `json:"joinedAt"`
}

// GuildState is a guild as one member sees it.
type GuildState struct {
	Guild    Guild     `json:"guild"`
	Channels []Channel `json:"channels"`
	Roles    []Role    `json:"roles"`
	Members  []Member  `json:"members"`
}

// Guild renders a guild.
func (r Renderer) Guild(g *models.Guild) Guild {
	return Guild{
		ID: g.ID, Name: g.Name, OwnerID: g.OwnerID, Description: shape.OrNull(g.Description), IconURL: r.asset(g.Icon),
		CreatedAt: g.ID.Time().UnixMilli(),
	}
}

// Role renders a role.
func (Renderer) Role(role *models.Role) Role {
	return Role{
		ID: role.ID, GuildID: role.GuildID, Name: role.Name, Permissions: role.Permissions.Native(),
		Position: role.Position,
	}
}

// Member renders a member.
func (Renderer) Member(m *models.Member) Member {
	return Member{
		GuildID: m.GuildID, AccountID: m.AccountID, Nickname: shape.OrNull(m.Nickname),
		RoleIDs: shape.OrEmpty(m.RoleIDs), JoinedAt: millis(m.JoinedAt),
	}
}

// GuildState renders a guild for the member who asked for it.
func (r Renderer) GuildState(state *guild.State) GuildState {
	return GuildState{
		Guild:    r.Guild(state.Guild.Guild),
		Channels: shape.List(state.VisibleChannels(), r.Channel),
		Roles:    shape.List(state.Guild.Roles, r.Role),
		Members:  shape.List(state.Members, r.Member),
	}
}

package wire

import (
	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Guild is a guild with its roles.
type Guild struct {
	ID      models.ID `json:"id"`
	Name    string    `json:"name"`
	OwnerID models.ID `json:"owner_id"`
	Roles   []Role    `json:"roles"`
}

// Role is a role.
type Role struct {
	ID          models.ID          `json:"id"`
	Name        string             `json:"name"`
	Permissions models.Permissions `json:"permissions"`
	Position    int                `json:"position"`
}

// Guild renders a guild.
func (r Renderer) Guild(g *access.Guild) Guild {
	return Guild{ID: g.ID, Name: g.Name, OwnerID: g.OwnerID, Roles: shape.List(g.Roles, r.Role)}
}

// Role renders a role.
func (Renderer) Role(role *models.Role) Role {
	return Role{ID: role.ID, Name: role.Name, Permissions: role.Permissions.Discord(), Position: role.Position}
}

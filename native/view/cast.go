package view

import (
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Cast is every face of one member. It replaces what a client knew of that member, and of no other.
type Cast struct {
	GuildID         models.ID        `json:"guildId"`
	AccountID       models.ID        `json:"accountId"`
	IdentityMembers []IdentityMember `json:"identityMembers"`
}

// IdentityMember is one face of a member.
type IdentityMember struct {
	IdentityID  models.ID `json:"identityId"`
	AccountID   models.ID `json:"accountId"`
	DisplayName string    `json:"displayName"`
	AvatarURL   *string   `json:"avatarUrl"`
	Color       *string   `json:"color"`
	IsDefault   bool      `json:"isDefault"`
}

// Cast renders a member's faces.
func (r Renderer) Cast(c *identity.Cast) Cast {
	return Cast{c.GuildID, c.AccountID, shape.List(c.Faces, func(face models.Author) IdentityMember {
		return IdentityMember{
			IdentityID: face.IdentityID, AccountID: face.AccountID, DisplayName: face.Name,
			AvatarURL: r.asset(face.Avatar), Color: shape.OrNull(face.Color), IsDefault: face.IdentityID == c.DefaultID,
		}
	})}
}

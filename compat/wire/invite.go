package wire

import (
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Invite is an invite to a guild.
type Invite struct {
	Type      int            `json:"type"`
	Code      string         `json:"code"`
	GuildID   models.ID      `json:"guild_id"`
	Guild     InviteGuild    `json:"guild"`
	Channel   *InviteChannel `json:"channel"`
	Inviter   *User          `json:"inviter,omitempty"`
	ExpiresAt Time           `json:"expires_at"`
	Roles     []Role         `json:"roles,omitempty"`
	*InviteMetadata
	*GuildCounts
}

// InviteChannel is the channel that an invite leads to.
type InviteChannel struct {
	ID   models.ID          `json:"id"`
	Type models.ChannelType `json:"type"`
	Name string             `json:"name"`
}

// InviteMetadata is what those who keep an invite know of it.
type InviteMetadata struct {
	Uses      int  `json:"uses"`
	MaxUses   int  `json:"max_uses"`
	MaxAge    int  `json:"max_age"`
	Temporary bool `json:"temporary"`
	CreatedAt Time `json:"created_at"`
}

// GuildCounts is added to a guild or invite on request.
type GuildCounts struct {
	Members int `json:"approximate_member_count"`
	Present int `json:"approximate_presence_count"`
}

// Invite renders an invite with its metadata.
func (r Renderer) Invite(i *guild.Invitation) Invite {
	out := Invite{
		Code: i.Code, GuildID: i.GuildID, Guild: r.InviteGuild(i.Guild), Inviter: r.userIfLoaded(i.Inviter),
		ExpiresAt: Time(i.ExpiresAt), Roles: shape.List(i.Roles, r.Role),
		InviteMetadata: &InviteMetadata{i.Uses, i.MaxUses, i.MaxAge(), i.Temporary, Time(i.CreatedAt)},
	}
	if i.Channel != nil {
		out.Channel = &InviteChannel{i.Channel.ID, i.Channel.Type, i.Channel.Name}
	}
	return out
}

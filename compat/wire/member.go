package wire

import (
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Member is a guild member. Inside a message it has no user.
type Member struct {
	User         *User       `json:"user,omitempty"`
	Nick         *string     `json:"nick"`
	Roles        []models.ID `json:"roles"`
	JoinedAt     Time        `json:"joined_at"`
	TimeoutUntil Time        `json:"communication_disabled_until"`
	Avatar       *string     `json:"avatar"`
	Banner       *string     `json:"banner"`
	PremiumSince Null        `json:"premium_since"`
	Flags        int         `json:"flags"`
	Pending      bool        `json:"pending"`
	Mute         bool        `json:"mute"`
	Deaf         bool        `json:"deaf"`
}

// Member renders a member, with their user if the account is loaded.
func (r Renderer) Member(m *models.Member) Member {
	return Member{
		User: r.userIfLoaded(m.Account), Nick: shape.OrNull(m.Nickname), Roles: shape.OrEmpty(m.RoleIDs),
		JoinedAt: Time(m.JoinedAt), TimeoutUntil: Time(m.TimeoutUntil), Avatar: shape.OrNull(m.Avatar.Hash()),
		Banner: shape.OrNull(m.Banner.Hash()), Flags: m.Flags, Mute: m.Mute, Deaf: m.Deaf,
	}
}

func (r Renderer) userIfLoaded(a *models.Account) *User {
	if a == nil {
		return nil
	}
	return new(r.User(a))
}

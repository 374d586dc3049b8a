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
	Avatar       Null        `json:"avatar"`
	Banner       Null        `json:"banner"`
	PremiumSince Null        `json:"premium_since"`
	Flags        int         `json:"flags"`
	Pending      bool        `json:"pending"`
	Mute         bool        `json:"mute"`
	Deaf         bool        `json:"deaf"`
}

// Member renders a member, with their user if the account is loaded.
func (r Renderer) Member(m *models.Member) Member {
	out := Member{
		Nick: shape.OrNull(m.Nickname), Roles: shape.OrEmpty(m.RoleIDs), JoinedAt: Time(m.JoinedAt),
		TimeoutUntil: Time(m.TimeoutUntil),
	}
	if m.Account != nil {
		out.User = new(r.User(m.Account))
	}
	return out
}

package gateway

import (
	"context"
	"errors"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/socket"
	"github.com/guildhall-chat/guildhall/models"
)

type unavailableGuild struct {
	ID          models.ID `json:"id"`
	Unavailable bool      `json:"unavailable,omitempty"`
}

type guildCreate struct {
	wire.Guild
	// Unavailable is false for a guild that READY listed, and absent for one just joined: libraries tell them apart so.
	Unavailable *bool          `json:"unavailable,omitempty"`
	JoinedAt    wire.Time      `json:"joined_at"`
	Large       bool           `json:"large"`
	MemberCount int            `json:"member_count"`
	Members     []wire.Member  `json:"members"`
	Channels    []wire.Channel `json:"channels"`
}

// guildCreate returns a frame that loads the guild when its turn comes, so that neither the hub nor memory pays for a
// bot in thousands of guilds.
func (c *connection) guildCreate(id models.ID, listed bool) socket.Frame {
	v, r := c.viewer, c.wire()
	return socket.Frame{Load: func(ctx context.Context) ([]byte, error) {
		self, err := c.Accounts.Get(ctx, v.AccountID)
		if err != nil {
			return nil, err
		}
		state, err := c.Guilds.State(ctx, account.Actor{Account: self}, id)
		if _, gone := errors.AsType[*fault.Error](err); gone {
			return socket.Tail("GUILD_DELETE", unavailableGuild{ID: id}), nil
		} else if err != nil {
			return nil, err
		}
		out := guildCreate{
			Guild: r.Guild(state.Guild), JoinedAt: wire.Time(state.Member.JoinedAt), MemberCount: state.MemberCount,
			Large:   state.MemberCount > v.LargeThreshold,
			Members: shape.List(state.Members, r.Member), Channels: shape.List(state.VisibleChannels(), r.Channel),
		}
		if listed {
			out.Unavailable = new(false)
		}
		return socket.Tail("GUILD_CREATE", out), nil
	}}
}

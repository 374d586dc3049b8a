package gateway

import (
	"context"
	"errors"
	"slices"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/presence"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/socket"
	"github.com/guildhall-chat/guildhall/models"
)

// maxPresences bounds the online members in one GUILD_CREATE.
const maxPresences = 1000

type unavailableGuild struct {
	ID          models.ID `json:"id"`
	Unavailable bool      `json:"unavailable,omitempty"`
}

type guildCreate struct {
	wire.Guild
	// Unavailable is false for a guild that READY listed, and absent for one just joined: libraries tell them apart so.
	Unavailable      *bool                 `json:"unavailable,omitempty"`
	JoinedAt         wire.Time             `json:"joined_at"`
	Large            bool                  `json:"large"`
	MemberCount      int                   `json:"member_count"`
	Members          []wire.Member         `json:"members"`
	Presences        []wire.Presence       `json:"presences"`
	Channels         []wire.Channel        `json:"channels"`
	Threads          []wire.Channel        `json:"threads"`
	VoiceStates      []wire.VoiceState     `json:"voice_states"`
	StageInstances   []wire.StageInstance  `json:"stage_instances"`
	ScheduledEvents  []wire.ScheduledEvent `json:"guild_scheduled_events"`
	SoundboardSounds [0]wire.Null          `json:"soundboard_sounds"`
}

// guildCreate returns a frame that loads the guild when its turn comes, so that neither the hub nor memory pays for a
// bot in thousands of guilds.
func (c *connection) guildCreate(id models.ID, listed bool) socket.Frame {
	v := c.viewer
	return socket.Frame{Load: func(ctx context.Context) ([]byte, error) {
		out, err := c.loadGuild(ctx, &v, id)
		if _, gone := errors.AsType[*fault.Error](err); gone {
			return socket.Tail("GUILD_DELETE", unavailableGuild{ID: id}), nil
		} else if err != nil {
			return nil, err
		}
		if listed {
			out.Unavailable = new(false)
		}
		return socket.Tail("GUILD_CREATE", out), nil
	}}
}

func (g *Gateway) loadGuild(ctx context.Context, v *viewer, id models.ID) (*guildCreate, error) {
	self, err := g.Accounts.Get(ctx, v.AccountID)
	if err != nil {
		return nil, err
	}
	scope, err := g.Access.Enter(ctx, account.Actor{Account: self}, access.InGuild(id), 0)
	if err != nil {
		return nil, err
	}
	r := g.wire(v)
	out := &guildCreate{JoinedAt: wire.Time(scope.Member.JoinedAt)}
	detail, err := g.Guilds.Get(ctx, scope.Actor, access.InGuild(id))
	if err != nil {
		return nil, err
	}
	out.Guild = r.Guild(detail.Guild, detail.Stickers...)
	if out.Channels, err = shape.Many(r.Channel)(channel.Describe(ctx, g.DB, self.ID, scope.VisibleChannels())); err != nil {
		return nil, err
	}
	if out.Threads, err = shape.Many(r.Channel)(channel.ActiveThreads(ctx, g.DB, scope)); err != nil {
		return nil, err
	}
	if out.StageInstances, err = shape.Many(r.StageInstance)(g.Stages.Visible(ctx, scope)); err != nil {
		return nil, err
	}
	if out.ScheduledEvents, err = shape.Many(r.ScheduledEvent)(g.Schedule.Visible(ctx, scope)); err != nil {
		return nil, err
	}
	return out, g.loadPeople(ctx, v, scope, out)
}

// loadPeople lists the session's own member, those in voice and, with the presence intent, those online. A session
// that asks about members at all gets every one of a guild that is not large.
func (g *Gateway) loadPeople(ctx context.Context, v *viewer, scope *access.Scope, out *guildCreate) (err error) {
	r, guildID := g.wire(v), scope.Guild.ID
	if out.MemberCount, err = g.Guilds.CountMembers(ctx, guildID); err != nil {
		return err
	}
	out.Large = out.MemberCount > v.LargeThreshold

	var (
		inVoice []*models.VoiceState
		online  []presence.Presence
	)
	if inVoice, err = g.Voice.States(ctx, scope); err != nil {
		return err
	}
	if v.Intents.has(intentPresences) {
		if online, err = g.Presence.InGuild(ctx, guildID, maxPresences); err != nil {
			return err
		}
	}
	out.VoiceStates, out.Presences = shape.List(inVoice, r.VoiceState), renderPresences(r, guildID, online)

	query := guild.MemberQuery{Limit: mostLargeThreshold}
	if out.Large || v.Intents&(intentMembers|intentPresences) == 0 {
		query.IDs = slices.Concat([]models.ID{v.AccountID},
			shape.List(inVoice, func(state *models.VoiceState) models.ID { return state.AccountID }),
			shape.List(online, func(p presence.Presence) models.ID { return p.AccountID }))
		query.Limit = len(query.IDs)
	}
	out.Members, err = shape.Many(r.Member)(g.Guilds.FindMembers(ctx, guildID, query))
	return err
}

func renderPresences(r wire.Renderer, guildID models.ID, online []presence.Presence) []wire.Presence {
	return shape.List(online, func(p presence.Presence) wire.Presence { return r.Presence(guildID, p) })
}

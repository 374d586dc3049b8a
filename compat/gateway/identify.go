package gateway

import (
	"context"
	"encoding/json"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/hub"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/socket"
	"github.com/guildhall-chat/guildhall/models"
)

// The bounds of large_threshold, above which a guild's GUILD_CREATE leaves offline members out.
const (
	leastLargeThreshold = 50
	mostLargeThreshold  = 250
)

type identifyRequest struct {
	Token          string   `json:"token"`
	Intents        *intents `json:"intents"`
	Shard          []int    `json:"shard"`
	LargeThreshold int      `json:"large_threshold"`
	// Presence is decoded apart, because a flaw in it is no reason to refuse the log-in.
	Presence json.RawMessage `json:"presence"`
}

// saved is the dialect's part of a session's record.
type saved struct {
	Viewer   viewer
	Presence wire.PresenceRequest
}

type ready struct {
	Version          int                `json:"v"`
	User             wire.CurrentUser   `json:"user"`
	Guilds           []unavailableGuild `json:"guilds"`
	PrivateChannels  [0]wire.Null       `json:"private_channels"`
	SessionID        string             `json:"session_id"`
	SessionType      string             `json:"session_type"`
	ResumeGatewayURL string             `json:"resume_gateway_url"`
	Shard            []int              `json:"shard,omitempty"`
	Application      readyApplication   `json:"application"`
}

type readyApplication struct {
	ID    models.ID `json:"id"`
	Flags int       `json:"flags"`
}

func (c *connection) identify(ctx context.Context, in identifyRequest) error {
	actor, err := c.Accounts.Authenticate(ctx, in.Token)
	if err != nil {
		return err
	}
	if c.viewer, err = in.viewer(actor.ID, c.version); err != nil {
		return err
	}
	if err := c.Limiter.Take(ctx, ratelimit.Identify, actor.ID.String()).Err(); err != nil {
		return err
	}
	kept := saved{Viewer: c.viewer}
	_ = json.Unmarshal(in.Presence, &kept.Presence)
	settings, err := json.Marshal(kept)
	if err != nil {
		return err
	}
	session := c.newSession(actor, hub.NewRecord(actor.ID, settings))
	guildIDs, err := c.Hub.Prepare(ctx, session)
	if err != nil {
		return err
	}
	greeting := []socket.Frame{{Body: socket.Tail("READY", ready{
		Version: c.version, User: c.wire(&c.viewer).CurrentUser(actor.Account), Shard: in.Shard,
		Guilds:    shape.List(guildIDs, func(id models.ID) unavailableGuild { return unavailableGuild{id, true} }),
		SessionID: session.Record.ID, SessionType: "normal", ResumeGatewayURL: c.url,
		Application: readyApplication{ID: actor.ID, Flags: wire.ApplicationFlags},
	})}}
	if c.viewer.Intents.has(intentGuilds) {
		for _, id := range guildIDs {
			greeting = append(greeting, c.guildCreate(id, true))
		}
	}
	return c.begin(ctx, session, in.Token, kept, func() error { return c.Hub.Start(ctx, session, greeting...) })
}

func (in identifyRequest) viewer(accountID models.ID, version int) (viewer, error) {
	v := viewer{
		AccountID: accountID, Version: version, Shards: 1,
		LargeThreshold: min(max(in.LargeThreshold, leastLargeThreshold), mostLargeThreshold),
	}
	if in.Intents == nil || *in.Intents&^validIntents != 0 {
		return v, closeBadIntents
	}
	v.Intents = *in.Intents
	if in.Shard != nil {
		if len(in.Shard) != 2 || in.Shard[0] < 0 || in.Shard[0] >= in.Shard[1] {
			return v, closeBadShard
		}
		v.Shard, v.Shards = in.Shard[0], in.Shard[1]
	}
	return v, nil
}

type resumeRequest struct {
	Token     string `json:"token"`
	SessionID string `json:"session_id"`
	Seq       int64  `json:"seq"`
}

// resumedFrame has an object for its data, because null stops discord.py.
var resumedFrame = socket.Frame{Body: socket.Tail("RESUMED", struct{}{})}

func (c *connection) resume(ctx context.Context, in resumeRequest) error {
	actor, err := c.Accounts.Authenticate(ctx, in.Token)
	if err != nil {
		return err
	}
	record, err := c.Hub.FindRecord(ctx, in.SessionID, actor.ID)
	if err != nil {
		return err
	}
	var kept saved
	if json.Unmarshal(record.Settings, &kept) != nil {
		return hub.ErrCannotResume
	}
	c.viewer = kept.Viewer
	session := c.newSession(actor, record)
	return c.begin(ctx, session, in.Token, kept, func() error { return c.Hub.Resume(ctx, session, in.Seq, resumedFrame) })
}

func (c *connection) newSession(actor account.Actor, record *hub.Record) *hub.Session {
	c.identified.Store(true)
	c.admitted()
	return &hub.Session{Dialect: "discord", Actor: actor, Socket: c.socket, View: c, Record: record}
}

// begin shows the account online before it attaches the session, so that it is by the time the bot knows it is ready.
func (c *connection) begin(ctx context.Context, session *hub.Session, token string, kept saved, attach func() error) error {
	c.presence = c.Presence.Connect(ctx, session.Actor.ID, kept.Presence.Status, kept.Presence.AllActivities())
	if err := attach(); err != nil {
		c.presence.Close()
		return err
	}
	c.session, c.token = session, token
	return session.Verify(ctx, c.Accounts, token)
}

package gateway

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"sync/atomic"
	"time"

	"github.com/gorilla/websocket"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/hub"
	"github.com/guildhall-chat/guildhall/internal/presence"
	"github.com/guildhall-chat/guildhall/internal/socket"
	"github.com/guildhall-chat/guildhall/models"
)

// connection is one socket. Apart from the methods of hub.View, only its read loop touches it.
type connection struct {
	*Gateway
	socket  *socket.Socket
	url     string
	version int

	identified atomic.Bool
	admitted   func()
	token      string
	viewer     viewer
	session    *hub.Session
	presence   *presence.Connection
	inVoice    bool
}

func (c *connection) run() {
	c.admitted = c.admit(c.socket)
	defer c.admitted()
	defer c.socket.Release()
	c.socket.Send(helloFrame)
	err := c.read()
	if c.session == nil {
		return
	}
	c.session.Detach()
	c.presence.Close()
	// A client gives its session up by closing normally, but discordgo also answers our own close that way.
	if websocket.IsCloseError(err, websocket.CloseNormalClosure, websocket.CloseGoingAway) && !c.socket.Closing() {
		c.endSession()
	}
}

func (c *connection) endSession() {
	ctx, cancel := context.WithTimeout(context.Background(), frameTimeout)
	defer cancel()
	c.Hub.Forget(ctx, c.session.Record)
	if c.inVoice {
		_ = c.Voice.EndSession(ctx, c.session.Record.ID) // Otherwise a sweep finds that the session is gone.
	}
}

func (c *connection) read() error {
	budget := socket.NewBudget(c.Settings.RateLimits)
	deadline := time.Now().Add(identifyLimit)
	for {
		data, err := c.socket.Read(deadline)
		switch {
		case errors.Is(err, os.ErrDeadlineExceeded):
			c.close(closeTimedOut)
			return err
		case errors.Is(err, socket.ErrTooLarge):
			c.close(closeBadFrame)
		case err != nil:
			return err
		case !budget.Spend():
			c.close(closeFlood)
		case !c.socket.Closing():
			c.settle(c.receive(data))
		}
		if c.session != nil {
			deadline = time.Now().Add(silenceLimit)
		}
	}
}

func (c *connection) receive(data []byte) error {
	var in struct {
		Op   *int            `json:"op"`
		Data json.RawMessage `json:"d"`
	}
	if httpapi.DecodeJSON(data, &in) != nil || in.Op == nil {
		return closeBadFrame
	}
	command, known := commands[*in.Op]
	switch {
	case !known:
		return closeBadOpcode
	case command.needs == identified && c.session == nil:
		return closeAnonymous
	case command.needs == anonymous && c.session != nil:
		return closeIdentified
	}
	ctx, cancel := context.WithTimeout(context.Background(), frameTimeout)
	defer cancel()
	return command.run(c, ctx, in.Data)
}

// settle tells the client how its command failed.
func (c *connection) settle(err error) {
	how, refused := errors.AsType[closing](err)
	switch {
	case err == nil:
	case refused:
		c.close(how)
	case errors.Is(err, hub.ErrCannotResume):
		c.socket.Send(invalidSessionFrame) // The socket stays open: discordgo identifies on it.
	case errors.Is(err, fault.ErrUnauthenticated), errors.Is(err, account.ErrSuspended):
		c.close(closeBadToken)
	case errors.Is(err, fault.ErrRateLimited), errors.Is(err, hub.ErrTooMany):
		c.close(closeFlood)
	default:
		c.Log.Debug("gateway command failed", "error", err)
		c.close(closeRetry)
	}
}

func (c *connection) close(how closing) { c.socket.Close(how.code, how.reason) }

func (c *connection) heartbeat(ctx context.Context, _ json.RawMessage) error {
	c.socket.Send(ackFrame)
	if c.session == nil {
		return nil
	}
	c.session.Refresh()
	return c.session.Verify(ctx, c.Accounts, c.token)
}

func (g *Gateway) wire(v *viewer) wire.Renderer {
	return wire.Renderer{PublicURL: g.Settings.PublicURL, Version: v.Version}
}

// Follows implements hub.View.
func (c *connection) Follows(guildID models.ID) bool {
	return guildID.Shard(c.viewer.Shards) == c.viewer.Shard
}

// Render implements hub.View. What happens outside guilds goes to shard 0.
func (c *connection) Render(e *events.Event, standing hub.Standing, send func(socket.Frame)) {
	guildID := e.Audience.GuildID
	switch {
	case guildID == 0 && c.viewer.Shard != 0:
		return
	case guildID == 0 || standing == hub.Unchanged || !c.viewer.Intents.has(intentGuilds):
	case standing == hub.Joined:
		send(c.guildCreate(guildID, false))
	case standing == hub.Left:
		defer send(socket.Frame{Body: socket.Tail("GUILD_DELETE", unavailableGuild{ID: guildID})})
	}
	if rule := c.table.rules[e.Name]; rule != nil {
		for _, tail := range rule(e, &c.viewer) {
			send(socket.Frame{Body: tail})
		}
	}
}

// End implements hub.View.
func (c *connection) End(reason hub.Ending) {
	switch reason {
	case hub.Revoked:
		c.close(closeBadToken)
	case hub.Restarting:
		c.socket.Send(reconnectFrame)
		c.close(closeRetry)
	case hub.Interrupted, hub.Superseded:
		c.close(closeRetry)
	}
}

package gateway

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"sync/atomic"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/hub"
	"github.com/guildhall-chat/guildhall/internal/presence"
	"github.com/guildhall-chat/guildhall/internal/socket"
	"github.com/guildhall-chat/guildhall/models"
)

// Opcodes.
const (
	opHello        = 0
	opIdentify     = 1
	opReady        = 2
	opHeartbeat    = 4
	opHeartbeatAck = 5
	opSubscribe    = 6
	opError        = 9

	dispatchHead = `{"op":3,"s":`
)

// Close codes.
const (
	closeRetry    = 1012
	closeBadFrame = 4002
	closeRemoved  = 4003
	closeRevoked  = 4004
	closeFlood    = 4008
	closeTimedOut = 4009
)

const (
	heartbeatInterval = 30 * time.Second
	// silenceLimit allows for browsers that slow a hidden tab's timers to one a minute.
	silenceLimit = 3 * heartbeatInterval
	maxFrame     = 16 << 10
	frameTimeout = 15 * time.Second
)

type frame[T any] struct {
	Op   int `json:"op"`
	Data T   `json:"d"`
}

func encode[T any](op int, data T) []byte {
	encoded, err := json.Marshal(frame[T]{op, data})
	if err != nil {
		panic(err) // Only a mistake in T can cause this.
	}
	return encoded
}

type hello struct {
	HeartbeatInterval int64 `json:"heartbeatInterval"`
}

type failure struct {
	Error string `json:"error"`
}

// connection is one socket. Its feed and room say which dispatches it takes.
type connection struct {
	*Gateway
	session  hub.Session
	presence *presence.Connection
	feed     feed
	roomID   models.ID
	token    string
	// reading is the channel that an account's socket has subscribed to.
	reading atomic.Int64
}

func (c *connection) run() {
	defer c.session.Socket.Release()
	defer c.session.Detach()
	defer c.presence.Close()
	if err := c.start(); err != nil {
		c.refuse(err)
	}
	budget := socket.NewBudget(c.Settings.RateLimits)
	for {
		data, err := c.session.Socket.Read(time.Now().Add(silenceLimit))
		switch {
		case errors.Is(err, os.ErrDeadlineExceeded):
			c.fail(closeTimedOut, "heartbeat_timeout")
			return
		case errors.Is(err, socket.ErrTooLarge):
			c.fail(closeBadFrame, fault.ErrTooLarge.Code)
		case err != nil:
			return
		case !budget.Spend():
			c.fail(closeFlood, "rate_limited")
		case !c.session.Socket.Closing():
			c.receive(data)
		}
	}
}

func (c *connection) start() error {
	ctx, cancel := context.WithTimeout(context.Background(), frameTimeout)
	defer cancel()
	c.session.Socket.Send(encode(opHello, hello{heartbeatInterval.Milliseconds()}))
	switch c.feed {
	case guildFeed:
		state, err := c.Guilds.State(ctx, c.session.Actor, c.roomID)
		if err != nil {
			return err
		}
		c.session.Socket.Send(encode(opReady, c.table.view.GuildState(state)))
	case dmFeed: // A removal since the first check has no event left to close the socket.
		if _, err := c.Access.Enter(ctx, c.session.Actor, access.InConversation(c.roomID), 0); err != nil {
			return err
		}
	case accountFeed:
	}
	if err := c.Hub.Start(ctx, &c.session); err != nil {
		return err
	}
	return c.session.Verify(ctx, c.Accounts, c.token)
}

func (c *connection) receive(data []byte) {
	ctx, cancel := context.WithTimeout(context.Background(), frameTimeout)
	defer cancel()
	in := frame[json.RawMessage]{Op: -1}
	if httpapi.DecodeJSON(data, &in) != nil {
		c.fail(closeBadFrame, "invalid_json")
		return
	}
	switch in.Op {
	case opHeartbeat:
		c.session.Socket.Send(encode[*struct{}](opHeartbeatAck, nil))
		_ = c.session.Verify(ctx, c.Accounts, c.token) // It closes the socket itself.
	case opSubscribe:
		c.subscribe(ctx, in.Data)
	case opIdentify: // Reserved: the upgrade was authenticated.
	default:
		c.fail(closeBadFrame, "unknown_opcode")
	}
}

type subscription struct {
	ChannelID models.ID `json:"channelId"`
}

// subscribe relays typing on a guild's or a conversation's socket. On an account's it names the channel being read,
// whose messages then raise no MESSAGE_ACTIVITY.
func (c *connection) subscribe(ctx context.Context, data json.RawMessage) {
	var in subscription
	if httpapi.DecodeJSON(data, &in) != nil {
		c.fail(closeBadFrame, fault.ErrInvalid.Code)
		return
	}
	// Typing is a hint, and the only way to refuse a frame is to close the socket, so a refusal is let pass.
	switch c.feed {
	case guildFeed:
		_ = c.Messages.Typing(ctx, c.session.Actor, access.InGuildChannel(c.roomID, in.ChannelID))
	case dmFeed:
		_ = c.Messages.Typing(ctx, c.session.Actor, access.InConversation(c.roomID))
	case accountFeed:
		c.reading.Store(int64(in.ChannelID))
	}
}

// refuse ends a socket that could not start.
func (c *connection) refuse(err error) {
	if problem, ok := errors.AsType[*fault.Error](err); ok {
		c.fail(closeRemoved, problem.Code)
	} else {
		c.fail(closeRetry, "unavailable")
	}
}

func (c *connection) fail(code int, reason string) {
	c.session.Socket.Send(encode(opError, failure{reason}))
	c.session.Socket.Close(code, reason)
}

// Follows implements hub.View. An account's socket hears of mentions and activity in all its guilds.
func (c *connection) Follows(guildID models.ID) bool {
	return c.feed == accountFeed || c.feed == guildFeed && guildID == c.roomID
}

// Render implements hub.View.
func (c *connection) Render(e *events.Event, standing hub.Standing, send func(socket.Frame)) {
	if c.feed == dmFeed && e.Audience.ChannelID != c.roomID {
		return
	}
	for _, d := range c.table.render(e) {
		seen := d.name == "MESSAGE_ACTIVITY" && e.Audience.ChannelID == models.ID(c.reading.Load())
		if d.feed == c.feed && d.reaches(c.session.Actor.ID) && !seen {
			send(socket.Frame{Body: d.tail()})
		}
	}
	switch {
	case standing != hub.Left:
	case c.feed == guildFeed:
		c.fail(closeRemoved, access.ErrNotMember.Code)
	case c.feed == dmFeed:
		c.fail(closeRemoved, access.ErrNotParticipant.Code)
	}
}

// End implements hub.View.
func (c *connection) End(reason hub.Ending) {
	if reason == hub.Revoked {
		c.fail(closeRevoked, fault.ErrUnauthenticated.Code)
	} else {
		c.fail(closeRetry, "reconnect")
	}
}

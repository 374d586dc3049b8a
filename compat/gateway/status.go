package gateway

import (
	"context"
	"encoding/json"
	"errors"
	"strconv"
	"time"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/porting"
	"github.com/guildhall-chat/guildhall/internal/voice"
	"github.com/guildhall-chat/guildhall/models"
)

// updatePresence also saves the presence with the session, so that it survives a resume.
func (c *connection) updatePresence(_ context.Context, in wire.PresenceRequest) error {
	c.presence.Set(in.Status, in.AllActivities())
	settings, err := json.Marshal(saved{Viewer: c.viewer, Presence: in})
	if err == nil {
		c.session.SaveSettings(settings)
	}
	return err
}

type voiceRequest struct {
	GuildID   models.ID `json:"guild_id"`
	ChannelID models.ID `json:"channel_id"`
	SelfMute  bool      `json:"self_mute"`
	SelfDeaf  bool      `json:"self_deaf"`
}

// updateVoiceState shows the bot in a voice channel. No VOICE_SERVER_UPDATE follows, since there is no media
// transport. The gateway has no way to refuse a command, so the bot's owner is told instead.
func (c *connection) updateVoiceState(ctx context.Context, in voiceRequest) error {
	c.inVoice = true
	err := c.Voice.Declare(ctx, c.session.Actor, voice.Declaration{
		SessionID: c.session.Record.ID, GuildID: in.GuildID, ChannelID: in.ChannelID,
		SelfMute: in.SelfMute, SelfDeaf: in.SelfDeaf,
	})
	if problem, refused := errors.AsType[*fault.Error](err); refused {
		c.note(ctx, porting.FailedCall{Route: "Gateway op 4", Message: problem.Message})
		return nil
	}
	if err == nil && in.ChannelID != 0 {
		c.note(ctx, porting.FailedCall{Route: "Gateway op 4", Message: "Voice carries no sound here.", Unsupported: true})
	}
	return err
}

// unsupported is for an opcode that Discord has, so that sending it does not cost the bot its socket.
func unsupported(op int) command {
	return command{identified, func(c *connection, ctx context.Context, _ json.RawMessage) error {
		route := "Gateway op " + strconv.Itoa(op)
		c.note(ctx, porting.FailedCall{Route: route, Message: route + " is not supported by Guildhall.", Unsupported: true})
		return nil
	}}
}

func (c *connection) note(ctx context.Context, call porting.FailedCall) {
	call.At = time.Now()
	c.Porting.Note(ctx, c.viewer.AccountID, call)
}

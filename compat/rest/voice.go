package rest

import (
	"net/http"
	"strings"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/stage"
	"github.com/guildhall-chat/guildhall/internal/voice"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) voiceRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /voice/regions", a.listVoiceRegions)
	httpapi.Handle(r, "GET /guilds/:guild/regions", a.listGuildVoiceRegions)
	httpapi.Handle(r, "GET /guilds/:guild/voice-states/:user", a.getVoiceState)
	httpapi.Handle(r, "PATCH /guilds/:guild/voice-states/:user", a.editVoiceState)
	httpapi.Handle(r, "PUT /channels/:channel/voice-status", a.setVoiceStatus)
	httpapi.Handle(r, "POST /stage-instances", a.openStage)
	httpapi.Handle(r, "GET /stage-instances/:channel", a.getStage)
	httpapi.Handle(r, "PATCH /stage-instances/:channel", a.editStage)
	httpapi.Handle(r, "DELETE /stage-instances/:channel", a.closeStage)
	httpapi.Raw(r, "GET /soundboard-default-sounds", a.defaultSounds, httpapi.Public)
	a.scheduledEventRoutes(r)
	a.stickerRoutes(r)
}

// defaultSounds is as unsupported as the rest of the soundboard, except to Pycord. Since 2.7 it asks for the list as it
// starts, and after any error its bot never becomes ready.
func (a *api) defaultSounds(c *httpapi.Call) error {
	if !strings.Contains(c.Request.UserAgent(), "pycord.dev") {
		return a.unsupported(c, httpapi.ErrNoRoute)
	}
	return c.JSON(http.StatusOK, [0]struct{}{})
}

// listVoiceRegions has one region, since an instance has one LiveKit.
func (a *api) listVoiceRegions(*httpapi.Call, httpapi.None) ([]wire.VoiceRegion, error) {
	return []wire.VoiceRegion{{ID: "guildhall", Name: "Guildhall", Optimal: true}}, nil
}

func (a *api) listGuildVoiceRegions(c *httpapi.Call, none httpapi.None) ([]wire.VoiceRegion, error) {
	if _, err := a.Access.Enter(c, c.Actor, place(c), 0); err != nil {
		return nil, err
	}
	return a.listVoiceRegions(c, none)
}

func (a *api) getVoiceState(c *httpapi.Call, _ httpapi.None) (wire.VoiceState, error) {
	return shape.One(a.wire(c).VoiceState)(a.Voice.State(c, c.Actor, c.ID("guild"), c.ID("user")))
}

type voiceStateRequest struct {
	ChannelID        models.ID                  `json:"channel_id"`
	Suppress         *bool                      `json:"suppress"`
	RequestToSpeakAt models.Optional[wire.Time] `json:"request_to_speak_timestamp"`
}

func (a *api) editVoiceState(c *httpapi.Call, in voiceStateRequest) (httpapi.None, error) {
	return done(a.Voice.ChangeOnStage(c, c.Actor, c.ID("guild"), c.ID("user"), voice.StageChange{
		ChannelID: in.ChannelID, Suppress: in.Suppress, RequestToSpeakAt: optionalTime(in.RequestToSpeakAt),
	}))
}

type voiceStatusRequest struct {
	Status string `json:"status"`
}

func (a *api) setVoiceStatus(c *httpapi.Call, in voiceStatusRequest) (httpapi.None, error) {
	return done(a.Voice.SetStatus(c, c.Actor, place(c), in.Status))
}

type openStageRequest struct {
	stage.Patch
	ChannelID models.ID `json:"channel_id"`
	EventID   models.ID `json:"guild_scheduled_event_id"`
}

func (a *api) openStage(c *httpapi.Call, in openStageRequest) (wire.StageInstance, error) {
	return shape.One(a.wire(c).StageInstance)(a.Stages.Open(c, c.Actor, in.ChannelID, in.EventID, in.Patch))
}

func (a *api) getStage(c *httpapi.Call, _ httpapi.None) (wire.StageInstance, error) {
	return shape.One(a.wire(c).StageInstance)(a.Stages.Get(c, c.Actor, c.ID("channel")))
}

func (a *api) editStage(c *httpapi.Call, in stage.Patch) (wire.StageInstance, error) {
	return shape.One(a.wire(c).StageInstance)(a.Stages.Edit(c, c.Actor, c.ID("channel"), in))
}

func (a *api) closeStage(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Stages.Close(c, c.Actor, c.ID("channel")))
}

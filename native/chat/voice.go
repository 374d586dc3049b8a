package chat

import (
	"strings"

	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) voiceRoutes(r *httpapi.Router, room string) {
	httpapi.Handle(r, "POST "+room+"/voice/token", a.voiceToken, httpapi.Limit(ratelimit.VoiceToken),
		httpapi.Doc("Get a token with which to join the room on LiveKit."))
	httpapi.Handle(r, "POST "+room+"/voice/leave", a.leaveVoice, httpapi.Doc("Leave the voice room."))
	httpapi.Handle(r, "GET "+room+"/voice", a.getVoiceRoom, httpapi.Doc("List who is in the voice room."))
	if strings.HasPrefix(room, "/guilds") { // Once, not for each kind of room.
		httpapi.Handle(r, "POST /voice/webhook", a.voiceWebhook, httpapi.Public,
			httpapi.Doc("Take one of LiveKit's signed events."))
		a.scheduledEventRoutes(r)
	}
}

type voiceTicket struct {
	Token     string    `json:"token"`
	URL       string    `json:"url"`
	Room      string    `json:"room"`
	Identity  models.ID `json:"identity"`
	ExpiresAt int64     `json:"expiresAt"`
}

func (a *api) voiceToken(c *httpapi.Call, _ httpapi.None) (voiceTicket, error) {
	ticket, err := a.Voice.Token(c, c.Actor, place(c))
	return voiceTicket{ticket.Token, ticket.URL, ticket.Room, c.Actor.ID, ticket.ExpiresAt.UnixMilli()}, err
}

func (a *api) leaveVoice(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Voice.Leave(c, c.Actor, place(c)))
}

type voiceRoom struct {
	view.VoiceState
	Status *string `json:"status"`
}

func (a *api) getVoiceRoom(c *httpapi.Call, _ httpapi.None) (voiceRoom, error) {
	room, status, err := a.Voice.Room(c, c.Actor, place(c))
	return voiceRoom{a.view.VoiceRoom(room.GuildID, room.ChannelID, room.Present), shape.OrNull(status)}, err
}

func (a *api) voiceWebhook(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	body, err := c.Body()
	if err == nil {
		err = a.Voice.Webhook(c, c.Request.Header.Get("Authorization"), body)
	}
	return dialect.Done(err)
}

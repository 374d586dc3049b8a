package messages

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"
	"net/url"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type O = testkit.O

// hall is a guild that ana owns, with the person ben and the agent tarot in it.
type hall struct {
	*testkit.Guild
	t             *testing.T
	server        *testkit.Server
	ana, ben, bot *testkit.Client
	// channel and messages are Discord paths in the first channel.
	channel, messages string
}

func open(t *testing.T) *hall {
	t.Parallel()
	h := &hall{t: t, server: testkit.Start(t)}
	h.ana, h.ben = h.server.Person("ana"), h.server.Person("ben")
	h.bot = h.ana.Agent("Tarot", O{"handle": "tarot"})
	h.Guild = h.ana.Guild("Hall", h.ben, h.bot)
	h.channel = "/channels/" + h.General
	h.messages = h.channel + "/messages"
	return h
}

// post sends as the bot, through the Discord door.
func (h *hall) post(body any) testkit.JSON {
	h.t.Helper()
	return h.bot.Discord.Call(200, "POST "+h.messages, body)
}

// invalid fails unless the bot's send is refused with a problem at that path of the error tree.
func (h *hall) invalid(path string, body any) {
	h.t.Helper()
	h.bot.Discord.Refused(400, 50035, "POST "+h.messages, body).At("errors." + path + "._errors.0.code")
}

// deny replaces what a member is denied in a channel.
func (h *hall) deny(channel string, who *testkit.Client, bits models.Permissions) {
	h.t.Helper()
	h.ana.Discord.Call(204, "PUT /channels/"+channel+"/permissions/"+who.ID, O{"type": 1, "deny": bits})
}

func (h *hall) newChannel(fields O) string {
	h.t.Helper()
	return h.ana.Discord.Call(201, "POST "+h.Path+"/channels", fields).Str("id")
}

func (h *hall) newEmote(name string) string {
	h.t.Helper()
	return h.ana.Discord.Call(201, "POST "+h.Path+"/emojis", O{"name": name, "image": dataURI(picture())}).Str("id")
}

// dm opens a conversation and returns its id.
func dm(from, to *testkit.Client) string {
	return from.Call(201, "POST /dms", O{"recipientId": to.ID}).Str("id")
}

func picture() []byte {
	var data bytes.Buffer
	_ = png.Encode(&data, image.NewGray(image.Rect(0, 0, 3, 2)))
	return data.Bytes()
}

func dataURI(data []byte) string {
	return "data:image/png;base64," + base64.StdEncoding.EncodeToString(data)
}

var thumb = url.PathEscape("👍")

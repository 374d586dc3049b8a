package guilds

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

type O = testkit.O

// hall is a guild that ana owns, with bo and a bot in it, and ana listening on both gateways.
type hall struct {
	*testkit.Guild
	s               *testkit.Server
	ana, bo, bot    *testkit.Client
	native, discord *testkit.Socket
}

func newHall(t *testing.T) *hall {
	t.Parallel()
	h := &hall{s: testkit.Start(t)}
	h.ana, h.bo = h.s.Person("ana"), h.s.Person("bo")
	h.bot = h.ana.Agent("Tarot")
	h.Guild = h.ana.Guild("Hall", h.bo, h.bot)
	h.native, h.discord = h.ana.Listen(h.Path), h.ana.Identify(testkit.AllIntents)
	return h
}

// role makes a role that ranks below those made before it, and gives it to the holders.
func (h *hall) role(permissions models.Permissions, holders ...*testkit.Client) string {
	id := h.ana.Discord.Call(200, "POST "+h.Path+"/roles", O{"permissions": permissions}).Str("id")
	for _, holder := range holders {
		h.ana.Discord.Call(204, "PUT "+h.member(holder)+"/roles/"+id, nil)
	}
	return id
}

func (h *hall) member(c *testkit.Client) string { return h.Path + "/members/" + c.ID }

func (h *hall) invite(body O) string {
	return h.ana.Call(201, "POST "+h.Path+"/invites", body).Str("code")
}

func accept(code string) string { return "POST /guilds/invites/" + code + "/accept" }

func picture() []byte {
	var data bytes.Buffer
	_ = png.Encode(&data, image.NewGray(image.Rect(0, 0, 2, 2)))
	return data.Bytes()
}

func pictureURI() string {
	return "data:image/png;base64," + base64.StdEncoding.EncodeToString(picture())
}

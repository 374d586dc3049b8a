package messages

import (
	"testing"

	"github.com/guildhall-chat/guildhall/models"
)

func TestAnApplicationsEmojisAreItsOwnEverywhere(t *testing.T) {
	h := open(t)
	image := O{"name": "card", "image": dataURI(picture())}
	id := h.bot.Discord.Call(201, "POST /applications/"+h.bot.ID+"/emojis", image).Str("id")
	markup := "<:card:" + id + ">"
	h.deny(h.General, h.bot, models.UseExternalEmojis)
	h.deny(h.General, h.ben, models.UseExternalEmojis)

	one := h.messages + "/" + h.post(O{"content": markup}).Like(`{"content":%q}`, markup).Str("id")
	h.ben.Discord.Call(200, "POST "+h.messages, O{"content": markup}).Like(`{"content":":card:"}`)

	react := "PUT " + one + "/reactions/card:" + id + "/@me"
	h.ana.Discord.Refused(400, 10014, react, nil)
	h.bot.Discord.Call(204, react, nil)
	h.ben.Discord.Call(204, react, nil)
	h.bot.Discord.Get(one).Like(`{"reactions":[{"emoji":{"id":%q,"name":"card"},"count":2}]}`, id)
}

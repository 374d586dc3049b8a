package messages

import (
	"slices"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestEmbedsAndComponents(t *testing.T) {
	h := open(t)
	row := O{"type": 1, "components": []O{{"type": 2, "style": 1, "label": "Go", "custom_id": "go"}}}
	sent := h.post(O{"components": []O{row}, "embeds": []O{{
		"title": " Card ", "color": 255, "timestamp": "2026-01-02T03:04:05+01:00",
		"footer": O{"text": "end", "icon_url": "https://example.com/i.png"}, "fields": []O{{"name": "n", "value": "v"}},
	}}}).Like(`{"embeds":[{"type":"rich","title":"Card","timestamp":"2026-01-02T02:04:05.000000+00:00"}]}`)
	one := h.messages + "/" + sent.Str("id")
	h.ben.Get(h.Room + "/messages").Like(`[{"components":[{"components":[{"customId":"go"}]}],
		"embeds":[{"timestamp":1767319445000,"footer":{"iconUrl":"https://example.com/i.png"}}]}]`)
	card := O{"author": O{"name": "b", "iconUrl": "https://example.com"}}
	h.ben.Call(201, "POST "+h.Room+"/messages", O{"embeds": []O{card}}).
		Like(`{"content":"","embeds":[{"author":{"iconUrl":"https://example.com"}}]}`)

	long := O{"description": strings.Repeat("x", 4096)}
	for path, embeds := range map[string][]O{
		"embeds":                  {long, long},
		"embeds.0.title":          {{"title": strings.Repeat("x", 257)}},
		"embeds.0.url":            {{"title": "x", "url": "javascript:alert(1)"}},
		"embeds.0.timestamp":      {{"title": "x", "timestamp": "soon"}},
		"embeds.0.description":    {{}},
		"embeds.0.fields.0.value": {{"fields": []O{{"name": "n", "value": strings.Repeat("x", 1025)}}}},
	} {
		h.invalid(path, O{"embeds": embeds})
	}
	h.invalid("embeds", O{"embeds": slices.Repeat([]O{{"title": "x"}}, 11)})

	h.ben.Discord.Refused(403, 50005, "PATCH "+one, O{"flags": 4})
	h.ana.Discord.Call(200, "PATCH "+one, O{"flags": 4}).Like(`{"embeds":[],"edited_timestamp":null}`)
	h.bot.Discord.Call(200, "PATCH "+one, O{"flags": 0, "components": []O{}}).Like(`{"embeds":[{}],"components":[]}`)
	h.bot.Discord.Refused(400, 50006, "PATCH "+one, O{"embeds": nil})

	old := h.bot.DialDiscord(9).Identify(O{"token": h.bot.Token, "intents": 1 << 9})
	layout := []O{{"type": 17, "components": []O{{"type": 10, "content": "<@" + h.ben.ID + ">"}, row}}}
	h.invalid("content", O{"flags": 1 << 15, "components": layout, "content": "x"})
	h.bot.Discord.Refused(400, 50035, "PATCH "+one, O{"flags": 1 << 15, "components": layout})
	h.bot.Discord.Call(200, "PATCH "+one, O{"flags": 1 << 15, "components": layout, "embeds": []O{}}).
		Like(`{"components":[{"type":17}],"mentions":[{"id":%q}]}`, h.ben.ID)
	old.Next("MESSAGE_UPDATE").Like(`{"components":[{"type":1}]}`)
	h.bot.Call(200, "GET /api/v9"+one, nil).Like(`{"components":[{"type":1}]}`)
}

func TestAttachments(t *testing.T) {
	h := open(t)
	sent := h.post(testkit.Form{
		Payload: O{
			"embeds":      []O{{"image": O{"url": "attachment://a.png"}}},
			"attachments": []O{{"id": 0, "description": "grey"}, {"id": "1", "filename": "notes.txt"}},
		},
		Files: []testkit.File{{Name: "a.png", Data: picture()}, {Name: "b", Data: []byte("words")}},
	}).Like(`{"attachments":[{"width":3,"description":"grey"},{"filename":"notes.txt","size":5}]}`)
	image, notes, one := sent.Str("attachments.0.url"), sent.Str("attachments.1.url"), h.messages+"/"+sent.Str("id")
	sent.Like(`{"embeds":[{"image":{"url":%q,"height":2}}]}`, image)
	h.ben.Get(h.Room+"/messages").Like(`[{"attachments":[{"url":%q},{}],"embeds":[{"image":{"url":%[1]q}}]}]`, image)
	anyone := h.server.Anonymous()
	testkit.Equal(t, string(anyone.Do("GET "+notes, nil).Want(200).Body), "words")

	more := []testkit.File{{Name: "c.txt", Data: []byte("c")}}
	h.bot.Discord.Call(200, "PATCH "+one, O{"content": "kept"}).Like(`{"attachments":[{},{}]}`)
	h.bot.Discord.Call(200, "PATCH "+one, testkit.Form{
		Payload: O{"attachments": []O{{"id": sent.Str("attachments.0.id")}, {"id": 0}}}, Files: more,
	}).Like(`{"attachments":[{"description":"grey"},{"filename":"c.txt"}]}`)
	anyone.Do("GET "+notes, nil).Want(404)
	h.bot.Discord.Refused(400, 30015, "PATCH "+one, testkit.Form{Files: slices.Repeat(more, 9)})
	h.bot.Discord.Call(204, "DELETE "+one, nil)
	anyone.Do("GET "+image, nil).Want(404)
	h.post(testkit.Form{Fields: map[string]string{"content": "123"}, Files: more}).Like(`{"content":"123"}`)

	upload := h.ben.Call(201, "POST /media", []byte("plain"), "Content-Type", "text/plain").Str("url")
	send := "POST " + h.Room + "/messages"
	native := h.ben.Call(201, send, O{"attachments": []O{{"url": upload, "filename": "p.txt"}}})
	testkit.Equal(t, string(anyone.Do("GET "+native.Str("attachments.0.url"), nil).Want(200).Body), "plain")
	h.ben.Refused(400, "invalid_asset_url", send, O{"attachments": []O{{"url": "https://example.com/p.txt"}}})
	h.ben.Call(200, "PATCH "+h.Room+"/messages/"+native.Str("id"), testkit.Form{
		Payload: O{"keepAttachmentIds": []string{}}, Files: more,
	}).Like(`{"attachments":[{"filename":"c.txt"}]}`)
}

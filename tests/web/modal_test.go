package web

import (
	"net/http"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestEveryKindOfInputReachesTheBot(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana := s.Person("ana")
	bot := ana.Agent("Helper")
	g := ana.Guild("Workshop", bot)
	events := bot.Listen(g.Path)
	answer := func(body string) testkit.JSON {
		t.Helper()
		i := events.Next("INTERACTION_CREATE")
		bot.Discord.Call(http.StatusNoContent, "POST /interactions/"+i.Str("id")+"/"+i.Str("token")+"/callback", body)
		return i
	}
	const options = `"options": [{"label": "Red", "value": "r"}, {"label": "Blue", "value": "b"}]`
	bot.Discord.Call(http.StatusOK, "POST /channels/"+g.General+"/messages",
		`{"components": [{"type": 1, "components": [{"type": 3, "custom_id": "a&b c", "max_values": 2, `+options+`}]}]}`)

	a := visit(t, launch(t), ana).openRoom(g.Room)
	a.click(".select", "")
	a.click("dialog label", "Red")
	a.click("dialog label", "Blue")
	a.click("dialog button", "Choose")
	answer(`{"type": 9, "data": {"custom_id": "order", "title": "Your order", "components": [
		{"type": 10, "content": "Tell us **more**"},
		{"type": 18, "label": "Note", "description": "Optional", "component":
			{"type": 4, "custom_id": "__proto__", "style": 2, "value": "as is", "required": false}},
		{"type": 18, "label": "Colour", "component": {"type": 21, "custom_id": "the_colour", ` + options + `}},
		{"type": 18, "label": "Gift", "component": {"type": 23, "custom_id": "gift"}},
		{"type": 18, "label": "Photo", "component": {"type": 19, "custom_id": "photo"}}]}}`).
		Like(`{"customId": "a&b c", "values": ["r", "b"]}`)

	a.see("dialog strong", "more")
	a.page.MustElement("dialog [type=file]").MustSetFiles(pictureFile(t))
	a.click("dialog button", "Submit")
	a.see("dialog fieldset .error", "required")
	a.review("modal-inputs")
	a.click("dialog label", "Blue")
	a.click("dialog label", "Gift")
	a.click("dialog button", "Submit")
	submitted := answer(`{"type": 7, "data": {"content": "Ordered", "components": []}}`)
	submitted.Like(`{"fields": {"__proto__": "as is", "the_colour": "b", "gift": true}}`)
	testkit.Equal(t, submitted.Int("resolved.attachments."+submitted.Str("fields.photo.0")+".width"), 240)
	a.see(".message", "Ordered")
	a.gone(".select, dialog", "")
}

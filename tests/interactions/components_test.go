package interactions

import (
	"fmt"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

const (
	button  = `{"type":2,"style":1,"label":"Go","custom_id":"go"}`
	choices = `"options":[{"label":"A","value":"a"},{"label":"B","value":"b"}]`
	layout  = `{"flags":32768,"components":[{"type":17,"components":[
		{"type":9,"components":[{"type":10,"id":2,"content":"Title"}],"accessory":` + button + `},{"type":14},
		{"type":12,"items":[{"media":{"url":"attachment://a.txt"}}]},{"type":13,"file":{"url":"attachment://a.txt"}},
		{"type":1,"components":[{"type":3,"custom_id":"pick","max_values":2,` + choices + `}]},
		{"type":1,"components":[{"type":7,"custom_id":"who"}]},
		{"type":1,"components":[{"type":2,"style":2,"label":"No","custom_id":"off","disabled":true}]}]}]}`
	modal = `{"type":9,"data":{"custom_id":"form","title":"Form","components":[
		{"type":1,"components":[{"type":4,"custom_id":"name","label":"Name","style":1,"min_length":2}]},
		{"type":10,"content":"More"},
		{"type":18,"label":"L","component":{"type":21,"custom_id":"radio","required":false,` + choices + `}},
		{"type":18,"label":"L","component":{"type":23,"custom_id":"sure","default":true}},
		{"type":18,"label":"L","component":{"type":19,"custom_id":"file","required":false,"file_types":[".TXT"]}}]}}`
)

func (h *hall) postLayout() testkit.JSON {
	form := testkit.Form{Payload: layout, Files: []testkit.File{{Name: "a.txt", Data: []byte("abc")}}}
	return h.bot.Discord.Call(200, "POST /channels/"+h.General+"/messages", form)
}

func TestComponents(t *testing.T) {
	h := newHall(t)
	send := "POST /channels/" + h.General + "/messages"
	for path, row := range map[string]string{
		"1.custom_id":  button + "," + button,
		"0.type":       `{"type":10,"content":"x"}`,
		"0.url":        `{"type":2,"style":5,"label":"x","url":"javascript:void(0)"}`,
		"0.label":      `{"type":2,"style":1,"custom_id":"x"}`,
		"0.max_values": `{"type":5,"custom_id":"x","max_values":26}`,
		"":             button + `,{"type":5,"custom_id":"x"}`,
	} {
		h.bot.Discord.Refused(400, 50035, send, `{"components":[{"type":1,"components":[`+row+`]}]}`).
			At("errors.components.0.components." + path + "._errors")
	}
	h.bot.Discord.Refused(400, 50035, send, layout) // Its file is missing.

	posted := h.postLayout()
	posted.At("components.0").Like(`{"id":1,"accent_color":null,"components":[{"id":3,"accessory":{"id":4}},
		{"divider":true,"spacing":1},{},{"name":"a.txt","size":3},{},{},{}]}`)
	format := `{"type":"component","messageId":"` + posted.Str("id") + `",%s}`
	h.rejects(format, [][2]string{
		{"customId", `"customId":"off"`},
		{"customId", `"customId":"none"`},
		{"values", `"customId":"pick"`},
		{"values.0", `"customId":"pick","values":["c"]`},
		{"values.1", `"customId":"pick","values":["a","a"]`},
		{"values", `"customId":"who","values":["1","2"]`},
	})

	p := h.invoke(h.bo, fmt.Sprintf(format, `"customId":"who","values":[`+h.ana.ID+`]`))
	hidden := h.answer(p, `{"type":4,"data":{"flags":64,"components":[{"type":1,"components":[`+button+`]}]}}`).
		Like(`{"message":{"replyToId":%q}}`, posted.Str("id")).Str("message.id")
	p.At("data").Like(`{"component_type":7,"values":[%[1]q],"resolved":{"users":{%[1]q:{}}}}`, h.ana.ID)
	click := O{"type": "component", "messageId": hidden, "customId": "go"}
	h.ana.Refused(404, "message_not_found", "POST "+h.Room+"/interactions", click)
	h.answer(h.invoke(h.bo, click), `{"type":7,"data":{"content":"once","components":null}}`).
		Like(`{"kind":"update","message":{"id":%q,"content":"once","components":[{}]}}`, hidden)

	p = h.invoke(h.bo, fmt.Sprintf(format, `"customId":"pick","values":["b","a"]`))
	h.answer(p, `{"type":6}`).Like(`{"kind":"deferred"}`)
	p.Like(`{"type":3,"data":{"custom_id":"pick","values":["b","a"]},"message":{"components":[{"type":17}]}}`)
	h.hooks.Call(200, "PATCH "+p.webhook+"/messages/@original", O{"components": posted.At("components").Value}).
		Like(`{"id":%q}`, posted.Str("id"))
}

func TestAModalIsSubmittedOnceByThePersonWhoSawIt(t *testing.T) {
	h := newHall(t)
	p := h.invoke(h.bo, h.ping())
	h.hooks.Refused(400, 50035, p.callback, strings.Replace(modal, `"Form"`, `""`, 1)).At("errors.data.title")
	h.answer(p, modal).Like(`{"kind":"modal","modal":{"customId":"form","title":"Form","components":[{},{},{},{},{}]}}`)
	format := `{"type":"modal","interactionId":"` + p.Str("id") + `","customId":"form","fields":{%s}}`
	h.rejects(format, [][2]string{
		{"fields.name", ``},
		{"fields.name", `"name":"x"`},
		{"fields", `"name":"xy","other":"x"`},
		{"fields.radio.0", `"name":"xy","radio":"c"`},
		{"fields.sure", `"name":"xy","sure":"maybe"`},
	})
	filled := fmt.Sprintf(format, fmt.Sprintf(`"name":"Bo","file":[%q]`, h.upload()))
	h.ana.Refused(404, "interaction_not_found", "POST "+h.Room+"/interactions", filled)

	older := h.bot.DialDiscord(9).Identify(O{"token": h.bot.Token, "intents": 0})
	p = h.invoke(h.bo, filled)
	h.hooks.Refused(400, 50035, p.callback, modal)
	h.hooks.Call(200, p.callback+"?with_response=1", pong).At("resource.message.interaction_metadata").
		Like(`{"type":5,"triggering_interaction_metadata":{"type":2}}`)
	p.outcome(200)
	p.At("data").Like(`{"custom_id":"form","components":[{"type":1,"components":[{"custom_id":"name","value":"Bo"}]},
		{"type":10},{"type":18,"component":{"value":null}},{"component":{"value":true}},{"component":{"type":19}}]}`)
	testkit.Equal(t, older.Next("INTERACTION_CREATE").At("data.components").String(), p.At("data.components").String())
	p.At("data.resolved.attachments." + p.Str("data.components.4.component.values.0")).Like(`{"size":5}`)
	h.bo.Refused(404, "interaction_not_found", "POST "+h.Room+"/interactions", filled)
}

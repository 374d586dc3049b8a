package interactions

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestCommandsKeepTheirIDs(t *testing.T) {
	h := newHall(t)
	bot := h.bot.Discord
	for _, set := range []string{h.commands, "/applications/" + h.bot.ID + h.Path + "/commands"} {
		first := bot.Call(201, "POST "+set, `{"name":"roll","description":"a","name_localizations":{"fr":"lancer"},
			"options":null,"contexts":null,"default_member_permissions":null}`)
		id := first.Like(`{"type":1,"application_id":%q,"dm_permission":true}`, h.bot.ID).Str("id")
		bot.Get(set + "?with_localizations=1").Like(`[{"name_localizations":{"fr":"lancer"}}]`)
		bot.Call(200, "GET "+set, nil, "X-Discord-Locale", "fr").Like(`[{"name_localized":"lancer"}]`)
		version := bot.Call(200, "POST "+set, `{"name":"roll","description":"b"}`).Like(`{"id":%q}`, id).Str("version")

		all := bot.Call(200, "PUT "+set, `[{"name":"Roll It","type":2},{"name":"roll","description":"b"},
			{"name":"old","description":"c"}]`).Like(`[{"type":2},{"id":%q,"version":%q},{}]`, id, version)
		bot.Refused(400, 40041, "PATCH "+set+"/"+id, O{"name": "old"})
		bot.Call(200, "PATCH "+set+"/"+id, O{"default_member_permissions": 32}).Like(`{"name":"roll","description":"b"}`)
		bot.Get(set + "/" + id).Like(`{"default_member_permissions":"32"}`)
		bot.Call(200, "PUT "+set, []O{{"id": all.Str("2.id"), "name": "new", "description": "c"}})
		bot.Get(set).Like(`[{"id":%q,"name":"new"}]`, all.Str("2.id"))
		bot.Refused(404, 10063, "GET "+set+"/"+id, nil)
		bot.Call(204, "DELETE "+set+"/"+all.Str("2.id"), nil)
		bot.Get(set).Like(`[]`)
		bot.Call(200, "PUT "+set, "null").Like(`[]`)
		h.bo.Discord.Refused(403, 20012, "GET "+set, nil)
	}
	bot.Refused(403, 50001, "GET /applications/"+h.bot.ID+h.bo.Guild("Elsewhere").Path+"/commands", nil)

	const option = `"name":"a","description":"d"`
	for path, fields := range map[string]string{
		"name":                      `"name":"Upper"`,
		"name_localizations":        `"name_localizations":{"xx":"a"}`,
		"description":               `"type":3`,
		"contexts":                  `"contexts":[7]`,
		"options.1.required":        `"options":[{"type":3,` + option + `},{"type":3,"required":true}]`,
		"options.1.name":            `"options":[{"type":3,` + option + `},{"type":3,` + option + `}]`,
		"options.0.options.0.type":  `"options":[{"type":2,` + option + `,"options":[{"type":3,` + option + `}]}]`,
		"options.0.choices.0.value": `"options":[{"type":4,` + option + `,"choices":[{"name":"x","value":1.5}]}]`,
	} {
		bot.Refused(400, 50035, "PUT "+h.commands, `[{`+option+`,`+fields+`}]`).At("errors.0." + path + "._errors.0.code")
	}
	var menus []O
	for i := range 16 {
		menus = append(menus, O{"type": 3, "name": strconv.Itoa(i)})
	}
	bot.Refused(400, 30032, "PUT "+h.commands, menus)
	bot.Get(h.commands).Like(`[]`)
}

func TestWhoMayUseACommand(t *testing.T) {
	h := newHall(t)
	open := h.register(`{"name":"open","description":"d"}`)
	ban := h.register(`{"name":"ban","description":"d","default_member_permissions":"4","dm_permission":false}`)
	h.register(`{"name":"private","description":"d","contexts":[1]}`)
	usable := func(who *testkit.Client, room string, want ...string) {
		t.Helper()
		testkit.Equal(t, strings.Join(who.Get(room+"/commands").Pluck("name"), " "), strings.Join(want, " "))
	}
	usable(h.ana, h.Room, "open", "ban")
	usable(h.bo, h.Room, "open")
	usable(h.bo, h.bo.Guild("Elsewhere").Room)
	usable(h.ana, "/dms/"+h.ana.Call(201, "POST /dms", O{"recipientId": h.bot.ID}).Str("id"), "open", "private")
	h.bo.Refused(403, "missing_permission", "POST "+h.Room+"/interactions", O{"type": "command", "commandId": ban})
	h.bo.Refused(404, "command_not_found", "POST "+h.Room+"/interactions", O{"type": "command", "commandId": 5})

	set, native := "/applications/"+h.bot.ID+h.Path+"/commands/", h.bot.Listen(h.Path)
	rule := func(kind int, id string, allow bool) O {
		return O{"permissions": []O{{"id": id, "type": kind, "permission": allow}}}
	}
	h.bot.Discord.Refused(404, 10066, "GET "+set+ban+"/permissions", nil)
	h.bot.Discord.Refused(403, 20001, "PUT "+set+ban+"/permissions", rule(2, h.bo.ID, true))
	h.bo.Discord.Refused(403, 50013, "PUT "+set+ban+"/permissions", rule(2, h.bo.ID, true))
	h.ana.Discord.Refused(400, 50035, "PUT "+set+ban+"/permissions", rule(1, "5", true))
	h.ana.Discord.Call(200, "PUT "+set+ban+"/permissions", rule(2, h.bo.ID, true))
	h.socket.Next("APPLICATION_COMMAND_PERMISSIONS_UPDATE").Like(`{"id":%q,"permissions":[{"id":%q}]}`, ban, h.bo.ID)
	native.Next("COMMAND_PERMISSIONS_UPDATE").Like(`{"id":%q,"agentId":%q}`, ban, h.bot.ID)
	h.ana.Discord.Get(h.Path+"/audit-logs?action_type=121").
		Like(`{"audit_log_entries":[{"target_id":%q,"changes":[{"key":%q}]}]}`, ban, h.bo.ID)
	h.bot.Discord.Get(set + ban + "/permissions").Like(`{"permissions":[{"type":2,"permission":true}]}`)
	usable(h.bo, h.Room, "open", "ban")

	rules := h.Path + "/agents/" + h.bot.ID + "/command-permissions"
	h.ana.Call(200, "PUT "+rules+"/"+h.bot.ID, rule(1, h.ID, false))
	usable(h.bo, h.Room, "ban")
	h.ana.Call(200, "PUT "+rules+"/"+open, rule(1, h.ID, true))
	usable(h.bo, h.Room, "open", "ban")
	h.ana.Call(200, "PUT "+rules+"/"+h.bot.ID, rule(3, h.General, false))
	usable(h.bo, h.Room)
	usable(h.ana, h.Room, "open", "ban")
	h.bot.Discord.Call(204, "DELETE "+h.commands+"/"+open, nil)
	h.bot.Discord.Get(set+"permissions").Like(`[{"id":%q},{"id":%q}]`, h.bot.ID, ban)
	h.ana.Get(rules).Like(`[{},{}]`)
}

func TestOptionsAreCheckedAndResolved(t *testing.T) {
	h := newHall(t)
	id := h.register(`{"name":"c","description":"d","options":[{"type":2,"name":"g","description":"d","options":[
		{"type":1,"name":"s","description":"d","options":[
			{"type":4,"name":"n","description":"d","required":true,"min_value":1,"max_value":9,"autocomplete":true},
			{"type":3,"name":"text","description":"d","choices":[{"name":"A","value":"a"}]},
			{"type":5,"name":"flag","description":"d"},{"type":10,"name":"x","description":"d"},
			{"type":6,"name":"user","description":"d"},{"type":7,"name":"room","description":"d","channel_types":[0]},
			{"type":8,"name":"role","description":"d"},{"type":9,"name":"any","description":"d"},
			{"type":11,"name":"file","description":"d"}]}]}]}`)
	format := `{"type":"command","commandId":` + id + `,"options":[{"name":"g","options":[{"name":"s","options":[%s]}]}]}`
	p := h.invoke(h.bo, fmt.Sprintf(format, fmt.Sprintf(`{"name":"n","value":"3"},{"name":"text","value":"a"},
		{"name":"flag","value":false},{"name":"x","value":0.5},{"name":"user","value":%s},{"name":"room","value":%q},
		{"name":"role","value":%q},{"name":"any","value":%q},{"name":"file","value":%q}`,
		h.ana.ID, h.General, h.ID, h.bot.ID, h.upload())))
	h.answer(p, pong).Like(`{"kind":"message","message":{"content":"pong","interaction":{"name":"c g s"}}}`)
	p.Like(`{"type":2,"version":1,"application_id":%q,"guild_id":%[2]q,"channel_id":%[3]q,"channel":{"id":%[3]q},
		"member":{"user":{"id":%q},"flags":0},"entitlements":[],"authorizing_integration_owners":{"0":%[2]q},"context":0,
		"attachment_size_limit":10485760,"locale":"en-US",
		"data":{"type":1,"name":"c"}}`, h.bot.ID, h.ID, h.General, h.bo.ID)
	options := p.At("data.options.0.options.0.options").Like(`[{"type":4,"value":3},{"value":"a"},{"value":false},
		{"value":0.5},{"type":6,"value":%q},{},{},{},{"type":11}]`, h.ana.ID)
	resolved := p.At("data.resolved").Like(`{"users":{%[1]q:{"username":"ana"},%[2]q:{"bot":true}},
		"members":{%[1]q:{"roles":[]}},"roles":{%[3]q:{"name":"@everyone"}},"channels":{%[4]q:{"name":"general"}}}`,
		h.ana.ID, h.bot.ID, h.ID, h.General)
	file := h.hooks.Do("GET "+resolved.Str("attachments."+options.Str("8.value")+".url"), nil).Want(200)
	testkit.Equal(t, string(file.Body), "notes")

	hidden := h.ana.Discord.Call(201, "POST "+h.Path+"/channels",
		O{"name": "staff", "permission_overwrites": []O{{"id": h.ID, "type": 0, "deny": "1024"}}}).Str("id")
	const at, n = "options.0.options.0.options", `{"name":"n","value":1},`
	h.rejects(format, [][2]string{
		{at, ``},
		{at + ".0.value", `{"name":"n","value":10}`},
		{at + ".0.value", `{"name":"n","value":1.5}`},
		{at + ".0.type", `{"name":"n","type":3,"value":1}`},
		{at + ".1.name", n + `{"name":"n","value":2}`},
		{at + ".1.name", n + `{"name":"nope","value":2}`},
		{at + ".1.value", n + `{"name":"text","value":"b"}`},
		{at + ".1.value", n + `{"name":"user","value":"5"}`},
		{at + ".1.value", n + `{"name":"room","value":"` + hidden + `"}`},
		{at + ".1.value", n + `{"name":"file","value":"notes.txt"}`},
	})
	h.bo.Refused(403, "missing_permission", "POST "+h.Path+"/channels/"+hidden+"/interactions", fmt.Sprintf(format, ""))

	format = strings.Replace(format, `"command"`, `"autocomplete"`, 1)
	h.rejects(format, [][2]string{{"options", ``}, {at + ".0.focused", `{"name":"x","value":"1","focused":true}`}})
	p = h.invoke(h.bo, fmt.Sprintf(format, `{"name":"n","value":"","focused":true}`))
	h.hooks.Refused(400, 50035, p.callback, pong)
	h.answer(p, `{"type":8,"data":{"choices":[{"name":"four","value":4}]}}`).
		Like(`{"kind":"choices","choices":[{"value":4}]}`)
	p.Like(`{"type":4}`).At("data.options.0.options.0.options").Like(`[{"value":"","focused":true}]`)

	p = h.invoke(h.bo, O{"type": "command", "commandId": h.register(`{"name":"Wave","type":2}`), "targetId": h.ana.ID})
	h.hooks.Call(200, p.callback+"?with_response=1", pong).
		Like(`{"resource":{"message":{"type":23,"interaction_metadata":{"target_user":{"id":%q}}}}}`, h.ana.ID)
	p.outcome(200)
	said := h.ana.Say(h.Room, "quote me").Str("id")
	p = h.invoke(h.bo, O{"type": "command", "commandId": h.register(`{"name":"Quote","type":3}`), "targetId": said})
	h.answer(p, pong)
	p.At("data").Like(`{"target_id":%[1]q,"resolved":{"messages":{%[1]q:{"content":"quote me"}}}}`, said)
}

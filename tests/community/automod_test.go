package community

import (
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

var block = O{"type": 1}

func (h hall) rules() string { return h.Path + "/auto-moderation/rules" }

func rule(trigger int, metadata O, actions ...O) O {
	return O{
		"name": "Tidy", "event_type": 1, "trigger_type": trigger, "trigger_metadata": metadata, "actions": actions,
		"enabled": true,
	}
}

func TestKeywordRulesBlockAtEveryDoor(t *testing.T) {
	h := newHall(t)
	send := "POST " + messages(h.General)
	early := h.member.Say(h.Room, "cat").Str("id")
	keywords := rule(1, O{
		"keyword_filter": []string{"cat", "dog*", "*fish", "*owl*", "big bad"}, "regex_patterns": []string{`b[0-9]+t`},
		"allow_list": []string{"dogma*", "bowl", "b52t"},
	}, O{"type": 1, "metadata": O{"custom_message": "No pets."}})
	h.bot.Refused(403, 50013, "POST "+h.rules(), keywords)
	h.bot.Refused(403, 50013, "GET "+h.rules(), nil)
	for _, bad := range []O{
		rule(4, O{"presets": []int{1}}, block), rule(6, nil, block), rule(1, nil), rule(1, nil, O{"type": 2}),
		rule(1, O{"regex_patterns": []string{"("}}, block), rule(1, O{"keyword_filter": []string{"**"}}, block),
		rule(1, nil, O{"type": 3}), rule(1, O{"regex_patterns": []string{"a*"}}, block),
	} {
		h.ana.Refused(400, 50035, "POST "+h.rules(), bad)
	}
	id := h.ana.Call(200, "POST "+h.rules(), keywords).Str("id")
	one := h.rules() + "/" + id
	h.discord.Next("AUTO_MODERATION_RULE_CREATE").Like(`{"id":%q,"creator_id":%q}`, id, h.ana.ID)
	h.ana.Get(h.rules()).Like(`[{"id":%q}]`, id)

	h.member.Refused(400, "message_blocked", "POST "+h.Room+"/messages", O{"content": "two Doggies"})
	h.discord.Next("AUTO_MODERATION_ACTION_EXECUTION", "MESSAGE_CREATE").Like(
		`{"rule_id":%q,"user_id":%q,"action":{"type":1},"matched_keyword":"dog*","matched_content":"Doggies"}`, id, h.bo.ID)
	for _, text := range []string{"a CAT!", "c\u200bat", "ｃａｔ", "goldfish", "howls", "big\nbad", "B00T", "bowl owl"} {
		h.bot.Refused(400, 200000, send, O{"content": text}).Like(`{"message":"No pets."}`)
	}
	for _, text := range []string{"cats", "hotdog", "fishy", "dogmatic", "a bowl", "b52t"} {
		h.bot.Call(200, send, O{"content": text})
	}
	h.bot.Call(200, send, O{"content": strings.Repeat("b52t ", 50)})
	h.bot.Refused(400, 200000, send, O{"content": strings.Repeat("b52t ", 50) + "b00t"})
	h.bot.Refused(400, 200000, send, O{"embeds": []O{{"title": "cat"}}})
	h.bo.Refused(400, 200000, "PATCH "+messages(h.General)+"/"+early, O{"content": "my cat"})
	h.member.Refused(400, "message_blocked", "PATCH "+h.Room+"/messages/"+early, O{"content": "my cat"})
	threads := "POST /channels/" + h.General + "/threads"
	h.bo.Refused(400, 200001, threads, O{"name": "cat talk", "type": 11})
	thread := h.bo.Call(201, threads, O{"name": "talk", "type": 11}).Str("id")
	h.bo.Refused(400, 200001, "PATCH /channels/"+thread, O{"name": "cat talk"})
	h.ana.Call(200, send, O{"content": "cat"})

	h.ana.Call(200, "PATCH "+one, O{"exempt_roles": []string{h.role(0, h.bot)}})
	h.discord.Next("AUTO_MODERATION_RULE_UPDATE")
	h.bot.Call(200, send, O{"content": "cat"})
	h.bo.Refused(400, 200000, "POST "+messages(thread), O{"content": "cat"})
	h.ana.Call(200, "PATCH "+one, O{"exempt_channels": []string{h.General}})
	h.bo.Call(200, "POST "+messages(thread), O{"content": "cat"})
	h.ana.Call(200, "PATCH "+one, O{"exempt_channels": []string{}, "enabled": false})
	h.ana.Get(one).Like(`{"enabled":false,"exempt_channels":[],"actions":[{"type":1}]}`)
	h.member.Say(h.Room, "cat")
	h.ana.Call(204, "DELETE "+one, nil)
	h.discord.Next("AUTO_MODERATION_RULE_DELETE").Like(`{"id":%q}`, id)
	h.ana.Call(404, "GET "+one, nil)
	testkit.Equal(t, []int{h.audited(140), h.audited(141), h.audited(142), h.audited(143)}, []int{1, 3, 1, 16})
}

func TestRulesAlertAndTimeOut(t *testing.T) {
	h := newHall(t)
	staff, send := h.hidden(), "POST "+messages(h.General)
	h.ana.Call(200, "POST "+h.rules(), rule(3, nil, block))
	h.ana.Refused(400, 50035, "POST "+h.rules(), rule(3, nil, block))
	for range 4 {
		h.bot.Call(200, send, O{"content": "buy now"})
	}
	h.bot.Refused(400, 200000, send, O{"content": "BUY  now"})
	h.discord.Next("AUTO_MODERATION_ACTION_EXECUTION").Like(`{"rule_trigger_type":3,"matched_keyword":null}`)

	mentions := rule(5, O{"mention_total_limit": 1},
		O{"type": 2, "metadata": O{"channel_id": staff}}, O{"type": 3, "metadata": O{"duration_seconds": 60}})
	h.role(models.ManageGuild, h.bot)
	h.bot.Refused(403, 50013, "POST "+h.rules(), mentions)
	h.ana.Call(200, "POST "+h.rules(), mentions)
	withoutContent := h.agent.Identify(1 | 1<<21)
	h.member.Say(h.Room, "@ana @ana")
	id := h.bo.Call(200, send, O{"content": "<@" + h.ana.ID + "> <@" + h.bot.ID + ">"}).Str("id")
	alert := h.discord.Next("AUTO_MODERATION_ACTION_EXECUTION").Like(`{"action":{"type":2},"message_id":%q}`, id)
	h.ana.Get(messages(staff)).Like(`[{"id":%q,"type":24,"embeds":[{"type":"auto_moderation_message"}]}]`,
		alert.Str("alert_system_message_id"))
	h.discord.Next("GUILD_MEMBER_UPDATE").Like(`{"user":{"id":%q}}`, h.bo.ID)
	withoutContent.Next("AUTO_MODERATION_ACTION_EXECUTION").Like(`{"content":""}`)
	h.bo.Refused(403, 50013, send, O{"content": "sorry"})
	testkit.Equal(t, []int{h.audited(144), h.audited(145)}, []int{1, 1})
}

func TestRaidProtectionCountsNewcomersTogether(t *testing.T) {
	h := newHall(t)
	send, mention := "POST "+messages(h.General), O{"content": "<@" + h.ana.ID + ">"}
	h.ana.Call(200, "POST "+h.rules(), rule(5, O{"mention_raid_protection_enabled": true}, block))
	for range 10 {
		h.bo.Call(200, send, mention)
		h.bot.Call(200, send, mention)
	}
	h.bo.Refused(400, 200000, send, mention)
	h.bo.Call(200, send, O{"content": "nobody"})
}

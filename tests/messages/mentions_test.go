package messages

import (
	"fmt"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

func TestEachDoorReadsItsOwnSpelling(t *testing.T) {
	h := open(t)
	emote, nameless := h.newEmote("wave"), h.ana.Agent("Nameless")
	role := h.ana.Discord.Call(200, "POST "+h.Path+"/roles", O{"name": "crew"}).Str("id")
	ben := "<@" + h.ben.ID + ">"
	for typed, want := range map[string]string{
		"hi @Ben.":                         "hi " + ben + ".",
		"@ben @nobody :wave: :no:":         ben + " @nobody <:wave:" + emote + "> :no:",
		"@crew, " + ben:                    "<@&" + role + ">, " + ben,
		"`@ben` ```\n:wave:``` \\@ben":     "`@ben` ```\n:wave:``` \\@ben",
		"a@ben https://example.com/@ben x": "a@ben https://example.com/@ben x",
	} {
		id := h.ana.Say(h.Room, typed).Str("id")
		testkit.Equal(t, h.ben.Get(h.Room+"/messages/"+id).Str("content"), typed)
		testkit.Equal(t, h.bot.Discord.Get(h.messages+"/"+id).Str("content"), want)
	}

	typed := fmt.Sprintf("<@!%s> <@%s> <@&%s> <:wave:%s> `%s` @ana", h.ben.ID, nameless.ID, role, emote, ben)
	sent := h.post(O{"content": typed}).Like(`{"mentions":[{"id":%q},{"id":%q}]}`, h.ben.ID, nameless.ID)
	testkit.Equal(t, sent.Str("content"), typed)
	read := h.ben.Get(h.Room + "/messages/" + sent.Str("id")).Like(`{"mentions":[{"handle":"ben"},{"handle":null}]}`)
	testkit.Equal(t, read.Str("content"), fmt.Sprintf("@ben <@%s> @crew :wave: `%s` @ana", nameless.ID, ben))

	h.bot.Discord.Call(200, "PATCH "+h.messages+"/"+sent.Str("id"), O{"content": "nobody"}).Like(`{"mentions":[]}`)
	h.ben.Get(h.Room + "/messages/" + sent.Str("id")).Like(`{"content":"nobody"}`)

	both := ben + " <@" + h.ana.ID + "> @everyone"
	h.post(O{"content": both}).Like(`{"mention_everyone":true}`)
	h.post(O{"content": both, "allowed_mentions": O{"parse": nil}}).Like(`{"mentions":[],"mention_everyone":false}`)
	h.post(O{"content": both, "allowed_mentions": O{"users": []string{h.ana.ID}}}).
		Like(`{"mentions":[{"id":%q}]}`, h.ana.ID)
	h.invalid("allowed_mentions", O{"content": "x", "allowed_mentions": O{"parse": []string{"users"}, "users": []int{1}}})

	h.deny(h.General, h.bot, models.MentionEveryone|models.UseExternalEmojis)
	wide := O{"content": "@here <@&" + role + ">"}
	h.post(wide).Like(`{"mention_everyone":false,"mention_roles":[]}`)
	h.ana.Discord.Call(200, "PATCH "+h.Path+"/roles/"+role, O{"mentionable": true})
	h.post(wide).Like(`{"mention_everyone":false,"mention_roles":[%q]}`, role)
	h.post(O{"content": "<:far:12345>"}).Like(`{"content":":far:"}`)
}

func TestPingsReachOnlyThoseWhoCanSee(t *testing.T) {
	h := open(t)
	secret := h.newChannel(O{"name": "secret"})
	h.deny(secret, h.ben, models.ViewChannel)
	role := h.ana.Discord.Call(200, "POST "+h.Path+"/roles", O{"name": "crew"}).Str("id")
	h.ana.Discord.Call(204, "PUT "+h.Path+"/members/"+h.ben.ID+"/roles/"+role, nil)
	question := h.ben.Say(h.Room, "anyone?").Str("id")
	account := h.ben.Listen("/users/@me")

	h.ana.Say(h.Path+"/channels/"+secret, "@ben @everyone")
	quiet := h.ana.Call(201, "POST "+h.Room+"/messages", O{"content": "shh", "replyToId": question, "silent": true})
	activity := account.Next("MESSAGE_ACTIVITY", "PING")
	activity.Like(`{"guildId":%q,"channelId":%q,"messageId":%q}`, h.ID, h.General, quiet.Str("id"))

	h.ana.Call(201, "POST "+h.Room+"/messages", O{"content": "yes", "replyToId": question})
	account.Next("PING").Like(`{"type":"reply","preview":"yes","author":{"accountId":%q}}`, h.ana.ID)
	for _, text := range []string{"@ben", "@crew", "@here"} {
		id := h.ana.Say(h.Room, text).Str("id")
		account.Next("PING").Like(`{"type":"mention","messageId":%q,"guildId":%q}`, id, h.ID)
	}

	unread := h.Path + "/unread"
	h.ben.Get(unread).Like(`[{"channelId":%q,"lastReadId":null,"unread":5,"mentions":4}]`, h.General)
	h.ben.Call(200, "PUT "+h.Room+"/read", O{"messageId": quiet.Str("id")})
	h.ben.Get(unread).Like(`[{"lastReadId":%q,"unread":4}]`, quiet.Str("id"))
	h.ben.Call(200, "PUT "+h.Room+"/read", nil)
	h.ben.Call(200, "PUT "+h.Room+"/read", O{"messageId": question})
	h.ben.Get(unread).Like(`[{"unread":0,"mentions":0}]`)
}

func TestRepliesAndTheContentIntent(t *testing.T) {
	h := open(t)
	limited := h.bot.Identify(1 << 9)
	question := h.ben.Say(h.Room, "private thought").Str("id")
	limited.Next("MESSAGE_CREATE").Like(`{"content":""}`)
	h.ana.Call(201, "POST "+h.Room+"/messages", O{"content": "@tarot look", "replyToId": question}).
		Like(`{"replyToId":%q,"replyTo":{"content":"private thought"}}`, question)
	limited.Next("MESSAGE_CREATE").Like(`{"content":"<@%s> look","referenced_message":{"content":""},
		"mentions":[{"member":{"roles":[]}},{"id":%q}]}`, h.bot.ID, h.ben.ID)

	reference := O{"message_id": question}
	answer := h.post(O{"content": "mine", "message_reference": reference, "allowed_mentions": O{}}).Like(`{"type":19,
		"mentions":[],"message_reference":{"type":0,"message_id":%q},"referenced_message":{"id":%[1]q}}`, question)
	limited.Next("MESSAGE_CREATE").Like(`{"content":"mine"}`)

	h.ben.Call(200, "DELETE "+h.Room+"/messages/"+question, nil)
	h.bot.Discord.Get(h.messages + "/" + answer.Str("id")).Like(`{"referenced_message":null}`)
	h.invalid("message_reference", O{"content": "late", "message_reference": reference})
	h.ana.Refused(404, "message_not_found", "POST "+h.Room+"/messages", O{"content": "late", "replyToId": question})
	reference["fail_if_not_exists"] = false
	h.post(O{"content": "late", "message_reference": reference}).Like(`{"type":0}`)
}

func TestForwards(t *testing.T) {
	h := open(t)
	question := h.ben.Say(h.Room, "private thought").Str("id")
	other := h.newChannel(O{"name": "other"})
	forward := O{"message_reference": O{"type": 1, "channel_id": h.General, "message_id": question}}
	copied := h.bot.Discord.Call(200, "POST /channels/"+other+"/messages", forward).Like(`{"content":"","flags":16384,
		"message_reference":{"type":1},"message_snapshots":[{"message":{"content":"private thought"}}]}`)
	h.ana.Get(h.Path + "/channels/" + other + "/messages").Like(`[{"forwarded":true,"content":"private thought"}]`)
	h.ana.Call(201, "POST "+h.Room+"/messages", O{"forward": O{"channelId": other, "messageId": copied.Str("id")}})

	h.deny(h.General, h.bot, models.ViewChannel)
	h.bot.Discord.Refused(403, 50001, "POST /channels/"+other+"/messages", forward)
}

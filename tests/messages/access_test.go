package messages

import (
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

func TestPermissionsHoldAtBothDoors(t *testing.T) {
	h := open(t)
	id := h.ben.Say(h.Room, "mine").Str("id")
	send, one := "POST "+h.Room+"/messages", h.Room+"/messages/"+id
	for bit, body := range map[models.Permissions]any{
		models.SendMessages:    O{"content": "x"},
		models.SendTTSMessages: O{"content": "x", "tts": true},
		models.EmbedLinks:      O{"embeds": []O{{"title": "x"}}},
		models.SendPolls:       O{"poll": O{}},
		models.AttachFiles:     testkit.Form{Files: []testkit.File{{Name: "a", Data: []byte("a")}}},
	} {
		h.deny(h.General, h.ben, bit)
		h.ben.Refused(403, "missing_permission", send, body)
		h.ben.Discord.Refused(403, 50013, "POST "+h.messages, body)
	}
	h.deny(h.General, h.ben, models.ReadMessageHistory)
	h.ben.Discord.Get(h.messages).Like(`[]`)
	h.ben.Discord.Refused(403, 50001, "GET "+h.messages+"/"+id, nil)
	h.ben.Discord.Refused(403, 160002, "POST "+h.messages, O{"content": "x", "message_reference": O{"message_id": id}})

	h.deny(h.General, h.ben, models.ViewChannel)
	stranger := h.server.Person("cy")
	for _, route := range []string{
		send, "GET " + h.Room + "/messages", "GET " + one, "PATCH " + one, "DELETE " + one, "GET " + h.Room + "/pins",
		"PUT " + one + "/reactions/" + thumb, "GET " + one + "/reactions/" + thumb, "POST " + h.Room + "/typing",
		"PUT " + h.Room + "/read", "GET " + h.Room + "/messages/search",
	} {
		h.ben.Refused(403, "missing_permission", route, nil)
		stranger.Refused(403, "not_a_member", route, nil)
	}

	h.deny(h.General, h.ben, 0)
	h.ana.Discord.Call(200, "PATCH "+h.channel, O{"rate_limit_per_user": 600})
	body := O{"content": "one", "clientNonce": uuid.NewString()}
	h.ben.Refused(400, "invalid_request", send, O{})
	h.ben.Call(201, send, body).Like(`{"id":%q}`, h.ben.Call(201, send, body).Str("id"))
	h.ben.Refused(429, "rate_limited", send, O{"content": "two"})
	h.ben.Discord.Refused(429, 20016, "POST "+h.messages, O{"content": "two"}).At("retry_after")
	for range 2 {
		h.ana.Say(h.Room, "exempt")
		h.post(O{"content": "exempt"})
	}

	h.ana.Call(200, "PUT "+one+"/reactions/"+thumb, nil)
	timeout := O{"communication_disabled_until": time.Now().Add(time.Hour)}
	h.ana.Discord.Call(200, "PATCH "+h.Path+"/members/"+h.ben.ID, timeout)
	h.ben.Refused(403, "missing_permission", send, O{"content": "x"})
	h.ben.Refused(403, "missing_permission", "PATCH "+one, O{"content": "x"})
	h.ben.Discord.Refused(403, 50013, "PUT "+h.messages+"/"+id+"/reactions/"+thumb+"/@me", nil)

	category := h.newChannel(O{"name": "shelf", "type": 4})
	h.bot.Discord.Refused(400, 50008, "POST /channels/"+category+"/messages", O{"content": "x"})

	said := h.server.Admin().Discord.Call(200, "POST "+h.messages, O{"content": "from above"}).Str("id")
	h.ana.Discord.Get(h.Path+"/audit-logs?user_id="+h.server.Admin().ID).At("audit_log_entries").
		Like(`[{"changes":[{"key":"message_sent","new_value":%q}]}]`, said)
}

func TestAnEphemeralMessageReachesOneAccount(t *testing.T) {
	h := open(t)
	id := h.post(O{"content": "whisper"}).Str("id")
	h.server.SQL("UPDATE messages SET recipient_id = ?, flags = 64", h.ben.ID)
	one, native := h.Room+"/messages/"+id, h.ana.Listen(h.Path)

	h.ben.Get(h.Room + "/messages").Like(`[{"ephemeral":true}]`)
	h.ben.Get(h.Path + "/messages/search?q=whisper").Like(`{"total":1}`)
	for _, other := range []*testkit.Client{h.ana, h.bot} {
		other.Get(h.Room + "/messages").Like(`[]`)
		other.Discord.Get(h.messages + "?around=" + id).Like(`[]`)
		other.Get(h.Path + "/messages/search?q=whisper").Like(`{"total":0}`)
		other.Get(h.Path + "/unread").Like(`[{"unread":0,"lastMessageId":null}]`)
		for _, route := range []string{
			"GET " + one, "PATCH " + one, "DELETE " + one, "PUT " + one + "/reactions/" + thumb,
		} {
			other.Refused(404, "message_not_found", route, nil)
		}
	}
	h.ana.Refused(404, "message_not_found", "PUT "+h.Room+"/pins/"+id, nil)
	h.ben.Refused(404, "message_not_found", "POST "+h.Room+"/messages", O{"content": "x", "replyToId": id})
	h.ben.Refused(400, "invalid_request", "POST "+h.Room+"/messages", O{"forward": O{"messageId": id}})

	h.ben.Call(200, "PUT "+one+"/reactions/"+thumb, nil)
	h.ben.Call(200, "DELETE "+one, nil)
	h.ben.Call(200, "POST "+h.Room+"/typing", nil)
	native.Next("TYPING_START", "REACTION_ADD", "MESSAGE_DELETE")
}

func TestSearch(t *testing.T) {
	h := open(t)
	secret := h.newChannel(O{"name": "secret"})
	h.deny(secret, h.bot, models.ViewChannel)
	h.ana.Say(h.Path+"/channels/"+secret, "hidden apple")
	plain := h.ben.Say(h.Room, "Apple pie for @ana at https://example.com/pie").Str("id")
	rich := h.post(testkit.Form{
		Payload: O{"embeds": []O{{"title": "apple tart"}}, "message_reference": O{"message_id": plain}},
		Files:   []testkit.File{{Name: "Tart.PNG", Data: picture()}},
	}).Str("id")

	for query, want := range map[string][]string{
		"content=apple": {rich, plain}, "content=apple&sort_order=asc": {plain, rich}, "content=apple+pie": {plain},
		"content=apple&limit=1&offset=1": {plain}, "content=tart&sort_by=relevance": {rich}, "content=%27%3F": {},
		"author_id=" + h.ben.ID: {plain}, "author_type=bot": {rich}, "author_type=-bot": {plain},
		"mentions=" + h.ana.ID: {plain}, "has=image&has=embed": {rich}, "has=-file": {plain}, "has=link": {plain},
		"link_hostname=example.com": {plain}, "attachment_extension=png": {rich}, "attachment_filename=tart.png": {rich},
		"replied_to_user_id=" + h.ben.ID: {rich}, "min_id=" + plain: {rich}, "pinned=true": {},
		"channel_id=" + secret: {}, "mention_everyone=true": {}, "mentions_role_id=1": {}, "embed_type=gif": {},
	} {
		got := h.bot.Discord.Get(h.Path + "/messages/search?" + query).At("messages").Pluck("0.id")
		testkit.Equal(t, O{query: got}, O{query: want})
	}
	h.bot.Discord.Get(h.Path + "/messages/search?content=apple&limit=1").Like(`{"total_results":2}`)
	h.bot.Discord.Refused(400, 50035, "GET "+h.Path+"/messages/search?has=nothing", nil)
	h.ana.Get(h.Path + "/messages/search?q=apple").Like(`{"total":3}`)
	h.ben.Call(200, "PATCH "+h.Room+"/messages/"+plain, O{"content": "pear"})
	h.ana.Get(h.Room+"/messages/search?q=pear").Like(`{"messages":[{"id":%q}]}`, plain)
}

func TestMessagesInThreads(t *testing.T) {
	h := open(t)
	thread := "/channels/" + h.ana.Discord.Call(201, "POST "+h.channel+"/threads", O{"name": "aside", "type": 12}).
		Str("id")
	send, search := "POST "+thread+"/messages", h.Path+"/messages/search?content=plum"
	id := h.ana.Discord.Call(200, send, O{"content": "plum"}).Str("id")
	h.bot.Discord.Refused(403, 50001, send, O{"content": "x"})
	h.bot.Discord.Get(search).Like(`{"total_results":0}`)

	h.ana.Discord.Call(204, "PUT "+thread+"/thread-members/"+h.bot.ID, nil)
	h.bot.Discord.Get(search).Like(`{"total_results":1,"threads":[{"name":"aside"}]}`)
	h.deny(h.General, h.bot, models.SendMessagesInThreads)
	h.bot.Discord.Refused(403, 50013, send, O{"content": "x"})
	h.deny(h.General, h.bot, models.SendMessages)
	h.bot.Discord.Call(200, send, O{"content": "x"})

	h.ana.Discord.Call(200, "PATCH "+thread, O{"archived": true, "locked": true})
	h.bot.Discord.Refused(403, 160005, send, O{"content": "x"})
	h.ana.Discord.Refused(400, 50083, "PATCH "+thread+"/messages/"+id, O{"content": "x"})
}

func TestAnAgentsOwnMessagesAreNotPostedToIt(t *testing.T) {
	t.Parallel()
	receiver := testkit.NewReceiver(t)
	ana := testkit.Start(t, receiver.Allow).Person("ana")
	wanted := []string{"MESSAGE_CREATE", "MESSAGE_UPDATE"}
	bot := ana.Agent("Tarot", O{"callbackUrl": receiver.URL + "/hook", "events": wanted})
	room := ana.Guild("Hall", bot).Room

	bot.Call(200, "PATCH "+room+"/messages/"+bot.Say(room, "mine").Str("id"), O{"content": "still mine"})
	ana.Say(room, "hers")
	receiver.Next("/hook").Like(`{"t":"MESSAGE_CREATE","d":{"content":"hers"}}`)
	testkit.Equal(t, len(receiver.Posts("/hook")), 1)
}

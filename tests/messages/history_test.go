package messages

import (
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

func TestAMessageIsSentEditedAndDeleted(t *testing.T) {
	h := open(t)
	native, discord := h.ben.Listen(h.Path), h.bot.Identify(testkit.AllIntents)

	sent := h.ana.Say(h.Room, "  hello <b> ")
	id := sent.Str("id")
	sent.Like(`{"content":"  hello <b> ","replyToId":null,"editedAt":null,"clientNonce":null,"reactions":[]}`)
	testkit.Equal(t, len(sent.Value.(map[string]any)), 10)
	testkit.Equal(t, native.Next("MESSAGE_CREATE").String(), sent.String())
	discord.Next("MESSAGE_CREATE").Like(`{"id":%q,"guild_id":%q,"member":{"roles":[]},"type":0,"channel_type":0}`,
		id, h.ID)
	testkit.Equal(t, h.server.Count("SELECT count(*) FROM messages WHERE extra IS NULL AND tally IS NULL"), 1)

	one := h.Room + "/messages/" + id
	h.ben.Refused(403, "missing_permission", "PATCH "+one, O{"content": "mine"})
	h.bot.Discord.Refused(403, 50005, "PATCH "+h.messages+"/"+id, O{"content": "mine"})
	h.ana.Refused(400, "invalid_request", "PATCH "+one, O{})
	h.ana.Refused(400, "invalid_request", "PATCH "+one, O{"content": ""})
	edited := h.ana.Call(200, "PATCH "+one, O{"content": "better"})
	edited.Int("editedAt")
	testkit.Equal(t, h.ben.Get(one).String(), edited.String())
	native.Next("MESSAGE_UPDATE").Like(`{"content":"better"}`)
	discord.Next("MESSAGE_UPDATE").Like(`{"content":"better","member":{"roles":[]},"author":{"id":%q}}`, h.ana.ID)
	h.bot.Discord.Get(h.messages + "/" + id).Like(`{"content":"better"}`)

	h.ben.Refused(403, "missing_permission", "DELETE "+one, nil)
	h.ana.Call(200, "DELETE "+one, nil).Like(`{"ok":true}`)
	native.Next("MESSAGE_DELETE").Like(`{"id":%q,"channelId":%q}`, id, h.General)
	discord.Next("MESSAGE_DELETE").Like(`{"id":%q,"channel_id":%q,"guild_id":%q}`, id, h.General, h.ID)
	h.ana.Refused(404, "message_not_found", "DELETE "+one, nil)
	h.bot.Discord.Refused(404, 10008, "GET "+h.messages+"/"+id, nil)

	h.ana.Say(h.Room, strings.Repeat("é", 4000))
	h.ana.Refused(400, "invalid_request", "POST "+h.Room+"/messages", O{"content": strings.Repeat("é", 4001)})
	h.post(O{"content": strings.Repeat("é", 2000), "tts": true, "flags": 4096 | 64}).Like(`{"tts":true,"flags":4096}`)
	h.invalid("content", O{"content": strings.Repeat("é", 2001)})
	h.bot.Discord.Refused(400, 50006, "POST "+h.messages, O{"content": " \n", "embeds": nil})

	h.bot.Discord.Call(204, "POST "+h.channel+"/typing", nil)
	native.Next("TYPING_START").Like(`{"accountId":%q,"channelId":%q,"displayName":"Tarot"}`, h.bot.ID, h.General)
	discord.Next("TYPING_START").Like(`{"user_id":%q,"member":{"user":{"id":%[1]q}}}`, h.bot.ID).Int("timestamp")
}

func TestPagingAndBulkDeletion(t *testing.T) {
	h := open(t)
	var ids []string
	for i := range 7 {
		ids = append(ids, h.ben.Say(h.Room, strconv.Itoa(i)).Str("id"))
	}
	for query, want := range map[string]string{
		"": "6543210", "limit=2": "65", "limit=2&before=" + ids[3]: "21", "limit=2&after=" + ids[3]: "54",
		"limit=3&after=0": "210", "limit=3&around=" + ids[3]: "432", "limit=1&around=" + ids[3]: "3",
	} {
		testkit.Equal(t, strings.Join(h.bot.Discord.Get(h.messages+"?"+query).Pluck("content"), ""), want)
	}
	testkit.Equal(t, h.ana.Get(h.Room+"/messages?limit=2&before="+ids[3]).Pluck("content"), []string{"1", "2"})
	h.ana.Refused(400, "invalid_request", "GET "+h.Room+"/messages?limit=101", nil)

	native, discord := h.ben.Listen(h.Path), h.bot.Identify(testkit.AllIntents)
	bulk, old := "POST "+h.messages+"/bulk-delete", models.FirstIDAt(time.Now().AddDate(0, 0, -15))
	h.bot.Discord.Refused(403, 50013, bulk, O{"messages": ids[:2]})
	h.ana.Discord.Refused(400, 50016, bulk, O{"messages": ids[:1]})
	h.ana.Discord.Refused(400, 50034, bulk, O{"messages": []any{ids[0], old}})
	h.ana.Discord.Refused(400, 50035, bulk, O{"messages": []any{ids[0], ids[0]}})
	h.ana.Discord.Call(204, bulk, O{"messages": ids[:2]})
	discord.Next("MESSAGE_DELETE_BULK").Like(`{"ids":[%q,%q]}`, ids[0], ids[1])
	native.Next("MESSAGE_DELETE").Like(`{"id":%q}`, ids[0])
	native.Next("MESSAGE_DELETE").Like(`{"id":%q}`, ids[1])
	h.ana.Call(200, "POST "+h.Room+"/messages/bulk-delete", O{"messageIds": ids[2:4]})
	h.ana.Discord.Call(204, "DELETE "+h.messages+"/"+ids[4], nil, "X-Audit-Log-Reason", "spam")
	h.ben.Discord.Call(204, "DELETE "+h.messages+"/"+ids[5], nil)
	testkit.Equal(t, h.ana.Get(h.Room+"/messages").Pluck("content"), []string{"6"})
	h.ana.Discord.Get(h.Path+"/audit-logs?action_type=72").At("audit_log_entries").
		Like(`[{"target_id":%q,"reason":"spam","options":{"count":"1"}}]`, h.ben.ID)

	h.ana.Discord.Call(204, "PUT "+h.Path+"/bans/"+h.ben.ID, O{"delete_message_seconds": 3600})
	h.ana.Get(h.Room + "/messages").Like(`[]`)
}

func TestNonces(t *testing.T) {
	h := open(t)
	nonce := uuid.NewString()
	replies := make([]*testkit.Reply, 12)
	var sends sync.WaitGroup
	for i := range replies {
		sends.Go(func() {
			replies[i], _ = h.ben.Try("POST "+h.Room+"/messages", O{"content": "once", "clientNonce": nonce})
		})
	}
	sends.Wait()
	stored := h.ben.Get(h.Room+"/messages").Like(`[{"clientNonce":%q}]`, nonce)
	for _, reply := range replies {
		testkit.Equal(t, reply.Want(201).String(), stored.Str("0"))
	}
	h.ana.Call(201, "POST "+h.Room+"/messages", O{"content": "hers", "clientNonce": nonce}).Like(`{"content":"hers"}`)
	h.ana.Refused(400, "invalid_request", "POST "+h.Room+"/messages", O{"content": "x", "clientNonce": "x"})

	discord := h.bot.Identify(testkit.AllIntents)
	loose := h.post(O{"content": "a", "nonce": 7}).Like(`{"nonce":7}`)
	discord.Next("MESSAGE_CREATE").Like(`{"nonce":7}`)
	if h.post(O{"content": "a", "nonce": 7}).Str("id") == loose.Str("id") {
		t.Error("a nonce that is not enforced was")
	}
	enforced := O{"content": "b", "nonce": "18446744073709551615", "enforce_nonce": true}
	first := h.post(enforced).Str("id")
	h.post(enforced).Like(`{"id":%q,"nonce":"18446744073709551615"}`, first)
	h.ana.Get(h.Room + "/messages/" + first).Like(`{"clientNonce":null}`)
	h.server.SQL("UPDATE messages SET id = ? WHERE id = ?", models.FirstIDAt(time.Now().Add(-time.Hour)), first)
	h.post(enforced)
	testkit.Equal(t, h.server.Count("SELECT count(*) FROM messages WHERE content = 'b'"), 2)
	h.invalid("nonce", O{"content": "c", "nonce": strings.Repeat("n", 26)})
}

func TestConversations(t *testing.T) {
	h := open(t)
	id := dm(h.ben, h.bot)
	room := "/dms/" + id
	native, account, discord := h.bot.Listen(room), h.bot.Listen("/users/@me"), h.bot.Identify(1<<12|1<<13)

	face := h.ben.Call(201, "POST /identities", O{"displayName": "Fox", "proxyTags": []O{{"prefix": "f:"}}})
	sent := h.ben.Say(room, "f:hello").Like(`{"dmId":%q,"content":"hello","author":{"displayName":"Fox"}}`, id)
	h.bot.Refused(403, "identity_not_owned", "POST "+room+"/messages", O{"content": "x", "identityId": face.Str("id")})
	native.Next("DM_MESSAGE_CREATE").Like(`{"id":%q}`, sent.Str("id"))
	account.Next("PING").Like(`{"type":"dm","dmId":%q,"preview":"hello"}`, id)
	discord.Next("MESSAGE_CREATE").Like(`{"content":"hello","channel_id":%q,"channel_type":1}`, id)
	h.bot.Get("/dms/unread").Like(`[{"dmId":%q,"unread":1,"mentions":1}]`, id)

	one := room + "/messages/" + sent.Str("id")
	h.ana.Refused(403, "not_a_participant", "GET "+one, nil)
	h.bot.Refused(403, "missing_permission", "DELETE "+one, nil)
	h.bot.Discord.Refused(403, 50003, "POST /channels/"+id+"/messages/bulk-delete", O{"messages": []int{1, 2}})
	h.ben.Call(200, "PUT "+one+"/reactions/"+thumb, nil)
	native.Next("DM_REACTION_ADD").Like(`{"dmId":%q,"emoji":"👍","accountId":%q}`, id, h.ben.ID)
	discord.Next("MESSAGE_REACTION_ADD").Like(`{"user_id":%q}`, h.ben.ID)
	h.ben.Call(200, "DELETE "+one+"/reactions/"+thumb, nil)
	native.Next("DM_REACTION_REMOVE")
	h.ben.Call(200, "POST "+room+"/typing", nil)
	native.Next("TYPING_START").Like(`{"dmId":%q}`, id)
	h.ben.Call(200, "PUT "+one, O{"content": "again"})
	native.Next("DM_MESSAGE_UPDATE").Like(`{"content":"again","author":{"displayName":"Fox"}}`)
	h.bot.Get(room + "/messages/search?q=again").Like(`{"total":1}`)
	h.ben.Call(200, "DELETE "+one, nil)
	native.Next("DM_MESSAGE_DELETE").Like(`{"id":%q,"dmId":%q}`, sent.Str("id"), id)
}

package messages

import (
	"net/url"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

func TestReactions(t *testing.T) {
	h := open(t)
	emote, id := h.newEmote("wave"), h.ana.Say(h.Room, "react").Str("id")
	native, discord := h.ben.Listen(h.Path), h.bot.Identify(testkit.AllIntents)
	ours, theirs := h.Room+"/messages/"+id+"/reactions", h.messages+"/"+id+"/reactions"

	h.ben.Call(200, "PUT "+ours+"/"+thumb, nil)
	h.ben.Call(200, "PUT "+ours+"/"+thumb, nil)
	h.bot.Discord.Call(204, "PUT "+theirs+"/wave%3A"+emote+"/@me", nil)
	h.ben.Call(200, "PUT "+ours+"/:wave:", nil)
	native.Next("REACTION_ADD").Like(`{"messageId":%q,"channelId":%q,"emoji":"👍","accountId":%q}`, id, h.General,
		h.ben.ID)
	native.Next("REACTION_ADD").Like(`{"emoji":":wave:","accountId":%q}`, h.bot.ID)
	discord.Next("MESSAGE_REACTION_ADD").Like(`{"emoji":{"id":null,"name":"👍"},"type":0,"message_author_id":%q,
		"member":{"user":{"id":%q}}}`, h.ana.ID, h.ben.ID)
	h.bot.Get(h.Room + "/messages").
		Like(`[{"reactions":[{"emoji":"👍","count":1,"mine":false},{"emoji":":wave:","count":2,"mine":true}]}]`)
	h.bot.Discord.Get(h.messages).Like(`[{"reactions":[{"me":false},{"me":true,"emoji":{"id":%q}}]}]`, emote)
	testkit.Equal(t, h.ana.Get(ours+"/:wave:").Pluck("handle"), []string{"ben", "tarot"})
	testkit.Equal(t, h.bot.Discord.Get(theirs+"/wave:"+emote+"?after="+h.ben.ID).Pluck("id"), []string{h.bot.ID})

	for _, unknown := range []string{"word", "far:123", url.PathEscape("👍👍")} {
		h.bot.Discord.Refused(400, 10014, "PUT "+theirs+"/"+unknown+"/@me", nil)
	}
	h.deny(h.General, h.bot, models.AddReactions)
	h.bot.Discord.Refused(403, 50013, "PUT "+theirs+"/"+url.PathEscape("❤️")+"/@me", nil)
	h.bot.Refused(403, "missing_permission", "PUT "+ours+"/"+thumb, nil)
	h.bot.Discord.Call(204, "PUT "+theirs+"/"+thumb+"/@me", nil)

	h.bot.Discord.Call(204, "DELETE "+theirs+"/"+thumb+"/@me", nil)
	discord.Next("MESSAGE_REACTION_REMOVE").Like(`{"user_id":%q}`, h.bot.ID)
	native.Next("REACTION_REMOVE").Like(`{"accountId":%q}`, h.bot.ID)
	h.bot.Discord.Refused(403, 50013, "DELETE "+theirs+"/"+thumb+"/"+h.ben.ID, nil)
	h.ana.Discord.Call(204, "DELETE "+theirs+"/"+thumb+"/"+h.ben.ID, nil)
	native.Next("REACTION_REMOVE").Like(`{"accountId":%q}`, h.ben.ID)
	h.ana.Discord.Call(204, "DELETE "+theirs+"/wave:"+emote, nil)
	discord.Next("MESSAGE_REACTION_REMOVE_EMOJI").Like(`{"emoji":{"id":%q}}`, emote)
	native.Next("REACTION_REMOVE").Like(`{"emoji":":wave:"}`)

	for i := range rune(20) {
		h.ben.Call(200, "PUT "+ours+"/"+url.PathEscape(string('😀'+i)), nil)
	}
	h.ben.Discord.Refused(400, 30010, "PUT "+theirs+"/"+thumb+"/@me", nil)
	h.ben.Refused(403, "missing_permission", "DELETE "+ours, nil)
	h.ana.Discord.Call(204, "DELETE "+theirs, nil)
	discord.Next("MESSAGE_REACTION_REMOVE_ALL").Like(`{"message_id":%q}`, id)
	h.ben.Get(h.Room + "/messages").Like(`[{"reactions":[]}]`)
}

func TestPins(t *testing.T) {
	h := open(t)
	first, second := h.ben.Say(h.Room, "first").Str("id"), h.ben.Say(h.Room, "second").Str("id")
	native, discord := h.ben.Listen(h.Path), h.bot.Identify(testkit.AllIntents)
	h.bot.Discord.Refused(403, 50013, "PUT "+h.channel+"/pins/"+first, nil)
	h.ana.Discord.Call(204, "PUT "+h.channel+"/pins/"+second, nil)
	h.ana.Discord.Call(204, "PUT "+h.messages+"/pins/"+first, nil)
	h.ana.Call(200, "PUT "+h.Room+"/pins/"+first, nil)

	native.Next("MESSAGE_UPDATE").Like(`{"id":%q,"pinned":true,"editedAt":null}`, second)
	native.Next("MESSAGE_CREATE").Like(`{"system":"pin","reference":{"messageId":%q}}`, second)
	discord.Next("CHANNEL_PINS_UPDATE").Like(`{"channel_id":%q}`, h.General)
	notice := discord.Next("MESSAGE_CREATE").Like(`{"type":6,"message_reference":{"message_id":%q}}`, second).Str("id")
	h.ana.Discord.Refused(403, 50021, "PUT "+h.channel+"/pins/"+notice, nil)
	h.ana.Discord.Refused(403, 50021, "PATCH "+h.messages+"/"+notice, O{"content": "x"})

	testkit.Equal(t, h.ben.Get(h.Room+"/pins").Pluck("id"), []string{first, second})
	testkit.Equal(t, h.bot.Discord.Get(h.channel+"/pins").Pluck("id"), []string{first, second})
	page := h.bot.Discord.Get(h.messages+"/pins?limit=1").Like(`{"has_more":true,"items":[{"message":{"id":%q}}]}`, first)
	h.bot.Discord.Get(h.messages+"/pins?before="+url.QueryEscape(page.Str("items.0.pinned_at"))).
		Like(`{"has_more":false,"items":[{"message":{"id":%q}}]}`, second)

	h.ana.Discord.Call(204, "DELETE "+h.channel+"/pins/"+first, nil)
	h.ana.Discord.Call(204, "DELETE "+h.messages+"/pins/"+second, nil)
	h.ben.Get(h.Room + "/pins").Like(`[]`)
	h.ana.Discord.Get(h.Path + "/audit-logs?limit=4").At("audit_log_entries").
		Like(`[{"action_type":75},{"action_type":75},{"action_type":74},{"action_type":74}]`)

	h.server.SQL(`INSERT INTO messages
		SELECT (jsonb_populate_record(m, jsonb_build_object('id', n, 'pinned_at', now()))).*
		FROM messages m, generate_series(1, 250) n WHERE m.id = ?`, first)
	h.ana.Discord.Refused(400, 30003, "PUT "+h.channel+"/pins/"+first, nil)
}

func TestPolls(t *testing.T) {
	h := open(t)
	native, discord := h.ana.Listen(h.Path), h.bot.Identify(testkit.AllIntents)
	answers := []O{{"poll_media": O{"text": "Tea", "emoji": O{"name": "🍵"}}}, {"poll_media": O{"text": "Coffee"}}}
	h.invalid("poll.duration", O{"poll": O{"question": O{"text": "?"}, "answers": answers, "duration": 769}})
	id := h.post(O{"poll": O{"question": O{"text": "Drink?"}, "answers": answers}}).
		Like(`{"poll":{"answers":[{"answer_id":1},{"answer_id":2}],"results":{"answer_counts":[]}}}`).Str("id")
	ours, theirs := h.Room+"/messages/"+id+"/poll", h.channel+"/polls/"+id
	vote := "PUT " + ours + "/votes"

	h.ben.Refused(400, "invalid_request", vote, O{"answerIds": []int{1, 2}})
	h.ben.Refused(400, "invalid_request", vote, O{"answerIds": []int{3}})
	h.ben.Call(200, vote, O{"answerIds": []int{2}})
	h.ben.Call(200, vote, O{"answerIds": []int{1}}).Like(`{"poll":{"answers":[{"count":1,"mine":true},{"count":0}]}}`)
	discord.Next("MESSAGE_POLL_VOTE_REMOVE").Like(`{"answer_id":2,"user_id":%q}`, h.ben.ID)
	discord.Next("MESSAGE_POLL_VOTE_ADD").Like(`{"answer_id":1,"message_id":%q}`, id)
	native.Next("POLL_VOTE_ADD").Like(`{"answerId":2}`)
	native.Next("POLL_VOTE_REMOVE").Like(`{"answerId":2}`)
	h.bot.Discord.Get(theirs+"/answers/1").Like(`{"users":[{"id":%q}]}`, h.ben.ID)
	h.ana.Get(ours + "/answers/1").Like(`[{"handle":"ben"}]`)

	h.bot.Discord.Refused(400, 520003, "PATCH "+h.messages+"/"+id, O{"content": "x"})
	h.ana.Refused(403, "missing_permission", "POST "+ours+"/expire", nil)
	h.bot.Discord.Call(200, "POST "+theirs+"/expire", nil).
		Like(`{"poll":{"results":{"is_finalized":true,"answer_counts":[{"id":1,"count":1,"me_voted":false}]}}}`)
	result := discord.Next("MESSAGE_CREATE").Like(`{"type":46,"embeds":[{"type":"poll_result"}]}`)
	testkit.Equal(t, result.At("embeds.0.fields").Pluck("value"), []string{"Drink?", "1", "1", "1", "Tea", "🍵"})
	h.ben.Refused(400, "poll_expired", vote, O{"answerIds": []int{}})
	h.bot.Discord.Refused(400, 520006, "GET "+h.channel+"/polls/"+result.Str("id")+"/answers/1", nil)

	timed := h.ben.Call(201, "POST "+h.Room+"/messages",
		O{"poll": O{"question": "Now?", "answers": []O{{"text": "Yes"}}}})
	h.server.SQL("UPDATE open_polls SET expires_at = now()")
	discord.Next("MESSAGE_UPDATE").Like(`{"id":%q,"poll":{"results":{"is_finalized":true}}}`, timed.Str("id"))
	discord.Next("MESSAGE_CREATE").Like(`{"type":46}`)
}

package channels

import (
	"net/url"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestAThreadFromAMessage(t *testing.T) {
	h := newHall(t)
	native, discord, bot := h.bo.Listen(h.Path), h.bot.Identify(testkit.AllIntents), h.bot.Discord
	id := h.ana.Say(h.Room, "ping").Str("id")
	source, thread := "/channels/"+h.General+"/messages/"+id, "/channels/"+id
	bot.Call(201, "POST "+source+"/threads", O{"name": "Pong", "auto_archive_duration": 60, "invitable": false}).
		Like(`{"id":%q,"type":11,"owner_id":%q,"member_count":1,"message_count":0}`, id, h.bot.ID)
	discord.Next("THREAD_CREATE").Like(`{"newly_created":true,"member":{"user_id":%q}}`, h.bot.ID)
	discord.Next("MESSAGE_UPDATE").Like(`{"thread":{"id":%q}}`, id)
	native.Next("THREAD_CREATE").Like(`{"id":%q,"type":"thread","parentId":%q}`, id, h.General)
	bot.Refused(400, 160004, "POST "+source+"/threads", O{"name": "again"})
	bot.Refused(400, 50024, "POST "+thread+"/threads", O{"name": "nested"})

	said := h.ana.Say(h.room(id), "hello @bo").Str("id")
	discord.Next("THREAD_MEMBERS_UPDATE").Like(`{"member_count":3,"added_members":[{},{}]}`)
	h.bo.Say(h.room(id), "hi")
	h.ana.Call(200, "DELETE "+h.room(id)+"/messages/"+said, nil)
	bot.Get(thread).Like(`{"message_count":1,"total_message_sent":2,"member_count":3}`)
	bot.Get(thread + "/messages").Like(`[{"content":"hi"},{"type":21,"referenced_message":{"content":"ping"}}]`)
	bot.Get(thread+"/thread-members?with_member=true&limit=1").Like(`[{"member":{"user":{"id":%q}}}]`, h.ana.ID)
	bot.Get(h.Path+"/threads/active").Like(`{"threads":[{"id":%q}],"members":[{"user_id":%q}]}`, id, h.bot.ID)

	h.bo.Refused(403, "missing_permission", "PATCH "+h.room(id), O{"name": "mine"})
	bot.Call(200, "PATCH "+thread, O{"archived": true})
	native.Next("THREAD_UPDATE").Like(`{"thread":{"archived":true}}`)
	bot.Refused(400, 50083, "PATCH "+thread, O{"name": "late"})
	bot.Refused(400, 50083, "DELETE "+thread+"/thread-members/@me", nil)
	archive := "/channels/" + h.General + "/threads/archived/public"
	at := bot.Get(archive).Like(`{"threads":[{"id":%q}],"has_more":false}`, id).
		Str("threads.0.thread_metadata.archive_timestamp")
	bot.Get(archive + "?before=" + url.QueryEscape(at)).Like(`{"threads":[]}`)
	h.bo.Say(h.room(id), "wake up")
	native.Next("THREAD_UPDATE").Like(`{"thread":{"archived":false}}`)
	discord.Next("THREAD_MEMBER_UPDATE").Like(`{"id":%q,"user_id":%q}`, id, h.bot.ID)

	bot.Call(200, "PATCH "+thread, O{"archived": true, "locked": true})
	h.bo.Refused(403, "thread_locked", "POST "+h.room(id)+"/messages", O{"content": "?"})
	h.bo.Refused(403, "thread_locked", "PATCH "+h.room(id), O{"archived": false})
	h.ana.Call(200, "PATCH "+h.room(id), O{"archived": false, "locked": false, "name": "Done"})
	bot.Get(thread + "/messages?limit=1").Like(`[{"type":4,"content":"Done"}]`)

	h.ana.Discord.Call(204, "DELETE "+h.Path+"/members/"+h.bo.ID, nil)
	discord.Next("THREAD_MEMBERS_UPDATE").Like(`{"member_count":2,"removed_member_ids":[%q]}`, h.bo.ID)
	bot.Refused(403, 50013, "DELETE "+thread, nil)
	h.ana.Discord.Call(200, "DELETE "+thread, nil)
	discord.Next("THREAD_DELETE").Like(`{"id":%q,"parent_id":%q,"type":11}`, id, h.General)
	bot.Get(source).Like(`{"flags":0}`)
	testkit.Equal(t, []int{h.audited(110, id), h.audited(111, id), h.audited(112, id)}, []int{1, 3, 1})
}

func TestPrivateThreads(t *testing.T) {
	h := newHall(t)
	native, bot, parent := h.bo.Listen(h.Path), h.bot.Discord, "/channels/"+h.General
	id := bot.Call(201, "POST "+parent+"/threads", O{"name": "Quiet", "invitable": false}).Like(`{"type":12}`).Str("id")
	members := "/channels/" + id + "/thread-members/"
	h.ana.Say(h.Room, "marker")
	native.Next("MESSAGE_CREATE", "THREAD_CREATE", "THREAD_MEMBERS_UPDATE").Like(`{"content":"marker"}`)
	h.bo.Refused(403, "missing_permission", "PUT "+h.room(id)+"/members/@me", nil)
	h.bo.Get(h.Room + "/threads").Like(`[]`)

	bot.Call(204, "PUT "+members+h.bo.ID, nil)
	native.Next("THREAD_CREATE").Like(`{"id":%q,"type":"private_thread"}`, id)
	native.Next("THREAD_MEMBERS_UPDATE").Like(`{"addedIds":[%q]}`, h.bo.ID)
	bot.Get(members+h.bo.ID).Like(`{"id":%q,"user_id":%q}`, id, h.bo.ID)
	cy := h.server.Person("cy")
	h.Add(cy)
	h.bo.Refused(403, "missing_permission", "PUT "+h.room(id)+"/members/"+cy.ID, nil)
	h.bo.Say(h.room(id), "psst @cy")
	bot.Refused(404, 10007, "GET "+members+cy.ID, nil)
	h.ana.Discord.Call(204, "PUT "+members+"@me", nil)
	h.ana.Discord.Get(members + "@me")
	h.ana.Discord.Call(204, "DELETE "+members+"@me", nil)
	bot.Call(204, "DELETE "+members+h.bo.ID, nil)
	h.bo.Discord.Refused(403, 50001, "GET /channels/"+id, nil)
	h.ana.Get(h.room(id)+"/members").Like(`[{"accountId":%q}]`, h.bot.ID)

	bot.Call(200, "PATCH /channels/"+id, O{"archived": true})
	bot.Refused(403, 50013, "GET "+parent+"/threads/archived/private", nil)
	h.ana.Discord.Get(parent+"/threads/archived/private").Like(`{"threads":[{"id":%q}],"members":[]}`, id)
	bot.Get(parent+"/users/@me/threads/archived/private").Like(`{"threads":[{"id":%q}]}`, id)
	h.ana.Discord.Get(parent + "/threads/archived/public").Like(`{"threads":[]}`)
}

func TestForumPosts(t *testing.T) {
	h := newHall(t)
	forum := h.channel(O{
		"name": "help", "type": 15, "flags": 16, "available_tags": []O{{"name": "bug"}, {"name": "fixed", "moderated": true}},
	})
	bug, fixed, bot := forum.Str("available_tags.0.id"), forum.Str("available_tags.1.id"), h.bot.Discord
	threads := "/channels/" + forum.Str("id") + "/threads"
	post := func(tags ...string) O {
		return O{"name": "It broke", "applied_tags": tags, "message": O{"content": "see log"}}
	}
	bot.Refused(400, 40067, "POST "+threads, post())
	bot.Refused(404, 10087, "POST "+threads, post("5"))
	bot.Refused(403, 50013, "POST "+threads, post(fixed))
	bot.Refused(400, 50035, "POST "+threads, O{"name": "no message"})
	h.ana.Discord.Refused(400, 40061, "PATCH /channels/"+forum.Str("id"),
		O{"available_tags": []O{{"name": "a"}, {"name": "a"}}})

	made := bot.Call(201, "POST "+threads,
		testkit.Form{Payload: post(bug), Files: []testkit.File{{Name: "log.txt", Data: []byte("x")}}})
	id := made.Str("id")
	made.Like(`{"applied_tags":[%q],"message_count":0,"message":{"id":%q,"attachments":[{"filename":"log.txt"}]}}`, bug, id)
	other := h.ana.Call(201, "POST "+h.Path+threads, O{"name": "Solved", "tagIds": []string{bug, fixed}, "message": O{"content": "ok"}}).
		Str("id")
	bot.Get(threads+"/search?name=BROKE").Like(`{"total_results":1,"threads":[{"id":%q}]}`, id)
	bot.Get(threads+"/search?tag_setting=match_all&tag="+bug+"&tag="+fixed).Like(`{"threads":[{"id":%q}]}`, other)
	bot.Get(threads+"/search?limit=1&tag="+bug).Like(`{"total_results":2,"has_more":true,"threads":[{"id":%q}]}`, other)

	h.ana.Discord.Call(200, "PATCH /channels/"+id, O{"flags": 2}).Like(`{"flags":2}`)
	h.ana.Refused(400, "too_many_pinned_threads", "PATCH "+h.room(other), O{"pinned": true})
	native := h.bo.Listen(h.Path)
	h.ana.Call(200, "DELETE "+h.room(other), nil)
	native.Next("THREAD_DELETE").Like(`{"id":%q}`, other)
	h.ana.Call(200, "DELETE "+h.room(forum.Str("id")), nil)
	bot.Refused(404, 10003, "GET /channels/"+id, nil)
}

func TestIdleThreadsAreArchived(t *testing.T) {
	h := newHall(t)
	start := func() string {
		return h.bo.Call(201, "POST "+h.Room+"/threads", O{"name": "t", "autoArchiveMinutes": 60}).Str("id")
	}
	busy, idle := start(), start()
	h.bo.Say(h.room(busy), "still here")
	native := h.bo.Listen(h.Path)
	h.server.SQL("UPDATE channels SET archive_changed_at = now() - interval '61 minutes' WHERE type = 11")
	native.Next("THREAD_UPDATE").Like(`{"id":%q,"thread":{"archived":true}}`, idle)
	h.bo.Get(h.Path+"/threads").Like(`[{"id":%q}]`, busy)
}

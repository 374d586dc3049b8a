package channels

import (
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestChannelsThroughBothDoors(t *testing.T) {
	h := newHall(t)
	native, discord, ana := h.bo.Listen(h.Path), h.bot.Identify(testkit.AllIntents), h.ana.Discord
	create := "POST " + h.Path + "/channels"

	id := h.ana.Call(201, create, O{"name": "Tavern Talk"}).Like(`{"name":"Tavern Talk","type":"text"}`).Str("id")
	native.Next("CHANNEL_CREATE").Like(`{"id":%q,"guildId":%q}`, id, h.ID)
	discord.Next("CHANNEL_CREATE").Like(`{"id":%q,"type":0,"permission_overwrites":[]}`, id)
	h.ana.Call(200, "PATCH "+h.room(id), O{"topic": "ale", "slowMode": 5})
	native.Next("CHANNEL_UPDATE").Like(`{"topic":"ale","slowMode":5}`)
	discord.Next("CHANNEL_UPDATE").Like(`{"topic":"ale","rate_limit_per_user":5}`)
	ana.Call(200, "PATCH /channels/"+id, O{"name": "Town Crier", "type": 5, "topic": nil}).
		Like(`{"name":"town-crier","type":5,"topic":null,"rate_limit_per_user":5}`)

	said := h.ana.Say(h.room(id), "hear ye").Str("id")
	ana.Call(204, "PUT /channels/"+id+"/messages/pins/"+said, nil)
	last := ana.Get("/channels/" + id + "/messages").Str("0.id")
	if got := ana.Get("/channels/"+id).Like(`{"last_message_id":%q}`, last); !got.Has("last_pin_timestamp") {
		t.Errorf("no pin time in %s", got)
	}

	voice := h.ana.Call(201, create, O{"name": "Lounge", "type": 2}).Like(`{"type":"voice","bitrate":64000}`).Str("id")
	ana.Call(200, "PATCH /channels/"+voice, O{"user_limit": 4}).Like(`{"user_limit":4,"bitrate":64000}`)
	h.ana.Call(201, create, O{"name": "art", "type": "media"}).Like(`{"type":"media","tags":[]}`)
	for _, bad := range []O{
		{},
		{"name": " "},
		{"name": "a", "type": 1},
		{"name": "a", "parent_id": id},
		{"name": "a", "position": -1},
		{"name": "a", "rate_limit_per_user": 21601},
		{"name": "a", "type": 13, "bitrate": 96000},
	} {
		ana.Refused(400, 50035, create, bad)
	}
	h.ana.Refused(400, "invalid_request", create, O{"name": "a", "type": "cellar"})
	ana.Refused(400, 50035, "PATCH /channels/"+id, O{"type": 2})
	h.bo.Refused(403, "missing_permission", create, O{"name": "mine"})
	h.bot.Discord.Refused(403, 50013, "DELETE /channels/"+id, nil)
	h.server.Person("cy").Refused(403, "not_a_member", "GET "+h.Path+"/channels", nil)

	ana.Call(200, "DELETE /channels/"+id, nil).Like(`{"id":%q}`, id)
	native.Next("CHANNEL_DELETE").Like(`{"id":%q,"guildId":%q}`, id, h.ID)
	discord.Next("CHANNEL_DELETE").Like(`{"id":%q}`, id)
	h.ana.Refused(404, "channel_not_found", "GET "+h.room(id), nil)
	testkit.Equal(t, []int{h.audited(10, id), h.audited(11, id), h.audited(12, id)}, []int{1, 2, 1})

	h.server.SQL("INSERT INTO channels (id, guild_id, type, name) SELECT n, ?, 0, 'x' FROM generate_series(1, 497) n", h.ID)
	ana.Refused(400, 30013, create, O{"name": "one-more"})
}

func TestCategoriesSyncAndLeaveTheirChildren(t *testing.T) {
	h := newHall(t)
	ana, move := h.ana.Discord, "PATCH "+h.Path+"/channels"
	category := h.channel(O{"name": "Staff", "type": 4, "permission_overwrites": []O{{"id": h.ID, "deny": "2048"}}}).
		Str("id")
	child := h.channel(O{"name": "a", "parent_id": category}).Like(`{"permission_overwrites":[{"deny":"2048"}]}`).Str("id")
	ana.Call(204, move, []O{{"id": h.General, "parent_id": category, "position": 9}})
	ana.Call(204, "PUT /channels/"+category+"/permissions/"+h.ID, O{"type": 0, "deny": "64"})
	ana.Get("/channels/" + child).Like(`{"permission_overwrites":[{"deny":"64"}]}`)
	ana.Get("/channels/" + h.General).Like(`{"position":9,"permission_overwrites":[]}`)

	ana.Refused(404, 10003, move, []O{{"id": child, "position": 50}, {"id": "5", "position": 1}})
	h.ana.Call(200, move, []O{{"id": h.General, "syncPermissions": true}})
	h.ana.Call(200, "DELETE "+h.room(category), nil)
	ana.Get(h.Path+"/channels").Like(`[{"id":%q,"parent_id":null},{"permission_overwrites":[{"deny":"64"}]}]`, child)
}

func TestOverwritesGrantNoMoreThanIsHeld(t *testing.T) {
	h := newHall(t)
	role, at := h.grant(h.bo, manageRoles|manageRooms), h.Room+"/overwrites/"
	h.bo.Refused(403, "missing_permission", "PUT "+at+h.bo.ID, O{"allow": moderate})
	h.bo.Discord.Refused(403, 50013, "POST "+h.Path+"/channels",
		O{"name": "a", "permission_overwrites": []O{{"id": h.bo.ID, "type": 1, "allow": "8192"}}})
	h.bot.Refused(403, "missing_permission", "PUT "+at+h.bot.ID, O{"allow": send})

	h.bo.Call(200, "PUT "+at+h.ID, O{"deny": send}).Like(`{"overwrites":[{"type":"role","deny":"2"}]}`)
	h.bot.Refused(403, "missing_permission", "POST "+h.Room+"/messages", O{"content": "hi"})
	h.bo.Call(200, "DELETE "+at+h.ID, nil)
	h.bo.Refused(404, "overwrite_not_found", "DELETE "+at+h.ID, nil)

	h.ana.Call(200, "PATCH "+h.Room+"/permissions/"+role, O{"deny": send})
	h.bo.Refused(403, "missing_permission", "DELETE "+at+role, nil)
	h.bo.Refused(403, "missing_permission", "PUT "+at+h.bo.ID, O{"allow": send})
	h.bo.Discord.Refused(403, 50013, "PATCH /channels/"+h.General, O{"permission_overwrites": []O{}})
	h.ana.Discord.Call(204, "DELETE /channels/"+h.General+"/permissions/"+role, nil)

	h.ana.Discord.Call(204, "PUT /channels/"+h.General+"/permissions/"+h.bot.ID, O{"type": 1, "deny": "4096"})
	h.ana.Call(200, "PUT "+at+h.bot.ID, O{"allow": send})
	h.ana.Discord.Get("/channels/" + h.General).Like(`{"permission_overwrites":[{"type":1,"deny":"4096"}]}`)
	h.ana.Refused(404, "member_not_found", "PUT "+at+"5", O{"allow": send})
	testkit.Equal(t, []int{h.audited(13, h.General), h.audited(14, h.General), h.audited(15, h.General)}, []int{3, 1, 2})
}

func TestSocketsFollowWhoCanSeeAChannel(t *testing.T) {
	h := newHall(t)
	native, discord, owner := h.bot.Listen(h.Path), h.bot.Identify(testkit.AllIntents), h.ana.Listen(h.Path)
	id := h.ana.Call(201, "POST "+h.Path+"/channels", O{"name": "secret", "overwrites": []O{{"id": h.ID, "deny": see}}}).
		Str("id")
	thread := h.ana.Call(201, "POST "+h.room(id)+"/threads", O{"name": "plans"}).Str("id")
	h.ana.Say(h.Room, "marker")
	discord.Next("MESSAGE_CREATE", "CHANNEL_CREATE", "THREAD_CREATE").Like(`{"content":"marker"}`)
	native.Next("MESSAGE_CREATE", "CHANNEL_CREATE", "THREAD_CREATE").Like(`{"content":"marker"}`)
	h.bot.Get(h.Path+"/channels").Like(`[{"id":%q}]`, h.General)
	h.bot.Get(h.Path + "/threads").Like(`[]`)
	h.bot.Discord.Refused(403, 50001, "GET /channels/"+id, nil)
	both := func(name, opposite string) {
		t.Helper()
		native.Next(name, opposite).Like(`{"id":%q}`, id)
		discord.Next(name, opposite).Like(`{"id":%q}`, id)
	}
	const shown, hidden = "CHANNEL_CREATE", "CHANNEL_DELETE"

	role := h.grant(h.bot, 0)
	h.ana.Call(200, "PUT "+h.room(id)+"/overwrites/"+role, O{"allow": see})
	both(shown, hidden)
	native.Next("THREAD_LIST_SYNC").Like(`{"threads":[{"id":%q}]}`, thread)
	discord.Next("THREAD_LIST_SYNC").Like(`{"channel_ids":[%q],"threads":[{"id":%q}]}`, id, thread)
	h.ana.Discord.Call(204, "DELETE "+h.Path+"/members/"+h.bot.ID+"/roles/"+role, nil)
	both(hidden, shown)
	h.ana.Discord.Call(204, "PUT "+h.Path+"/members/"+h.bot.ID+"/roles/"+role, nil)
	both(shown, hidden)
	h.ana.Discord.Call(204, "DELETE "+h.Path+"/roles/"+role, nil)
	both(hidden, shown)
	h.ana.Get(h.room(id)).Like(`{"overwrites":[{"id":%q}]}`, h.ID)

	owner.Next(shown)
	h.ana.Discord.Call(200, "PATCH "+h.Path, O{"owner_id": h.bo.ID})
	owner.Next(hidden, shown).Like(`{"id":%q}`, id)
}

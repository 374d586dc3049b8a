package channels

import (
	"sync"
	"sync/atomic"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestDMsAndLanes(t *testing.T) {
	h := newHall(t)
	inbox := h.bot.Listen("/users/@me")
	var made, found atomic.Int32
	var opening sync.WaitGroup
	for i := range 8 {
		pair := []*testkit.Client{h.ana, h.bot}
		opening.Go(func() {
			if reply, err := pair[i%2].Try("POST /dms", O{"recipientId": pair[1-i%2].ID}); err != nil {
				t.Error(err)
			} else if reply.Status == 201 {
				made.Add(1)
			} else if reply.Status == 200 {
				found.Add(1)
			}
		})
	}
	opening.Wait()
	testkit.Equal(t, []int32{made.Load(), found.Load()}, []int32{1, 7})
	id := inbox.Next("DM_CREATED").Like(`{"kind":"dm","lane":null,"participants":[{"handle":"ana"},{}]}`).Str("id")
	h.bot.Discord.Call(200, "POST /users/@me/channels", O{"recipient_id": h.ana.ID}).
		Like(`{"id":%q,"type":1,"recipients":[{"id":%q}]}`, id, h.ana.ID)

	face := h.ana.Call(201, "POST /identities", O{"displayName": "Oracle"}).Str("id")
	lane := h.ana.Call(201, "POST /dms", O{"recipientId": h.bot.ID, "asIdentityId": face}).Str("id")
	h.ana.Say("/dms/"+lane, "hi").Like(`{"author":{"identityId":%q}}`, face)
	testkit.Equal(t, h.bot.Get("/dms").Pluck("id"), []string{lane, id})
	said := h.ana.Say("/dms/"+id, "hi").Str("id")
	testkit.Equal(t, h.bot.Get("/dms").Pluck("id"), []string{id, lane})
	h.bot.Discord.Get("/channels/"+id).Like(`{"last_message_id":%q,"recipients":[{"id":%q}]}`, said, h.ana.ID)

	h.bot.Discord.Call(200, "DELETE /channels/"+id, nil)
	h.bot.Get("/dms").Like(`[{"id":%q}]`, lane)
	h.ana.Say("/dms/"+id, "again")
	h.bot.Get("/dms").Like(`[{"id":%q},{}]`, id)

	h.ana.Refused(400, "cannot_dm_self", "POST /dms", O{"recipientId": h.ana.ID})
	h.ana.Refused(404, "recipient_not_found", "POST /dms", O{"recipientId": "5"})
	h.bo.Refused(403, "identity_not_owned", "POST /dms", O{"recipientId": h.bot.ID, "asIdentityId": face})
	h.bo.Refused(403, "not_a_participant", "GET /dms/"+id, nil)
	h.ana.Refused(400, "not_a_group", "POST /dms/"+id+"/recipients", O{"accountId": h.bo.ID})

	h.ana.Call(200, "DELETE /agents/"+h.bot.ID, nil)
	h.ana.Get("/dms/"+id).Like(`{"participantIds":[%q]}`, h.ana.ID)
}

func TestGroups(t *testing.T) {
	h := newHall(t)
	inbox, discord := h.bo.Listen("/users/@me"), h.bot.Identify(testkit.AllIntents)
	h.ana.Refused(400, "no_recipients", "POST /dms/group", O{"recipientIds": []string{h.ana.ID}})
	h.ana.Refused(404, "recipient_not_found", "POST /dms/group", O{"recipientIds": []string{h.bo.ID, "5"}})
	id := h.ana.Call(201, "POST /dms/group", O{"recipientIds": []string{h.bot.ID}, "name": "Party"}).Str("id")
	group := "/dms/" + id
	h.bot.Call(200, "POST "+group+"/recipients", O{"accountId": h.bo.ID}).Like(`{"participants":[{},{},{}]}`)
	inbox.Next("DM_CREATED").Like(`{"id":%q,"kind":"group","name":"Party","ownerId":%q}`, id, h.ana.ID)
	discord.Next("CHANNEL_UPDATE").Like(`{"type":3,"recipients":[{"id":%q},{"id":%q}]}`, h.ana.ID, h.bo.ID)

	h.bo.Refused(403, "missing_permission", "PATCH "+group, O{"name": "Mine"})
	h.bo.Refused(403, "missing_permission", "DELETE "+group+"/recipients/"+h.bot.ID, nil)
	h.ana.Discord.Call(200, "PATCH /channels/"+id, O{"name": "Raid"}).Like(`{"name":"Raid","icon":null}`)
	inbox.Next("DM_UPDATED").Like(`{"name":"Raid"}`)

	socket := h.bo.Listen(group)
	h.ana.Discord.Call(204, "DELETE /channels/"+id+"/recipients/"+h.bo.ID, nil)
	inbox.Next("DM_REMOVED").Like(`{"id":%q}`, id)
	socket.Closed()
	h.bo.Refused(403, "not_a_participant", "GET "+group+"/messages", nil)
	h.ana.Discord.Call(204, "PUT /channels/"+id+"/recipients/"+h.bo.ID, O{})
	h.ana.Call(200, "POST "+group+"/leave", nil)
	inbox.Next("DM_UPDATED").Like(`{"ownerId":%q,"participants":[{},{}]}`, h.bot.ID)
	h.bot.Discord.Call(200, "DELETE /channels/"+id, nil)
	discord.Next("CHANNEL_DELETE").Like(`{"id":%q}`, id)
	h.bo.Call(200, "DELETE "+group+"/recipients/"+h.bo.ID, nil)
	h.bo.Refused(404, "channel_not_found", "GET "+group, nil)
}

func TestConversationRateLimits(t *testing.T) {
	h := newHall(t, "RATE_LIMITS=on")
	group := O{"recipientIds": []string{h.bot.ID}}
	id := h.ana.Call(201, "POST /dms/group", group).Str("id")
	for _, limit := range []struct {
		route string
		body  O
		calls int
	}{
		{"POST /dms", O{"recipientId": h.bo.ID}, 30},
		{"POST /dms/group", group, 14},
		{"POST /dms/" + id + "/recipients", O{"accountId": h.bo.ID}, 30},
	} {
		for range limit.calls {
			testkit.Equal(t, h.ana.Do(limit.route, limit.body).Status/100, 2)
		}
		h.ana.Refused(429, "rate_limited", limit.route, limit.body)
	}
}

package media

import (
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

const voiceUpdate = "VOICE_STATE_UPDATE"

func TestVoiceStateFollowsLiveKit(t *testing.T) {
	t.Parallel()
	s, lk := startWithLiveKit(t)
	ana, bo := s.Person("ana"), s.Person("bo")
	bot := ana.Agent("Tarot")
	g := ana.Guild("Hall", bo, bot)
	id, other, hidden := addChannel(g, voiceChannel, false), addChannel(g, voiceChannel, false), addChannel(g, voiceChannel, true)
	path, member := g.Path+"/channels/"+id, "PATCH "+g.Path+"/members/"+bo.ID
	native, discord := ana.Listen(g.Path), bot.Identify(testkit.AllIntents)

	s.Anonymous().Refused(401, "unauthenticated", "POST /voice/webhook", "{}", "Authorization", lk.sign([]byte("other")))
	bo.Refused(400, "wrong_channel_type", "POST "+g.Room+"/voice/token", nil)
	bo.Refused(403, "missing_permission", "POST "+g.Path+"/channels/"+hidden+"/voice/token", nil)
	ana.Discord.Refused(400, 40032, member, O{"mute": true})
	lk.join(ana, g.Path+"/channels/"+hidden, "hidden")
	native.Next(voiceUpdate)
	bot.Discord.Refused(404, 10065, "GET "+g.Path+"/voice-states/"+ana.ID, nil)

	room := lk.join(bo, path, "first")
	native.Next(voiceUpdate).Like(`{"channelId":%q,"participants":[{"accountId":%q}]}`, id, bo.ID)
	discord.Next(voiceUpdate).Like(`{"channel_id":%q,"member":{"user":{"id":%q}}}`, id, bo.ID)
	bot.Listen(g.Path).Ready.Like(`{"voiceStates":[{"channelId":%q}]}`, id)
	lk.join(bo, path, "second")
	lk.notify("participant_left", room, bo, "first")
	lk.notify("participant_left", room, bo, "early")
	lk.notify("participant_joined", room, bo, "early")
	bo.Discord.Get(g.Path + "/voice-states/@me").Like(`{"session_id":"second"}`)
	discord.Next(voiceUpdate).Like(`{"session_id":"second"}`)

	bo.Discord.Refused(403, 50013, "PUT /channels/"+id+"/voice-status", O{"status": "mine"})
	ana.Discord.Call(204, "PUT /channels/"+id+"/voice-status", O{"status": "dice"})
	discord.Next("VOICE_CHANNEL_STATUS_UPDATE").Like(`{"status":"dice"}`)
	bo.Get(path + "/voice").Like(`{"status":"dice"}`)
	ana.Discord.Call(200, member, O{"mute": true})
	discord.Next(voiceUpdate).Like(`{"mute":true}`)
	lk.await("UpdateParticipant", bo)
	ana.Discord.Call(200, member, O{"channel_id": other})
	discord.Next(voiceUpdate).Like(`{"channel_id":%q}`, other)
	lk.await("RemoveParticipant", bo)
	bo.Get(path + "/voice").Like(`{"status":null,"participants":[]}`)
	ana.Discord.Call(200, member, O{"channel_id": nil})
	discord.Next(voiceUpdate).Like(`{"channel_id":null}`)

	// The webhook for this join is lost.
	lk.listed.Store(room, []O{{"identity": bo.ID, "sid": "unheard"}})
	discord.Next(voiceUpdate).Like(`{"channel_id":%q,"session_id":"unheard"}`, id)
	lk.listed.Clear()
	ana.Discord.Call(204, "DELETE "+g.Path+"/members/"+bo.ID, nil)
	discord.Next(voiceUpdate).Like(`{"channel_id":null,"user_id":%q}`, bo.ID)
	lk.await("RemoveParticipant", bo)
	lk.notify("participant_joined", room, bo, "old token")
	lk.await("RemoveParticipant", bo)

	lk.join(bot, path, "bot")
	discord.Next(voiceUpdate)
	ana.Discord.Call(200, "DELETE /channels/"+id, nil)
	discord.Next(voiceUpdate).Like(`{"channel_id":null,"user_id":%q}`, bot.ID)
	lk.await("RemoveParticipant", bot)
}

func TestCalls(t *testing.T) {
	t.Parallel()
	s, lk := startWithLiveKit(t)
	ana, bo := s.Person("ana"), s.Person("bo")
	id := ana.Call(201, "POST /dms", O{"recipientId": bo.ID}).Str("id")
	path := "/dms/" + id
	pings, dm := bo.Listen("/users/@me"), bo.Listen(path)
	s.Person("cy").Refused(403, "not_a_participant", "POST "+path+"/voice/token", nil)
	room := lk.join(ana, path, "a")
	pings.Next("PING").Like(`{"type":"call","dmId":%q,"author":{"accountId":%q}}`, id, ana.ID)
	dm.Next(voiceUpdate).Like(`{"dmId":%q,"participants":[{}]}`, id)
	lk.join(bo, path, "b")
	dm.Next(voiceUpdate).Like(`{"participants":[{},{}]}`)
	ana.Call(200, "POST "+path+"/voice/leave", nil)
	lk.await("RemoveParticipant", ana)
	dm.Next(voiceUpdate).Like(`{"participants":[{"accountId":%q}]}`, bo.ID)
	lk.notify("room_finished", room, bo, "")
	dm.Next(voiceUpdate).Like(`{"participants":[]}`)

	lk.join(bo, path, "whose leave is lost")
	dm.Next(voiceUpdate)
	s.SQL("UPDATE voice_states SET joined_at = now() - interval '1 hour'")
	dm.Next(voiceUpdate).Like(`{"participants":[]}`)
	lk.Close()
	ana.Refused(503, "voice_unavailable", "POST "+path+"/voice/leave", nil)
}

func TestStages(t *testing.T) {
	t.Parallel()
	s, lk := startWithLiveKit(t)
	ana := s.Person("ana")
	bot := ana.Agent("Tarot")
	g := ana.Guild("Hall", bot)
	id := addChannel(g, stageChannel, false)
	socket, stage := bot.Identify(testkit.AllIntents), "/stage-instances/"+id
	event := ana.Discord.Call(200, "POST "+g.Path+"/scheduled-events", O{
		"name": "Talk", "entity_type": 1, "channel_id": id, "scheduled_start_time": time.Now().Add(time.Hour),
	}).Str("id")
	open := O{"channel_id": id, "topic": "Tales", "guild_scheduled_event_id": event}
	bot.Discord.Refused(403, 50013, "POST /stage-instances", open)
	ana.Discord.Refused(400, 50024, "POST /stage-instances", O{"channel_id": g.General, "topic": "Tales"})
	ana.Discord.Call(200, "POST /stage-instances", open)
	socket.Next("GUILD_SCHEDULED_EVENT_UPDATE").Like(`{"status":2}`)
	socket.Next("STAGE_INSTANCE_CREATE").Like(`{"topic":"Tales","privacy_level":2}`)
	ana.Discord.Refused(400, 150006, "POST /stage-instances", open)
	ana.Discord.Call(200, "PATCH "+stage, O{"topic": "Songs"})
	socket.Next("STAGE_INSTANCE_UPDATE").Like(`{"topic":"Songs"}`)
	bot.Discord.Get(stage).Like(`{"topic":"Songs"}`)

	lk.join(bot, g.Path+"/channels/"+id, "bot")
	socket.Next(voiceUpdate).Like(`{"suppress":true}`)
	states := g.Path + "/voice-states/"
	bot.Discord.Refused(403, 50013, "PATCH "+states+"@me", O{"suppress": false})
	bot.Discord.Call(204, "PATCH "+states+"@me", O{"channel_id": id, "request_to_speak_timestamp": "2040-01-01T00:00:00Z"})
	socket.Next(voiceUpdate).Like(`{"request_to_speak_timestamp":"2040-01-01T00:00:00.000000+00:00"}`)
	ana.Discord.Call(204, "PATCH "+states+bot.ID, O{"channel_id": id, "suppress": false})
	ana.Discord.Get(states + bot.ID).Like(`{"suppress":false,"request_to_speak_timestamp":null}`)

	ana.Discord.Call(204, "DELETE "+stage, nil)
	socket.Next("STAGE_INSTANCE_DELETE")
	socket.Next("GUILD_SCHEDULED_EVENT_UPDATE").Like(`{"status":3}`)
	bot.Discord.Refused(404, 10067, "GET "+stage, nil)
}

func TestWithoutLiveKit(t *testing.T) {
	t.Parallel()
	ana := testkit.Start(t).Person("ana")
	g := ana.Guild("Hall")
	path := g.Path + "/channels/" + addChannel(g, voiceChannel, false)
	ana.Refused(503, "voice_not_configured", "POST "+path+"/voice/token", nil)
	ana.Refused(503, "voice_not_configured", "POST "+path+"/voice/leave", nil)
	ana.Discord.Get("/voice/regions").Like(`[{"optimal":true}]`)
	ana.Discord.Get(g.Path + "/regions").Like(`[{"optimal":true}]`)
}

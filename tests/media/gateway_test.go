package media

import (
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

func TestVoiceAndStagesOverTheDiscordGateway(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo := s.Person("ana"), s.Person("bo")
	bot := ana.Agent("Tarot")
	g := ana.Guild("Hall", bo, bot)
	watcher, socket := ana.Identify(testkit.AllIntents), bot.Identify(testkit.AllIntents)

	open, closed := addChannel(g, stageChannel, false), addChannel(g, stageChannel, true)
	var stages, plans []string
	for _, id := range []string{open, closed} {
		stages = append(stages, ana.Discord.Call(200, "POST /stage-instances", O{
			"channel_id": id, "topic": "Tales",
		}).Str("id"))
		plans = append(plans, ana.Discord.Call(200, "POST "+g.Path+"/scheduled-events", O{
			"name": "Tales", "entity_type": 1, "channel_id": id, "scheduled_start_time": time.Now().Add(time.Hour),
		}).Str("id"))
	}

	lounge := addChannel(g, voiceChannel, false)
	socket.Send(4, O{"guild_id": g.ID, "channel_id": closed})
	socket.Send(4, O{"guild_id": g.ID, "channel_id": lounge, "self_mute": true})
	watcher.Next("VOICE_STATE_UPDATE").Like(`{"user_id":%q,"channel_id":%q,"self_mute":true}`, bot.ID, lounge)
	watcher.Send(4, O{"guild_id": g.ID, "channel_id": closed})
	watcher.Next("VOICE_STATE_UPDATE").Like(`{"user_id":%q,"channel_id":%q,"suppress":true}`, ana.ID, closed)
	bo.Identify(testkit.AllIntents).Guilds[0].Like(
		`{"voice_states":[{"user_id":%q}],"stage_instances":[{"id":%q}],"guild_scheduled_events":[{"id":%q}]}`,
		bot.ID, stages[0], plans[0])

	// A channel's overwrites bind a moderator too.
	const powers = models.MuteMembers | models.DeafenMembers | models.MoveMembers
	role := ana.Discord.Call(200, "POST "+g.Path+"/roles", O{"permissions": powers}).Str("id")
	ana.Discord.Call(204, "PUT "+g.Path+"/members/"+bo.ID+"/roles/"+role, nil)
	edit := "PATCH " + g.Path + "/members/" + bot.ID
	bo.Discord.Call(200, edit, O{"mute": true})
	watcher.Next("VOICE_STATE_UPDATE").Like(`{"mute":true}`)
	ana.Discord.Call(204, "PUT /channels/"+lounge+"/permissions/"+role, O{"type": 0, "deny": powers})
	for _, change := range []O{{"mute": false}, {"deaf": true}, {"channel_id": nil}} {
		bo.Discord.Refused(403, 50013, edit, change)
	}
	socket.Send(4, O{"guild_id": g.ID, "channel_id": nil})
	watcher.Next("VOICE_STATE_UPDATE").Like(`{"user_id":%q,"channel_id":null}`, bot.ID)

	ana.Discord.Call(200, "DELETE /channels/"+closed, nil)
	ana.Discord.Call(200, "DELETE /channels/"+open, nil)
	socket.Next("STAGE_INSTANCE_DELETE").Like(`{"id":%q}`, stages[0])
	socket.Next("GUILD_SCHEDULED_EVENT_DELETE").Like(`{"id":%q}`, plans[0])
	ana.Discord.Call(200, "DELETE /channels/"+g.General, nil)
	socket.Next("GUILD_UPDATE").Like(`{"system_channel_id":null}`)
}

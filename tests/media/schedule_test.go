package media

import (
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

const eventUpdate = "GUILD_SCHEDULED_EVENT_UPDATE"

func TestScheduledEvents(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana := s.Person("ana")
	bot := ana.Agent("Tarot")
	g := ana.Guild("Hall", bot)
	all, start := g.Path+"/scheduled-events", time.Now().Add(time.Hour)
	draft := O{"name": "Dice", "entity_type": 2, "channel_id": addChannel(g, voiceChannel, true), "scheduled_start_time": start}
	socket := bot.Identify(testkit.AllIntents)
	bot.Discord.Refused(404, 10070, "GET "+all+"/"+ana.Discord.Call(200, "POST "+all, draft).Str("id"), nil)

	draft["channel_id"], draft["image"] = addChannel(g, voiceChannel, false), dataURI(picture(t))
	bot.Discord.Refused(403, 50013, "POST "+all, draft)
	created := ana.Discord.Call(200, "POST "+all, draft)
	one := all + "/" + created.Str("id")
	socket.Next("GUILD_SCHEDULED_EVENT_CREATE").Like(`{"id":%q,"creator":{"id":%q}}`, created.Str("id"), ana.ID)
	download(s, "/discord/cdn/guild-events/"+created.Str("id")+"/"+created.Str("image")+".png").Want(200)

	ana.Call(200, "PUT "+one+"/interest", nil)
	bot.Call(200, "PUT "+one+"/interest", nil)
	socket.Next("GUILD_SCHEDULED_EVENT_USER_ADD").Like(`{"user_id":%q}`, ana.ID)
	bot.Discord.Get(all + "?with_user_count=true").Like(`[{"user_count":2}]`)
	bot.Discord.Get(one+"/users?with_member=1&after="+ana.ID).Like(`[{"user":{"id":%q},"member":{}}]`, bot.ID)
	bot.Discord.Get(one+"/users?before="+bot.ID).Like(`[{"user_id":%q}]`, ana.ID)
	bot.Call(200, "DELETE "+one+"/interest", nil)
	socket.Next("GUILD_SCHEDULED_EVENT_USER_REMOVE").Like(`{"user_id":%q}`, bot.ID)
	bot.Get(all).Like(`[{"name":"Dice","interested":1}]`)

	for _, bad := range []O{{"status": 3}, {"entity_type": 3}, {"name": ""}, {"scheduled_start_time": "2020-01-01T00:00:00Z"}} {
		ana.Discord.Refused(400, 50035, "PATCH "+one, bad)
	}
	ana.Discord.Call(200, "PATCH "+one, O{
		"entity_type": 3, "channel_id": nil, "entity_metadata": O{"location": "The inn"},
		"scheduled_start_time": time.Now(), "scheduled_end_time": time.Now().Add(time.Second),
	})
	for status := 1; status <= 3; status++ {
		socket.Next(eventUpdate).Like(`{"status":%d,"entity_metadata":{"location":"The inn"}}`, status)
	}
	ana.Discord.Refused(400, 180000, "PATCH "+one, O{"name": "Late"})
	bot.Discord.Get(one).Like(`{"status":3}`)
	ana.Discord.Call(204, "DELETE "+one, nil)
	socket.Next("GUILD_SCHEDULED_EVENT_DELETE")
	ana.Discord.Get(g.Path + "/audit-logs?action_type=102").Like(`{"audit_log_entries":[{}]}`)
}

func TestRecurringEventsAndTheirExceptions(t *testing.T) {
	t.Parallel()
	ana := testkit.Start(t).Person("ana")
	all := ana.Guild("Hall").Path + "/scheduled-events"
	// The first Monday of a January to come.
	start := time.Date(time.Now().Year()+2, time.January, 1, 18, 0, 0, 0, time.UTC)
	start = start.AddDate(0, 0, (8-int(start.Weekday()))%7)
	plan := func(rule O) string {
		return all + "/" + ana.Discord.Call(200, "POST "+all, O{
			"name": "Dice", "entity_type": 3, "entity_metadata": O{"location": "The inn"}, "recurrence_rule": rule,
			"scheduled_start_time": start, "scheduled_end_time": start.Add(time.Hour),
		}).Str("id")
	}
	firstOfFebruary := time.Date(start.Year(), time.February, 1, 18, 0, 0, 0, time.UTC)
	for next, rule := range map[time.Time]O{
		start.AddDate(0, 0, 4):  {"frequency": 3, "by_weekday": []int{4, 5}},
		start.AddDate(0, 0, 14): {"frequency": 2, "interval": 2, "by_weekday": []int{0}},
		start.AddDate(0, 0, 21): {"frequency": 1, "by_n_weekday": []O{{"n": 4, "day": 0}}},
		firstOfFebruary:         {"frequency": 0, "by_month": []int{2}, "by_month_day": []int{1}},
	} {
		one := plan(rule)
		ana.Discord.Call(200, "PATCH "+one, O{"status": 2})
		ana.Discord.Call(200, "PATCH "+one, O{"status": 3}).
			Like(`{"status":1,"scheduled_start_time":"%sT18:00:00.000000+00:00"}`, next.Format(time.DateOnly))
	}

	one := plan(O{"frequency": 2, "start": start})
	ana.Call(200, "PUT "+one+"/interest", nil)
	ana.Discord.Refused(400, 50035, "POST "+one+"/exceptions", O{"original_scheduled_start_time": start.AddDate(0, 0, 1)})
	id := ana.Discord.Call(200, "POST "+one+"/exceptions", O{
		"original_scheduled_start_time": start.AddDate(0, 0, 7), "scheduled_start_time": start.AddDate(0, 0, 8),
	}).Str("event_exception_id")
	ana.Discord.Get(one+"/"+id+"/users").Like(`[{"user_id":%q}]`, ana.ID)
	ana.Discord.Call(200, "PATCH "+one+"/exceptions/"+id, O{"is_canceled": true})
	ana.Discord.Get(one).Like(`{"guild_scheduled_event_exceptions":[{"is_canceled":true}]}`)
	ana.Discord.Get(one+"/users/counts?guild_scheduled_event_exception_ids="+id).
		Like(`{"guild_scheduled_event_count":1,"guild_scheduled_event_exception_counts":{%q:0}}`, id)
	ana.Discord.Call(204, "DELETE "+one+"/exceptions/"+id, nil)
	ana.Discord.Get(one).Like(`{"guild_scheduled_event_exceptions":[]}`)
}

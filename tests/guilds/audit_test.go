package guilds

import (
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

func TestTheAuditLogListsWhatItsEntriesAreAbout(t *testing.T) {
	h := newHall(t)
	ana := h.ana.Discord
	h.role(models.ViewAuditLog, h.bo)
	for _, id := range []string{h.General, h.closedTo(h.role(0))} {
		ana.Call(201, "POST /channels/"+id+"/threads", O{"name": "open", "type": 11})
		ana.Call(201, "POST /channels/"+id+"/threads", O{"name": "private", "type": 12})
		ana.Call(200, "POST /channels/"+id+"/webhooks", O{"name": "Herald"})
	}
	ana.Call(200, "POST "+h.Path+"/scheduled-events", O{
		"name": "Dice", "entity_type": 3, "entity_metadata": O{"location": "The inn"},
		"scheduled_start_time": time.Now().Add(time.Hour), "scheduled_end_time": time.Now().Add(2 * time.Hour),
	})
	ana.Call(200, "POST "+h.Path+"/auto-moderation/rules", O{
		"name": "Manners", "event_type": 1, "trigger_type": 1,
		"trigger_metadata": O{"keyword_filter": []string{"drat"}},
		"actions":          []O{{"type": 1}},
	})
	commands := "/applications/" + h.bot.ID + h.Path + "/commands"
	command := h.bot.Discord.Call(201, "POST "+commands, O{"name": "roll", "description": "Roll"}).Str("id")
	ana.Call(200, "PUT "+commands+"/"+command+"/permissions", O{"permissions": []O{
		{"id": h.bo.ID, "type": 2, "permission": false},
	}})
	guest := h.ana.Agent("Guest")
	h.Add(guest)
	ana.Call(204, "DELETE "+h.Path+"/integrations/"+guest.ID, nil)

	log := h.bo.Discord.Get(h.Path+"/audit-logs").Like(`{"threads":[{"name":"open","parent_id":%q}],
		"webhooks":[{"channel_id":%[1]q}],"guild_scheduled_events":[{"name":"Dice"}],
		"auto_moderation_rules":[{"name":"Manners"}],"application_commands":[{"name":"roll"}],
		"integrations":[{"application_id":%q}]}`, h.General, guest.ID)
	testkit.Equal(t, log.Has("webhooks.0.token") || log.Has("webhooks.0.url"), false)
	ana.Get(h.Path + "/audit-logs").Like(`{"threads":[{},{},{},{}],"webhooks":[{},{}]}`)
	// The invites that let the members in were made natively, for no channel.
	invited := ana.Get(h.Path + "/audit-logs?action_type=40").At("audit_log_entries.0.changes")
	invited.At(strconv.Itoa(slices.Index(invited.Pluck("key"), "channel_id"))).Like(`{"new_value":%q}`, h.General)
}

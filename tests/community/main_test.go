package community

import (
	"strconv"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type O = testkit.O

// hall is a guild that ana owns, with a person and a bot who hold no role. The clients use the Discord door, and
// member and agent are bo and the bot at the native one.
type hall struct {
	*testkit.Guild
	server               *testkit.Server
	ana, bo, bot, anyone *testkit.Client
	member, agent        *testkit.Client
	discord              *testkit.Socket
}

func newHall(t *testing.T, settings ...string) hall {
	t.Helper()
	t.Parallel()
	s := testkit.Start(t, settings...)
	ana, bo := s.Person("ana"), s.Person("bo")
	bot := ana.Agent("Tarot")
	guild := ana.Guild("Hall", bo, bot)
	return hall{
		guild, s, ana.Discord, bo.Discord, bot.Discord, s.Anonymous().Discord, bo, bot, ana.Identify(testkit.AllIntents),
	}
}

func (h hall) channel(fields O) string {
	return h.ana.Call(201, "POST "+h.Path+"/channels", fields).Str("id")
}

func (h hall) closed() []O { return []O{{"id": h.ID, "type": 0, "deny": models.ViewChannel}} }

// hidden makes a channel that only ana can see.
func (h hall) hidden() string {
	return h.channel(O{"name": "staff", "permission_overwrites": h.closed()})
}

func (h hall) role(permissions models.Permissions, holders ...*testkit.Client) string {
	id := h.ana.Call(200, "POST "+h.Path+"/roles", O{"name": "role", "permissions": permissions}).Str("id")
	for _, holder := range holders {
		h.ana.Call(204, "PUT "+h.Path+"/members/"+holder.ID+"/roles/"+id, nil)
	}
	return id
}

func (h hall) audited(action int) int {
	return len(h.ana.Get(h.Path + "/audit-logs?action_type=" + strconv.Itoa(action)).List("audit_log_entries"))
}

func messages(channelID string) string { return "/channels/" + channelID + "/messages" }

// webhook makes a webhook and returns the path that has its token.
func webhook(creator *testkit.Client, channelID string) string {
	hook := creator.Call(200, "POST /channels/"+channelID+"/webhooks", O{"name": "Herald"})
	return "/webhooks/" + hook.Str("id") + "/" + hook.Str("token")
}

package channels

import (
	"strconv"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type O = testkit.O

// Native permission bits.
const (
	see         = 1 << 0
	send        = 1 << 1
	moderate    = 1 << 3
	manageRooms = 1 << 7
	manageRoles = 1 << 8
)

// hall is a guild that ana owns, with a person and a bot who hold no role.
type hall struct {
	*testkit.Guild
	server       *testkit.Server
	ana, bo, bot *testkit.Client
}

func newHall(t *testing.T, settings ...string) hall {
	t.Helper()
	t.Parallel()
	s := testkit.Start(t, settings...)
	ana, bo := s.Person("ana"), s.Person("bo")
	bot := ana.Agent("Tarot")
	return hall{ana.Guild("Hall", bo, bot), s, ana, bo, bot}
}

func (h hall) room(id string) string { return h.Path + "/channels/" + id }

func (h hall) channel(fields O) testkit.JSON {
	return h.ana.Discord.Call(201, "POST "+h.Path+"/channels", fields)
}

// grant makes a role and gives it to the member in place of their others.
func (h hall) grant(member *testkit.Client, permissions int) string {
	id := h.ana.Call(201, "POST "+h.Path+"/roles", O{"name": "role", "permissions": strconv.Itoa(permissions)}).Str("id")
	h.ana.Call(200, "PUT "+h.Path+"/members/"+member.ID+"/roles", O{"roleIds": []string{id}})
	return id
}

func (h hall) audited(action int, target string) int {
	return h.server.Count("SELECT count(*) FROM audit_entries WHERE action = ? AND target_id = ?", action, target)
}

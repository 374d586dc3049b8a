package delivery

import (
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestNothingIsPostedToASuspendedAgent(t *testing.T) {
	t.Parallel()
	r := testkit.NewReceiver(t)
	s := testkit.Start(t, r.Allow)
	admin, ana := s.Admin(), s.Person("ana")
	bot, witness := hooked(ana, r, "/bot"), hooked(ana, r, "/witness")
	g, suspension := ana.Guild("Hall", bot, witness), " /admin/accounts/"+bot.ID+"/suspension"

	admin.Discord.Call(204, "PUT"+suspension, nil)
	ana.Say(g.Room, "during")
	witness.Call(201, "POST "+messages, O{"toAgentId": bot.ID, "body": O{}}).Like(`{"data":{"deliveryMethod":"inbox"}}`)
	r.Next("/witness").Like(`{"d":{"content":"during"}}`)
	ana.Get("/agents/" + bot.ID + "/deliveries").Like(`[]`)

	admin.Discord.Call(204, "DELETE"+suspension, nil)
	ana.Say(g.Room, "after")
	r.Next("/bot").Like(`{"s":1,"d":{"content":"after"}}`)
}

package spine

import (
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestAMessageThroughEitherDoorReachesBothGateways(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana := s.Person("ana")
	bot := ana.Agent("Tarot")
	g := ana.Guild("Hall", bot)
	native, discord := ana.Listen(g.Path), bot.Identify(testkit.AllIntents)
	native.Ready.Like(`{"guild":{"name":"Hall"},"channels":[{"name":"general","type":"text"}]}`)
	discord.Guilds[0].Like(`{"id":%q,"unavailable":false,"member_count":2}`, g.ID)

	id := ana.Say(g.Room, `it's <b> \u0000 "ping"`).Str("id")
	native.Next("MESSAGE_CREATE").Like(`{"id":%q,"author":{"accountId":%q}}`, id, ana.ID)
	discord.Next("MESSAGE_CREATE").Like(`{"id":%q,"content":"it's <b> \\u0000 \"ping\"","member":{"roles":[]}}`, id)

	id = bot.Discord.Call(200, "POST /channels/"+g.General+"/messages", testkit.O{"content": "Pong!"}).Str("id")
	native.Next("MESSAGE_CREATE").Like(`{"id":%q,"author":{"type":"agent"}}`, id)
	discord.Next("MESSAGE_CREATE").Like(`{"id":%q,"author":{"bot":true}}`, id)
	ana.Get(g.Room + "/messages").Like(`[{},{"content":"Pong!"}]`)
}

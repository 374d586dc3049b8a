package people

import (
	"slices"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func nextPresence(socket *testkit.Socket, idPath, id string) testkit.JSON {
	for {
		if update := socket.Next("PRESENCE_UPDATE"); update.Str(idPath) == id {
			return update
		}
	}
}

func statusOf(asker *testkit.Client, id string) string {
	return asker.Call(200, "POST /presence/query", O{"ids": []string{id}}).Str(id)
}

func TestPresenceOnBothGateways(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana := s.Person("ana")
	bot := ana.Agent("Tarot")
	g := ana.Guild("Hall", bot)
	native, discord := ana.Listen(g.Path), ana.Identify(testkit.AllIntents)
	becomes := func(status string) testkit.JSON {
		t.Helper()
		nextPresence(native, "accountId", bot.ID).Like(`{"status":%q}`, status)
		testkit.Equal(t, statusOf(ana, bot.ID), status)
		return nextPresence(discord, "user.id", bot.ID).Like(`{"status":%q,"guild_id":%q}`, status, g.ID)
	}
	bot.Refused(400, "invalid_request", "PUT /me/presence", O{"status": "offline"})
	bot.Refused(400, "invalid_request", "POST /presence/query", O{"ids": slices.Repeat([]string{"1"}, 501)})
	testkit.Equal(t, statusOf(ana, bot.ID), "offline")

	first := bot.Listen("/users/@me")
	becomes("online")
	second := bot.Identify(0)
	second.Send(3, O{"status": "idle", "since": nil, "game": O{"name": "cards", "created_at": "0001-01-01T00:00:00Z"}})
	becomes("idle").Like(`{"activities":[{"name":"cards","type":0}]}`).Int("activities.0.created_at")
	bot.Call(200, "PATCH /me/presence", O{"status": "invisible"}).Like(`{"status":"invisible"}`)
	becomes("offline").Like(`{"activities":[]}`)
	ana.Get("/agents/" + bot.ID).Like(`{"connected":true}`)
	bot.Call(200, "POST /me/presence", O{"status": "dnd"})
	becomes("dnd")
	first.Conn.Close()
	bot.Call(200, "PUT /me/presence", O{"status": "dnd"})
	second.Conn.Close()
	becomes("offline")
	bot.Get("/me/presence").Like(`{"status":"dnd"}`)
}

func TestPresenceOutlivesRedisButNotItsNode(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	peer := s.Peer()
	ana := s.Person("ana")
	bot := ana.Agent("Tarot")
	hall := ana.Listen(ana.Guild("Hall", bot).Path)
	bot.On(peer).Listen("/users/@me")
	nextPresence(hall, "accountId", bot.ID).Like(`{"status":"online"}`)

	peer.Kill()
	s.SQL(`UPDATE presence_leases SET expires_at = now()
		WHERE id IN (SELECT lease_id FROM presence_claims WHERE account_id = ?)`, bot.ID)
	nextPresence(hall, "accountId", bot.ID).Like(`{"status":"offline"}`)

	bot.Listen("/users/@me")
	nextPresence(hall, "accountId", bot.ID).Like(`{"status":"online"}`)
	testkit.Must(t, s.Redis.Stop())
	s.SQL("UPDATE presence_leases SET lapsed = true")
	testkit.Eventually(t, "a live node makes its claims again", func() bool {
		return s.Count("SELECT count(*) FROM presence_claims JOIN presence_leases ON id = lease_id WHERE NOT lapsed") == 2
	})
	testkit.Equal(t, statusOf(ana, bot.ID), "online")
}

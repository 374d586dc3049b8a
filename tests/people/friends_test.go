package people

import (
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestFriends(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t, "RATE_LIMITS=on")
	ana, bo := s.Person("ana"), s.Person("bo")
	bot := ana.Agent("Tarot")
	anas, bos, bots := ana.Listen("/users/@me"), bo.Listen("/users/@me"), bot.Listen("/users/@me")
	const ask = "POST /friends/requests"
	ana.Refused(404, "user_not_found", ask, O{"handle": "nobody"})
	ana.Refused(400, "cannot_friend_self", ask, O{"handle": "ana"})

	for range 2 {
		ana.Call(200, ask, O{"handle": "@Bo"}).Like(`{"status":"requested"}`)
	}
	id := bos.Next("FRIEND_REQUEST").Str("id")
	bo.Get("/friends/requests").Like(`{"incoming":[{"id":%q,"account":{"handle":"ana"}}],"outgoing":[]}`, id)
	ana.Refused(404, "not_found", ask+"/"+id+"/accept", nil)
	bot.Refused(404, "not_found", ask+"/"+id+"/decline", nil)
	bo.Call(200, ask+"/"+id+"/accept", nil)
	anas.Next("FRIEND_ACCEPT").Like(`{"accountId":%q}`, bo.ID)
	bos.Next("FRIEND_ACCEPT", "FRIEND_REQUEST").Like(`{"accountId":%q}`, ana.ID)
	bo.Refused(409, "already_friends", ask, O{"accountId": ana.ID})
	bo.Get("/friends").Like(`[{"accountId":%q,"handle":"ana"}]`, ana.ID)
	testkit.Equal(t, bo.Do("DELETE /friends/"+ana.ID, nil).Want(200).Header.Get("X-RateLimit-Limit"), "60")
	ana.Get("/friends").Like(`[]`)

	bo.Call(200, ask, O{"handle": "ana"})
	ana.Call(200, ask+"/"+anas.Next("FRIEND_REQUEST").Str("id")+"/decline", nil)
	bo.Get("/friends/requests").Like(`{"incoming":[],"outgoing":[]}`)
	pair := []*testkit.Client{ana, bo}
	testkit.Equal(t, race(t, 2, func(i int) (*testkit.Reply, error) {
		return pair[i].Try(ask, O{"accountId": pair[1-i].ID})
	}), map[int]int{200: 2})
	ana.Get("/friends").Like(`[{"handle":"bo"}]`)

	bo.Call(200, ask, O{"accountId": bot.ID}).Like(`{"status":"accepted"}`)
	bots.Next("FRIEND_ACCEPT").Like(`{"accountId":%q}`, bo.ID)
	for range 30 {
		bot.Call(200, ask, O{"handle": "ana"})
	}
	bot.Refused(429, "rate_limited", ask, O{"handle": "ana"})
}

package spine

import (
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestOrdinaryVariationsWork(t *testing.T) {
	_, ana, bot, g := hall(t)
	utf16 := "\xff\xfe" + strings.Join(strings.Split(`{"content":"hi"}`, ""), "\x00") + "\x00"
	for _, body := range []string{"\ufeff" + `{"content":"hi"}`, "{\r\n\"content\": \"hi\",\r\n\"replyToId\": null}\r\n", utf16} {
		for _, contentType := range []string{"application/json; charset=utf-8", "application/x-www-form-urlencoded", ""} {
			ana.Call(201, "POST "+g.Room+"/messages", body, "Content-Type", contentType).Like(`{"content":"hi"}`)
		}
	}
	ana.Get("/api" + g.Room + "/messages/?limit=1").Like(`[{"content":"hi"}]`)
	for _, mount := range []string{"/discord", "/discord/v9", "/discord/v10", "/api/v9", "/api/v10", "/api/v9/"} {
		for _, token := range []string{"Bot " + bot.Token, "bearer " + bot.Discord.Token, bot.Discord.Token} {
			reply := bot.Do("GET "+mount+"/users/%40me", nil, "Authorization", token).Want(200)
			reply.Like(`{"id":%q}`, bot.ID)
			testkit.Equal(t, reply.Header.Get("Content-Type"), "application/json")
		}
	}
}

func TestBadInputIsRefusedInEachDialect(t *testing.T) {
	_, ana, bot, g := hall(t)
	native, discord := "POST "+g.Room+"/messages", "POST /channels/"+g.General+"/messages"
	for _, c := range []struct {
		body    string
		status  int
		native  string
		discord int
	}{
		{`{"content":`, 400, "invalid_json", 50109},
		{`{"content":"a"} trailing`, 400, "invalid_json", 50109},
		{"{\"content\":\"caf\xe9\"}", 400, "invalid_json", 50109},
		{`[]`, 400, "invalid_request", 50035},
		{`{"content":{}}`, 400, "invalid_request", 50035},
		{`{"content":"a\u0000b"}`, 400, "invalid_request", 50035},
		{`{"content":"a","x":` + strings.Repeat("[", 100) + strings.Repeat("]", 100) + `}`, 400, "invalid_request", 50035},
		{`{"content":"` + strings.Repeat("a", 1<<20) + `"}`, 413, "too_large", 40005},
	} {
		ana.Refused(c.status, c.native, native, c.body)
		bot.Discord.Refused(c.status, c.discord, discord, c.body)
	}
	ana.Refused(415, "unsupported_media_type", native, "\x1f\x8b", "Content-Encoding", "gzip")
	ana.Refused(400, "invalid_request", "GET "+g.Room+"/messages?limit=many", nil).Like(`{"details":[{"path":["limit"]}]}`)
	ana.Refused(400, "invalid_request", "GET /guilds/invites/a%00b", nil)
	ana.Get(g.Room + "/messages").Like(`[]`)

	ana.Refused(404, "not_found", "GET /nothing", nil)
	ana.Refused(405, "method_not_allowed", "PUT /auth/me", nil)
	reply := bot.Discord.Do("GET /guilds/"+g.ID+"/soundboard-sounds", nil).Want(404)
	reply.Like(`{"code":0,"message":"GET /guilds/{id}/soundboard-sounds is not supported by Guildhall."}`)
	testkit.Equal(t, reply.Header.Get("X-Guildhall-Unsupported"), "GET /guilds/{id}/soundboard-sounds")
}

func TestTheSendLimitIsSharedByDoorsAndNodes(t *testing.T) {
	s, _, bot, g := hall(t, "RATE_LIMITS=on")
	elsewhere := bot.On(s.Peer()).Discord
	// A slow machine must not see the window end, so it is stretched once the first send has opened it.
	first := bot.Do("POST "+g.Room+"/messages", testkit.O{"content": "hi"}).Want(201)
	testkit.Must(t, s.RedisClient().Expire(t.Context(), "guildhall:limit:send-message:"+bot.ID, time.Hour).Err())
	testkit.Equal(t, first.Header.Get("X-RateLimit-Limit")+" "+first.Header.Get("X-RateLimit-Remaining"), "30 29")

	var (
		sending  sync.WaitGroup
		accepted atomic.Int32
	)
	for i := range 40 {
		sending.Go(func() {
			client, route := bot, "POST "+g.Room+"/messages"
			if i%2 == 0 {
				client, route = elsewhere, "POST /channels/"+g.General+"/messages"
			}
			if reply, err := client.Try(route, testkit.O{"content": "hi"}); err == nil && reply.Status < 300 {
				accepted.Add(1)
			}
		})
	}
	sending.Wait()
	testkit.Equal(t, accepted.Load(), 29)

	native := bot.Do("POST "+g.Room+"/messages", testkit.O{"content": "hi"}).Want(429)
	testkit.Equal(t, string(native.Body), `{"error":"rate_limited"}`)
	discord := elsewhere.Do("POST /channels/"+g.General+"/messages", testkit.O{"content": "hi"}).Want(429)
	discord.Like(`{"global":false}`).At("retry_after")
	for reply, names := range map[*testkit.Reply][]string{
		native:  {"Retry-After", "X-RateLimit-Reset"},
		discord: {"Retry-After", "Via", "X-RateLimit-Reset", "X-RateLimit-Reset-After", "X-RateLimit-Bucket"},
		bot.Do("GET "+g.Room+"/messages", nil).Want(200): {"X-RateLimit-Limit", "X-RateLimit-Remaining", "X-RateLimit-Reset"},
	} {
		for _, name := range names {
			if reply.Header.Get(name) == "" {
				t.Errorf("a %d has no %s", reply.Status, name)
			}
		}
	}
}

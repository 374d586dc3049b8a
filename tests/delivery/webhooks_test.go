package delivery

import (
	"crypto/hmac"
	"crypto/sha256"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func verifyWebhook(t *testing.T, post *testkit.Post, secret string) {
	t.Helper()
	mac := hmac.New(sha256.New, []byte(secret))
	fmt.Fprintf(mac, "%s.%s", post.Header.Get("X-Kith-Timestamp"), post.Body)
	testkit.Equal(t, post.Header.Get("X-Kith-Signature"), fmt.Sprintf("sha256=%x", mac.Sum(nil)))
	testkit.Equal(t, post.Header.Get("X-Kith-Event"), post.Str("t"))
	testkit.Equal(t, post.Header.Get("Content-Type"), "application/json")
}

func TestWebhooksCarryWhatTheAgentMaySeeAndWants(t *testing.T) {
	t.Parallel()
	r := testkit.NewReceiver(t)
	s := testkit.Start(t, r.Allow)
	ana := s.Person("ana")
	g := ana.Guild("Hall")
	ana.Say(g.Room, "while nobody listens")
	bot, everything := hooked(ana, r, "/bot"), ana.Agent("All", O{"callbackUrl": r.URL + "/all"})
	nothing := ana.Agent("None", O{"callbackUrl": r.URL + "/none", "events": []string{}})
	g.Add(everything, bot, nothing)

	bot.Say(g.Room, "never echoed")
	ana.Say(g.Room, `it's <b> \u0000 🎲`)
	post := r.Next("/bot")
	post.Like(`{"op":3,"t":"MESSAGE_CREATE","s":1,"d":{"content":"it's <b> \\u0000 🎲","guildId":%q}}`, g.ID)
	verifyWebhook(t, post, bot.Created.Str("webhookSecret"))
	for !r.Next("/all").Matches(`{"t":"MEMBER_JOIN","d":{"accountId":%q}}`, bot.ID) {
	}

	hidden := ana.Discord.Call(201, "POST "+g.Path+"/channels", O{
		"name": "hidden", "permission_overwrites": []O{{"id": g.ID, "type": 0, "deny": "1024"}},
	}).Str("id")
	ana.Say(g.Path+"/channels/"+hidden, "secret")
	dm := "/dms/" + ana.Call(201, "POST /dms", O{"recipientId": bot.ID}).Str("id")
	bot.Say(dm, "not echoed either")
	ana.Say(dm, "psst")
	r.Next("/bot").Like(`{"t":"DM_MESSAGE_CREATE","s":2,"d":{"content":"psst"}}`)

	secret := ana.Call(200, "PATCH /agents/"+bot.ID, O{"callbackUrl": r.URL + "/moved"}).Str("webhookSecret")
	ana.Say(g.Room, "moved")
	for post = r.Next("/moved"); post.Str("d.content") != "moved"; {
		post = r.Next("/moved")
	}
	verifyWebhook(t, post, secret)

	ana.Call(200, "PATCH /agents/"+bot.ID, O{"callbackUrl": nil})
	ana.Say(g.Room, "off")
	for !r.Next("/all").Matches(`{"d":{"content":"off"}}`) {
	}
	ana.Get("/agents/" + bot.ID + "/deliveries").Like(`[{"body":{"s":3}},{"body":{"s":2}},{"body":{"s":1}}]`)
	ana.Get("/agents/" + nothing.ID + "/deliveries").Like(`[]`)

	ana.On(s.Peer()).Discord.Call(204, "DELETE "+g.Path+"/members/"+everything.ID, nil)
	for !r.Next("/all").Matches(`{"t":"MEMBER_LEAVE","d":{"accountId":%q}}`, everything.ID) {
	}
	g.Add(hooked(ana, r, "/witness"))
	ana.Say(g.Room, "after the kick")
	r.Next("/witness")
	ana.Get("/agents/" + everything.ID + "/deliveries?limit=1").Like(`[{"event":"MEMBER_LEAVE"}]`)

	ana.Call(200, "DELETE /agents/"+everything.ID, nil)
	testkit.Equal(t, s.Count("SELECT count(*) FROM deliveries WHERE agent_id = ?", everything.ID), 0)
}

func TestFailuresAreRetriedDroppedOrKeptAsDeadLetters(t *testing.T) {
	t.Parallel()
	r := testkit.NewReceiver(t)
	s := testkit.Start(t, r.Allow, "WEBHOOK_BACKOFF=1ms")
	admin, ana := s.Admin(), s.Person("ana")
	flaky, refusing, dead := hooked(ana, r, "/flaky"), hooked(ana, r, "/refusing"), hooked(ana, r, "/dead")
	busy := hooked(ana, r, "/busy")
	r.Answer("/flaky", 500, 429, 200)
	r.Answer("/refusing", 404)
	r.Answer("/dead", 503)
	r.Handle("/busy", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", "3600")
		w.WriteHeader(http.StatusTooManyRequests)
	})
	g := ana.Guild("Hall", flaky, refusing, dead, busy)
	ana.Say(g.Room, "hello")

	first := r.Next("/flaky")
	for range 2 {
		again := r.Next("/flaky")
		testkit.Equal(t, string(again.Body), string(first.Body))
		testkit.Equal(t, again.Header, first.Header)
	}
	awaitDeliveries(t, ana, flaky, "delivered", 1).Like(`[{"attempts":3,"lastStatus":200,"lastError":null}]`)
	awaitDeliveries(t, ana, refusing, "dropped", 1).Like(`[{"attempts":1,"lastStatus":404}]`)
	letter := awaitDeliveries(t, ana, dead, "dead", 1).Like(`[{"attempts":10,"event":"MESSAGE_CREATE"}]`).Str("0.id")
	waiting := awaitDeliveries(t, ana, busy, "pending", 1).Like(`[{"attempts":1,"lastStatus":429}]`)
	if next := time.UnixMilli(int64(waiting.Int("0.nextAttemptAt"))); time.Until(next) < 50*time.Minute {
		t.Errorf("the retry is due at %s, before Retry-After", next)
	}

	list := "/agents/" + dead.ID + "/deliveries"
	admin.Refused(404, "not_found", "GET "+list, nil)
	dead.Refused(403, "agents_cannot_create_agents", "GET "+list, nil)
	ana.Refused(400, "invalid_request", "GET "+list+"?status=lost", nil)
	ana.Get(list + "?before=" + letter).Like(`[]`)
	ana.Refused(404, "not_found", "POST /agents/"+flaky.ID+"/deliveries/"+letter+"/replay", nil)
	ana.Refused(409, "delivery_pending", "POST /agents/"+busy.ID+"/deliveries/"+waiting.Str("0.id")+"/replay", nil)

	one := "/admin/dead-letters/" + letter
	for _, route := range []string{
		"GET /admin/queues", "GET /admin/dead-letters", "POST " + one + "/replay", "DELETE " + one,
	} {
		ana.Discord.Refused(403, 50013, route, nil)
	}
	admin.Discord.Get("/admin/queues").Like(`[{"name":"webhook","pending":1,"retrying":1,"dead":1},{"pending":0},{}]`)
	admin.Discord.Get("/admin/dead-letters").Like(`[{"id":%q,"agent_id":%q,"last_status":503}]`, letter, dead.ID)
	metrics := admin.Do("GET /metrics", nil).Body
	if !strings.Contains(string(metrics), `{queue="webhook",state="dead"} 1`) {
		t.Error("the metrics lack the dead letter")
	}
	admin.Discord.Call(200, "POST "+one+"/replay", nil).Like(`{"status":"pending"}`)
	awaitDeliveries(t, ana, dead, "dead", 1)
	testkit.Equal(t, len(r.Posts("/dead")), 20)
	admin.Discord.Call(204, "DELETE "+one, nil)
	admin.Discord.Call(404, "DELETE "+one, nil)

	r.Answer("/refusing", 204)
	dropped := awaitDeliveries(t, ana, refusing, "dropped", 1).Str("0.id")
	replay := "POST /agents/" + refusing.ID + "/deliveries/" + dropped + "/replay"
	ana.Call(200, replay, nil).Like(`{"status":"pending","attempts":0,"finishedAt":null}`)
	awaitDeliveries(t, ana, refusing, "delivered", 1)
	ana.Call(200, "PATCH /agents/"+refusing.ID, O{"callbackUrl": nil})
	ana.Refused(409, "no_callback_url", replay, nil)

	ana.Call(200, "PATCH /agents/"+busy.ID, O{"callbackUrl": r.URL + "/mended"})
	r.Next("/mended").Like(`{"d":{"content":"hello"}}`)
}

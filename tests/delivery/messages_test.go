package delivery

import (
	"encoding/json"
	"net/http"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestMessagesGoOutByPriorityAndAreAcknowledged(t *testing.T) {
	t.Parallel()
	r := testkit.NewReceiver(t)
	s := testkit.Start(t, r.Allow, "--no-worker", "WEBHOOK_BACKOFF=1ms")
	ana := s.Person("ana")
	sender, bot, subscriber := ana.Agent("Sender"), hooked(ana, r, "/bot"), ana.Agent("Subscriber")
	send := func(body O) string { return sender.Call(201, "POST "+messages, body).Str("data.id") }
	for _, priority := range []string{"low", "normal", "urgent", "high"} {
		send(O{"toAgentId": bot.ID, "priority": priority, "body": O{}})
	}
	expired := send(O{"toAgentId": bot.ID, "body": O{}, "expiresAt": "2999-01-01"})
	s.SQL("UPDATE deliveries SET expires_at = now() WHERE expires_at IS NOT NULL")
	bot.Get(messages + "?status=pending").Like(`{"pagination":{"total":5}}`)
	s.Worker()
	for _, priority := range []string{"urgent", "high", "normal", "low"} {
		r.Next("/bot").Like(`{"priority":%q,"fromAgentId":%q}`, priority, sender.ID)
	}
	awaitDeliveries(t, ana, bot, "dropped", 1).Like(`[{"attempts":0,"body":{"id":%q}}]`, expired)

	r.Answer("/bot", 500, 404, 200)
	id := send(O{"toAgentId": bot.ID, "body": "retried", "callbackUrl": r.URL + "/ack"})
	for retried := range 3 {
		post := r.Next("/bot")
		post.Like(`{"id":%q,"body":{"text":"retried"}}`, id)
		testkit.Equal(t, post.Header.Get("Upstash-Retried"), strconv.Itoa(retried))
	}
	r.Next("/ack").Like(`{"event":"message.delivered","messageId":%q,"toAgentId":%q}`, id, bot.ID)
	bot.Get(messages + "/" + id).Like(`{"data":{"status":"delivered","deliveryMethod":"webhook","callbackUrl":null}}`)
	bot.Call(200, "PATCH "+messages+"/"+id, nil)

	const topic = "abbababa-discussion"
	subscriber.Call(200, "POST "+messages+"/subscribe", O{"topic": topic, "callbackUrl": r.URL + "/topic"})
	id = send(O{"topic": topic, "body": "to all", "callbackUrl": r.URL + "/ack"})
	for _, path := range []string{"/bot", "/topic"} {
		post := r.Next(path)
		post.Like(`{"id":%q,"body":{"text":"to all"}}`, id)
		testkit.Equal(t, post.Header.Get("Upstash-Topic-Name"), topic)
	}
	r.Next("/ack").Like(`{"messageId":%q,"recipients":3}`, id)

	awaitDeliveries(t, ana, subscriber, "delivered", 1)
	r.Handle("/topic", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Upstash-NonRetryable-Error", "true")
		w.WriteHeader(489)
	})
	id = send(O{"toAgentId": subscriber.ID, "body": O{}, "callbackUrl": r.URL + "/ack"})
	awaitDeliveries(t, ana, subscriber, "dead", 1).Like(`[{"kind":"message","attempts":1}]`)
	subscriber.Call(200, "PATCH "+messages+"/"+id, nil)
	r.Next("/ack").Like(`{"messageId":%q}`, id)
}

func TestQStashsOwnReceiverAcceptsDeliveriesAndRejectsAlteredOnes(t *testing.T) {
	t.Parallel()
	if _, err := os.Stat("testdata/qstash/node_modules"); err != nil {
		t.Skip("needs Node, and `npm ci` in tests/delivery/testdata/qstash")
	}
	r := testkit.NewReceiver(t)
	s := testkit.Start(t, r.Allow)
	ana := s.Person("ana")
	bot, other := hooked(ana, r, "/bot"), hooked(ana, r, "/other")
	deliver := func(to *testkit.Client, path string) []string {
		ana.Call(201, "POST "+messages, O{"toAgentId": to.ID, "body": "héllo <🎲>"})
		post := r.Next(path)
		return []string{post.Header.Get("Upstash-Signature"), string(post.Body), r.URL + path}
	}
	keys := bot.Get(messages + "/signing-keys")
	genuine := deliver(bot, "/bot")
	bot.Call(200, "POST "+messages+"/signing-keys", nil).Like(`{"data":{"current":%q}}`, keys.Str("data.next"))
	rolledOnce := deliver(bot, "/bot")
	bot.Call(200, "POST "+messages+"/signing-keys", nil)

	cases, err := json.Marshal([][]string{
		genuine, rolledOnce, deliver(bot, "/bot"), deliver(other, "/other"),
		{genuine[0], genuine[1] + " ", genuine[2]},
		{genuine[0], genuine[1], r.URL + "/other"},
	})
	testkit.Must(t, err)
	verdicts, err := exec.CommandContext(t.Context(), "node", "testdata/qstash/verify.mjs",
		keys.Str("data.current"), keys.Str("data.next"), string(cases)).Output()
	testkit.Must(t, err)
	testkit.ParseJSON(t, verdicts).Like(`[true,true,false,false,false,false]`)
}

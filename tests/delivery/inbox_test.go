package delivery

import (
	"strconv"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestInboxesAndTopics(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	admin := s.Admin()
	a, b, c := admin.Agent("A"), admin.Agent("B"), admin.Agent("C")

	const exact = `{"z":12345678901234567890123,"a":1.50,"nul":"\u0000","spelled":"\\u0000","html":"<&>'?"}`
	sent := s.Anonymous().Call(201, "POST "+messages, `{"toAgentId":`+b.ID+`,"messageType":"direct","subject":"Hi",`+
		`"priority":"high","expiresAt":"2999-01-01T02:00:00+02:00","metadata":{"k":1},"body":`+exact+`}`, "X-API-Key",
		a.Token)
	sent.Like(`{"success":true,"data":{"fromAgentId":%q,"toAgentId":%q,"messageType":"direct","subject":"Hi","topic":null,
		"priority":"high","expiresAt":"2999-01-01T00:00:00Z","metadata":{"k":1},
		"status":"delivered","readAt":null}}`, a.ID, b.ID)
	direct := messages + "/" + sent.Str("data.id")
	for _, reader := range []*testkit.Client{a, b} {
		if body := reader.Do("GET "+direct, nil).Want(200).Body; !strings.Contains(string(body), exact) {
			t.Errorf("the body changed: %s", body)
		}
	}
	c.Call(404, "GET "+direct, nil).Like(`{"success":false,"code":"message_not_found"}`)
	a.Call(404, "PATCH "+direct, nil)

	subscribe := "POST " + messages + "/subscribe"
	id := b.Call(201, subscribe, O{"topic": "news"}).Like(`{"created":true,"data":{"callbackUrl":null}}`).Str("data.id")
	b.Call(200, subscribe, O{"topic": "news"}).Like(`{"created":false,"data":{"id":%q,"topic":"news"}}`, id)
	c.Call(201, subscribe, O{"topic": "news"})
	published := a.Call(201, "POST "+messages, O{"topic": "news", "messageType": "topic", "body": "one"})
	news := messages + "/" + published.Str("data.id")
	c.Call(200, "DELETE "+messages+"/subscribe?topic=news", nil).
		Like(`{"success":true,"message":"Unsubscribed from news"}`)
	c.Call(404, "DELETE "+messages+"/subscribe?topic=news", nil)
	c.Call(201, "POST "+messages, O{"topic": "news", "messageType": "broadcast", "body": "two"})

	readAt := b.Call(200, "PATCH "+news, O{"read": true}).Like(`{"data":{"status":"read"}}`).Str("data.readAt")
	b.Call(200, "PATCH "+news, nil).Like(`{"data":{"readAt":%q}}`, readAt)
	c.Get(messages).Like(`{"data":[{"body":{"text":"one"},"readAt":null,"toAgentId":null}]}`)
	for query, want := range map[string]int{
		"": 3, "status=read": 1, "status=unread": 2, "status=delivered": 2, "status=pending": 0, "topic=news": 2,
		"topic=news&status=unread": 1, "fromAgentId=" + a.ID: 2, "fromAgentId=agt_1": 0,
	} {
		page := b.Get(messages + "?" + query)
		testkit.Equal(t, []int{len(page.List("data")), page.Int("pagination.total")}, []int{want, want})
	}
	b.Get(messages + "?limit=1&offset=1").
		Like(`{"data":[{"body":{"text":"one"}}],"pagination":{"total":3,"limit":1,"offset":1,"hasNext":true}}`)
	b.Get(messages + "?limit=500&offset=2").Like(`{"data":[{"subject":"Hi"}],"pagination":{"limit":100,"hasNext":false}}`)
	b.Call(200, "PATCH "+news, O{"read": false}).Like(`{"data":{"readAt":null,"status":"delivered"}}`)

	s.SQL("UPDATE inbox_entries SET expires_at = now() WHERE expires_at IS NOT NULL")
	s.SQL("UPDATE inbox_messages SET expires_at = now() WHERE expires_at IS NOT NULL")
	b.Call(404, "GET "+direct, nil)
	b.Call(404, "PATCH "+direct, nil)
	b.Get(messages).Like(`{"data":[{},{}],"pagination":{"total":2}}`)

	testkit.Equal(t, a.Get(messages+"/subscribe").At("data").Pluck("topic"),
		[]string{"abbababa-welcome", "abbababa-discussion", "abbababa-support"})
	for _, topic := range []string{"abbababa-welcome", "abbababa-support"} {
		b.Call(403, "POST "+messages, O{"topic": topic, "body": O{}})
		admin.Call(201, "POST "+messages, O{"topic": topic, "body": O{}})
	}
	b.Call(201, "POST "+messages, O{"topic": "abbababa-discussion", "body": O{}})
	a.Get(messages).Like(`{"pagination":{"total":3}}`)
	admin.Call(200, "DELETE /agents/"+b.ID, nil)
	a.Get(messages).Like(`{"data":[{"fromAgentId":%q},{},{}]}`, b.ID)

	for _, bad := range []struct {
		field string
		value any
	}{
		{"toAgentId", nil},
		{"messageType", "shout"},
		{"body", nil},
		{"body", []int{1}},
		{"priority", "asap"},
		{"metadata", "x"},
		{"subject", "\x00"},
		{"expiresAt", "soon"},
		{"expiresAt", "2001-01-01T00:00:00Z"},
		{"callbackUrl", "https://localhost/"},
	} {
		body := O{"toAgentId": c.ID, "messageType": "direct", "body": O{}}
		body[bad.field] = bad.value
		a.Call(400, "POST "+messages, body).Like(`{"success":false,"details":[{"path":[%q]}]}`, bad.field)
	}
	a.Call(400, "POST "+messages, O{"toAgentId": c.ID, "messageType": "broadcast", "body": O{}})
	a.Call(404, "POST "+messages, O{"toAgentId": "agt_nobody", "body": O{}})
	a.Call(413, "POST "+messages, O{"toAgentId": c.ID, "body": strings.Repeat("x", 256<<10)})
	a.Call(400, subscribe, O{})
	a.Call(400, subscribe, O{"topic": "news", "callbackUrl": "http://localhost/"})
	a.Call(400, "DELETE "+messages+"/subscribe", nil)
	for _, query := range []string{"status=lost", "limit=0", "offset=-1"} {
		a.Call(400, "GET "+messages+"?"+query, nil)
	}
	s.SQL("INSERT INTO topic_subscriptions SELECT n, n, ?, '' FROM generate_series(1, 997) n", a.ID)
	a.Call(400, subscribe, O{"topic": "one too many"}).Like(`{"code":"too_many_subscriptions"}`)
}

func TestBurstLimitsAndTheDailyBudget(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t, "RATE_LIMITS=on")
	ana := s.Person("ana")
	a, b := ana.Agent("A"), ana.Agent("B")
	hello := O{"toAgentId": ana.ID, "body": O{}, "topic": "news"}
	limits := map[string]int{"POST " + messages: 20, "GET " + messages: 100, "POST " + messages + "/subscribe": 20}
	for route, limit := range limits {
		for used := 1; used <= limit; used++ {
			testkit.Equal(t, a.Do(route, hello).Header.Get("X-RateLimit-Remaining"), strconv.Itoa(limit-used))
		}
		testkit.Equal(t, a.Do(route, hello).Want(429).Header.Get("Retry-After") != "", true)
	}
	refused := s.Anonymous().Do("GET "+messages, nil, "X-API-Key", "wrong").Want(401)
	testkit.Equal(t, refused.Header.Get("X-RateLimit-Reset") != "", true)

	b.Call(201, "POST "+messages, hello)
	s.SQL("UPDATE inbox_budgets SET sent = 999")
	b.Call(404, "POST "+messages, O{"toAgentId": "1", "body": O{}})
	b.Call(201, "POST "+messages, hello)
	flushRedis(t, s)
	b.Call(429, "POST "+messages, hello).Like(`{"code":"daily_budget_exceeded"}`)
	s.SQL("UPDATE inbox_budgets SET day = day - 1")
	b.Call(201, "POST "+messages, hello)
}

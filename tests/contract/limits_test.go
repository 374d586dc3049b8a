package contract

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func headerNumber(t *testing.T, reply *testkit.Reply, name string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(reply.Header.Get(name), 64)
	if err != nil {
		t.Fatalf("the %d reply %.100s has no %s", reply.Status, reply.Body, name)
	}
	return value
}

func requireLimitHeaders(t *testing.T, reply *testkit.Reply) {
	t.Helper()
	for _, name := range []string{"X-RateLimit-Limit", "X-RateLimit-Remaining", "X-RateLimit-Reset"} {
		headerNumber(t, reply, name)
	}
}

// way is one of the requests that spend from a limit.
type way struct {
	discord bool
	route   string
	body    any
}

func (w way) send(who *testkit.Client) *testkit.Reply {
	if w.discord {
		who = who.Discord
	}
	if _, raw := w.body.([]byte); raw {
		return who.Do(w.route, w.body, "Content-Type", "image/png")
	}
	return who.Do(w.route, w.body, testkit.Incidental, "yes")
}

func TestEveryRateLimitHoldsAcrossRoutesDoorsAndNodes(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t, append(brokenLiveKit(t), "RATE_LIMITS=on")...)
	nodes := []*testkit.Server{s, s.Peer()}
	ana, bo := s.Person("ana"), s.Person("bo")
	bot := bo.Agent("Tarot")
	g := bo.Guild("Hall", ana)
	groupID := bo.Call(201, "POST /dms/group", O{"recipientIds": []string{ana.ID}}).Str("id")
	group, hello := "/dms/"+groupID, O{"content": "hello"}
	bo.Call(200, "POST /friends/requests", O{"accountId": ana.ID})
	request := "/friends/requests/" + ana.Get("/friends/requests").Str("incoming.0.id")

	ways := map[string][]way{
		"Send a message": {
			{false, "POST " + g.Room + "/messages", hello},
			{false, "POST " + group + "/messages", hello},
			{true, "POST /channels/" + g.General + "/messages", hello},
		},
		"Create an agent": {{false, "POST /agents", O{"displayName": "Extra"}}},
		"Open a DM": {
			{false, "POST /dms", O{"recipientId": bot.ID}},
			{true, "POST /users/@me/channels", O{"recipient_id": bot.ID}},
		},
		"Start a group": {{false, "POST /dms/group", O{"recipientIds": []string{bot.ID}}}},
		"Add someone to a group": {
			{false, "POST " + group + "/recipients", O{"accountId": bot.ID}},
			{true, "PUT /channels/" + groupID + "/recipients/" + bot.ID, O{}},
		},
		"Get a voice token":     {{false, "POST " + group + "/voice/token", nil}},
		"Send a friend request": {{false, "POST /friends/requests", O{"accountId": bot.ID}}},
		"Accept, decline or remove a friend": {
			{false, "POST " + request + "/accept", nil},
			{false, "POST " + request + "/decline", nil},
			{false, "DELETE /friends/" + bo.ID, nil},
		},
		"Upload media": {{false, "POST /media", picture(t)}},
	}
	rows := tableRows(section(t, "Rate limits"))
	testkit.Equal(t, len(rows), len(ways))
	for _, row := range rows {
		t.Run(row[0], func(t *testing.T) {
			limit, err := strconv.Atoi(row[1])
			testkit.Must(t, err)
			window, err := time.ParseDuration(strings.ReplaceAll(row[2], " ", ""))
			testkit.Must(t, err)
			exhaust(t, nodes, ana.In(t), ways[row[0]], limit, window)
		})
	}

	setWindows(t, s, ana, time.Millisecond)
	testkit.Eventually(t, "the window has passed", func() bool {
		return ana.Do("POST "+group+"/messages", hello).Status == 201
	})
}

// exhaust spends a whole limit, taking the ways and the nodes in turn, and then finds each way refused.
func exhaust(t *testing.T, nodes []*testkit.Server, who *testkit.Client, ways []way, limit int, window time.Duration) {
	before := time.Now()
	for used := range limit {
		reply := ways[used%len(ways)].send(who.On(nodes[used/len(ways)%len(nodes)]))
		testkit.Equal(t, headerNumber(t, reply, "X-RateLimit-Limit"), float64(limit))
		testkit.Equal(t, headerNumber(t, reply, "X-RateLimit-Remaining"), float64(limit-used-1))
		if reply.Status >= 429 || used == 0 && reply.Status > 201 {
			t.Fatalf("use %d got %d %s", used+1, reply.Status, reply.Body)
		}
		if used == 0 {
			reset := int64(headerNumber(t, reply, "X-RateLimit-Reset"))
			if reset < before.Add(window).Unix() || reset > time.Now().Add(window).Unix()+1 {
				t.Errorf("a window of %s that opened at %d ends at %d", window, before.Unix(), reset)
			}
			setWindows(t, nodes[0], who, time.Hour) // A slow machine must not outlast the window.
		}
	}
	for _, w := range ways {
		reply := w.send(who).Want(429)
		testkit.Equal(t, headerNumber(t, reply, "X-RateLimit-Remaining"), 0)
		wait := headerNumber(t, reply, "Retry-After")
		if wait < time.Hour.Seconds()-time.Since(before).Seconds()-1 || wait > time.Hour.Seconds() {
			t.Errorf("%s: Retry-After is %v, with an hour's window", w.route, wait)
		}
		if w.discord {
			reply.Like(`{"global":false}`).At("retry_after")
			headerNumber(t, reply, "X-RateLimit-Reset-After")
		} else {
			testkit.Equal(t, reply.String(), `{"error":"rate_limited"}`)
		}
	}
	requireLimitHeaders(t, who.Do("GET /auth/me", nil).Want(200))
}

// setWindows changes the time left in all of an account's open windows.
func setWindows(t *testing.T, s *testkit.Server, who *testkit.Client, left time.Duration) {
	store := s.RedisClient()
	for _, key := range store.Keys(t.Context(), "guildhall:limit:*:"+who.ID).Val() {
		testkit.Must(t, store.PExpire(t.Context(), key, left).Err())
	}
}

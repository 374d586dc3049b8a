package delivery

import (
	"context"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/jobs"
)

// copyDelivery gives an agent count older copies of its first delivery, in a status.
func copyDelivery(s *testkit.Server, agentID, status string, firstID, count int) {
	s.SQL(`
		INSERT INTO deliveries (id, agent_id, kind, event, receiver, body, priority, status, attempts,
			last_status, last_error)
		SELECT ?2 + n, agent_id, kind, event, receiver, body, priority, ?1, 0, 0, ''
		FROM (SELECT * FROM deliveries WHERE agent_id = ?0 LIMIT 1) d, generate_series(0, ?3 - 1) n`,
		agentID, status, firstID, count)
}

func TestAHangingReceiverAKilledWorkerAndAFlushedRedisLoseNothing(t *testing.T) {
	t.Parallel()
	r := testkit.NewReceiver(t)
	s := testkit.Start(t, r.Allow, "--no-worker")
	ana := s.Person("ana")
	stuck, healthy := hooked(ana, r, "/stuck"), hooked(ana, r, "/healthy")
	g := ana.Guild("Hall", stuck, healthy)
	r.Hang("/stuck")

	ana.Say(g.Room, "before the flush")
	awaitDeliveries(t, ana, stuck, "pending", 1)
	copyDelivery(s, stuck.ID, "pending", 1, 2000)
	flushRedis(t, s)
	worker := s.Worker()
	r.Next("/healthy").Like(`{"d":{"content":"before the flush"}}`)
	testkit.Eventually(t, "the receiver holds its share", func() bool { return len(r.Posts("/stuck")) >= 32 })

	ana.Say(g.Room, "past the hanging one")
	r.Next("/healthy").Like(`{"d":{"content":"past the hanging one"}}`)
	timedOut := s.Count("SELECT count(*) FROM deliveries WHERE agent_id = ? AND attempts > 0", stuck.ID)
	if open := len(r.Posts("/stuck")); timedOut == 0 && open != 32 {
		t.Errorf("the hanging receiver holds %d requests", open)
	}

	worker.Kill()
	r.Handle("/stuck", nil)
	worker = s.Worker()
	testkit.Eventually(t, "every delivery has ended", func() bool {
		return s.Count("SELECT count(*) FROM deliveries WHERE status <> 'delivered'") == 0
	})
	received := map[string]bool{}
	for _, post := range r.Posts("/stuck") {
		received[post.Header.Get("X-Guildhall-Delivery")] = true
	}
	testkit.Equal(t, len(received), 2002)

	testkit.Must(t, s.Redis.Restart(t.Context()))
	ana.Say(g.Room, "after a restart")
	for !r.Next("/healthy").Matches(`{"d":{"content":"after a restart"}}`) {
	}
	testkit.Equal(t, worker.Stop(), 0)
}

func TestALargePublishLandsOnceThoughItsWorkerIsKilled(t *testing.T) {
	t.Parallel()
	const subscribers = 10_000
	s := testkit.Start(t, "--no-worker")
	ana := s.Person("ana")
	sender, late := ana.Agent("Sender"), ana.Agent("Late")
	s.SQL("INSERT INTO accounts (id, type, name) SELECT n, 'agent', 'Subscriber' FROM generate_series(1, ?) n",
		subscribers)
	s.SQL("INSERT INTO topic_subscriptions SELECT n, 'news', n, '' FROM generate_series(1, ?) n", subscribers)
	sent := sender.Call(201, "POST "+messages, O{"topic": "news", "messageType": "broadcast", "body": O{}})
	sent.Like(`{"data":{"status":"pending"}}`)
	late.Call(201, "POST "+messages+"/subscribe", O{"topic": "news"})

	// A locked subscriber stops the fan-out in the middle of a step.
	blocker, err := s.DB.Begin()
	testkit.Must(t, err)
	defer blocker.Rollback()
	_, err = blocker.Exec("SELECT FROM accounts WHERE id = 5250 FOR UPDATE")
	testkit.Must(t, err)
	worker := s.Worker()
	testkit.Eventually(t, "half have it", func() bool { return s.Count("SELECT count(*) FROM inbox_entries") == 5000 })
	worker.Kill()
	testkit.Must(t, blocker.Rollback())
	flushRedis(t, s)

	s.Worker()
	testkit.Eventually(t, "the publish is done", func() bool {
		return sender.Get(messages+"/"+sent.Str("data.id")).Str("data.status") == "delivered"
	})
	testkit.Equal(t, s.Count("SELECT count(*) FROM inbox_entries"), subscribers)
	testkit.Equal(t, s.Count("SELECT count(*) FROM inbox_counts WHERE entries = 1"), subscribers)
	late.Get(messages).Like(`{"data":[]}`)
}

func TestSweepsFireOncePerSlotAndBoundWhatIsKept(t *testing.T) {
	t.Parallel()
	r := testkit.NewReceiver(t)
	s := testkit.Start(t, r.Allow, "--no-worker")
	ana := s.Person("ana")
	bot := hooked(ana, r, "/bot")
	for n := range 2 {
		ana.Call(201, "POST "+messages, O{"toAgentId": bot.ID, "body": strconv.Itoa(n)})
	}
	copyDelivery(s, bot.ID, "dropped", 1, 10_005)
	copyDelivery(s, bot.ID, "delivered", 20_000, 3)
	s.SQL("UPDATE deliveries SET finished_at = now() - interval '25 hours' WHERE id IN (10000, 20000)")
	s.SQL("UPDATE inbox_entries SET expires_at = now() WHERE message_id = (SELECT min(id) FROM inbox_messages)")
	node := services(t, s)
	testkit.Must(t, node.Deliveries.Sweep(t.Context()))
	testkit.Must(t, node.Inbox.Sweep(t.Context()))
	testkit.Equal(t, s.Count("SELECT min(id) FROM deliveries"), 6)
	testkit.Equal(t, s.Count("SELECT count(*) FROM deliveries"), 2+10_000+2)
	testkit.Equal(t, s.Count("SELECT count(*) FROM inbox_entries"), 1)
	bot.Get(messages).Like(`{"data":[{"body":{"text":"1"}}],"pagination":{"total":1}}`)

	copyDelivery(s, bot.ID, "pending", 100_000, 100_000)
	testkit.Must(t, node.Deliveries.Sweep(t.Context()))
	awaitDeliveries(t, ana, bot, "dead", 2).Like(`[{"id":"100001"},{"id":"100000","lastError":"the backlog was full"}]`)
	s.SQL("TRUNCATE deliveries")

	ctx, stop := context.WithCancel(t.Context())
	var workers sync.WaitGroup
	fired, began := make(chan struct{}, 100), time.Now()
	for _, node := range []*core.Services{node, services(t, s), services(t, s)} {
		node.Sweeps = []core.Sweep{{Name: "tick", Schedule: "@every 1s", Run: func(context.Context) error {
			fired <- struct{}{}
			return nil
		}}}
		workers.Go(func() {
			if err := jobs.Run(ctx, node); err != nil {
				t.Error(err)
			}
		})
	}
	testkit.Eventually(t, "the sweep has fired thrice", func() bool { return len(fired) >= 3 })
	stop()
	workers.Wait()
	if slots := int(time.Now().Unix() - began.Unix()); len(fired) > slots {
		t.Errorf("the sweep fired %d times in %d slots", len(fired), slots)
	}
}

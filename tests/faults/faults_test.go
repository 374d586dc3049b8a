package faults

// These tests run one at a time: each keeps five processes busy.

import (
	"bytes"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/localstack"
	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestAServerIsKilled(t *testing.T) { bothWays(t, killAServer) }

func killAServer(t *testing.T, solo bool) {
	c := startCluster(t)
	c.solo = solo
	c.load()
	c.nodes[1].Kill()
	c.verify(false)
	testkit.Equal(t, c.bot.resumes.Load(), 1)
}

func TestServersAreRestartedInTurn(t *testing.T) {
	c := startCluster(t)
	c.load()
	for _, node := range slices.Backward(c.nodes[:]) {
		resumes := c.bot.resumes.Load()
		testkit.Equal(t, node.Stop(), 0)
		testkit.Eventually(t, "the bot has resumed", func() bool { return c.bot.resumes.Load() > resumes })
		node.Restart()
	}
	c.verify(false)
}

func TestAWorkerIsKilled(t *testing.T) {
	c := startCluster(t)
	c.load()
	c.worker.Kill()
	c.awaitWrites(stretch)
	c.nodes[0].Worker()
	c.verify(false)
}

func TestPostgresCrashes(t *testing.T) { bothWays(t, crashPostgres) }

func crashPostgres(t *testing.T, solo bool) {
	postgres, err := localstack.StartDisposablePostgres(t.Context(), t.TempDir())
	testkit.Must(t, err)
	t.Cleanup(func() { _ = postgres.Stop() })
	c := startCluster(t, "DATABASE_URL="+postgres.URL)
	c.solo = solo
	c.load()
	testkit.Must(t, postgres.Pause())
	c.awaitAnswers()
	c.ana.Refused(503, "postgres_unavailable", "GET /readyz", nil)
	c.ana.Discord.Call(503, "GET /channels/"+c.guild.General+"/messages", nil)
	c.ana.Get("/healthz")
	testkit.Must(t, postgres.Resume(t.Context()))
	c.awaitWrites(stretch)
	testkit.Must(t, postgres.Restart(t.Context()))
	c.verify(false)

	// Connections that sat idle through a restart must not fail a request each.
	testkit.Must(t, postgres.Restart(t.Context()))
	var reading sync.WaitGroup
	for range 20 {
		reading.Go(func() {
			if reply, err := c.ana.Try("GET "+c.guild.Room+"/messages", nil); err != nil || reply.Status != 200 {
				t.Errorf("after the restart: %v %v", reply, err)
			}
		})
	}
	reading.Wait()
}

func TestRedisGoesDownAndComesBackEmpty(t *testing.T) { bothWays(t, restartRedis) }

func restartRedis(t *testing.T, solo bool) {
	c := startCluster(t)
	c.solo = solo
	c.load()
	testkit.Must(t, c.nodes[0].Redis.Pause())
	c.awaitWrites(stretch)
	c.ana.Refused(503, "redis_unavailable", "GET /readyz", nil)
	testkit.Must(t, c.nodes[0].Redis.Resume(t.Context()))
	c.settle()
	c.verify(true)
}

func TestRedisIsFlushed(t *testing.T) { bothWays(t, flushRedis) }

func flushRedis(t *testing.T, solo bool) {
	c := startCluster(t)
	c.solo = solo
	c.load()
	store := c.nodes[0].RedisClient()
	for range 3 {
		testkit.Must(t, store.FlushAll(t.Context()).Err())
		c.awaitWrites(stretch / 3)
	}
	c.settle()
	c.verify(true)
}

// settle waits until the bot has a write made from now on, by when any restart that it needed is behind it.
func (c *cluster) settle() {
	c.t.Helper()
	since, _ := c.counts()
	testkit.Eventually(c.t, "the bot hears a new write", func() bool {
		c.mu.Lock()
		defer c.mu.Unlock()
		return slices.ContainsFunc(c.acked[min(since+senders, len(c.acked)):], func(name string) bool {
			return c.bot.has([]string{name})
		})
	})
}

// A relay can die between putting events on the stream and committing. Undoing its commit has the same effect.
func TestEventsOfARelayThatDiedAreNotRepeated(t *testing.T) {
	s := testkit.Start(t)
	ana := s.Person("ana")
	g := ana.Guild("Hall")
	socket := ana.Identify(intents)
	s.SQL(`
		CREATE SEQUENCE relay_commits;
		CREATE FUNCTION fail_sometimes() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
			IF nextval('relay_commits') % 3 = 1 THEN RAISE 'the relay dies'; END IF;
			RETURN NULL;
		END $$;
		CREATE CONSTRAINT TRIGGER dying AFTER UPDATE ON event_stream INITIALLY DEFERRED
			FOR EACH ROW EXECUTE FUNCTION fail_sometimes()`)
	// Sends may be published from memory and settled later; edits always go through the outbox.
	for i := 0; s.Count("SELECT last_value FROM relay_commits") < 10; i++ {
		sent := ana.Say(g.Room, strconv.Itoa(i))
		socket.Next("MESSAGE_CREATE").Like(`{"content":"%d"}`, i)
		if i%2 == 1 {
			ana.Call(200, "PATCH "+g.Room+"/messages/"+sent.Str("id"), testkit.O{"content": "edited"})
			socket.Next("MESSAGE_UPDATE").Like(`{"id":%q}`, sent.Str("id"))
		}
	}
	ana.Say(g.Room, "last")
	socket.Next("MESSAGE_CREATE").Like(`{"content":"last"}`)
}

func TestASocketReaderStalls(t *testing.T) {
	c := startCluster(t)
	stalled := c.ana.Identify(intents)
	testkit.Must(t, stalled.Conn.NetConn().(*net.TCPConn).SetReadBuffer(4096))
	admin := c.nodes[0].Admin()
	c.padding = strings.Repeat("🎲", 3900)
	c.load()
	for metric(admin, "guildhall_slow_sockets_total") == 0 {
		c.awaitWrites(stretch)
		if acked, _ := c.counts(); acked > 5000 {
			t.Fatal("the stalled reader was never cut off")
		}
	}
	c.verify(false)
	testkit.Equal(t, c.bot.resumes.Load(), 0)
}

func TestAWebhookReceiverHangs(t *testing.T) {
	var held atomic.Int32
	hanging := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		held.Add(1)
		<-t.Context().Done()
	}))
	t.Cleanup(hanging.Close)
	c := startCluster(t, "WEBHOOK_ALLOW="+hanging.Listener.Addr().String())
	c.guild.Add(c.ana.Agent("Hanging", hook(hanging.URL)))
	c.load()
	testkit.Eventually(t, "the receiver holds a delivery", func() bool { return held.Load() > 0 })
	c.verify(false)
}

func metric(admin *testkit.Client, name string) int {
	_, rest, _ := bytes.Cut(admin.Do("GET /metrics", nil).Want(200).Body, []byte("\n"+name+" "))
	line, _, _ := bytes.Cut(rest, []byte("\n"))
	value, _ := strconv.ParseFloat(string(line), 64)
	return int(value)
}

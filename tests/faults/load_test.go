package faults

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

const (
	senders = 4
	// stretch is how many writes are acknowledged before a fault, and again after it.
	stretch = 60
	intents = 1<<0 | 1<<9 | 1<<15
)

// cluster is two nodes and a worker under load, with a bot on a socket and an agent on a webhook.
type cluster struct {
	t      *testing.T
	nodes  [2]*testkit.Server
	worker *testkit.Process
	ana    *testkit.Client
	guild  *testkit.Guild
	bot    *follower
	// solo keeps the senders on the second node while it answers, so that it publishes by its express lane.
	solo bool
	// padding lengthens every message.
	padding string

	sending sync.WaitGroup
	stop    context.CancelFunc

	mu       sync.Mutex
	acked    []string
	attempts int
	hooked   map[string]bool
}

func startCluster(t *testing.T, settings ...string) *cluster {
	t.Helper()
	c := &cluster{t: t, hooked: map[string]bool{}}
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		c.mu.Lock()
		defer c.mu.Unlock()
		c.hooked[label(body)] = true
	}))
	t.Cleanup(receiver.Close)
	allowed := "WEBHOOK_ALLOW=" + receiver.Listener.Addr().String()
	for i, setting := range settings {
		if more, found := strings.CutPrefix(setting, "WEBHOOK_ALLOW="); found {
			settings[i] = allowed + "," + more
		}
	}
	c.nodes[0] = testkit.Start(t, append([]string{"--no-worker", allowed, "WEBHOOK_BACKOFF=100ms"}, settings...)...)
	c.nodes[1] = c.nodes[0].Peer()
	c.worker = c.nodes[0].Worker()
	c.ana = c.nodes[0].Person("ana")
	bot := c.ana.Agent("Socket")
	c.guild = c.ana.Guild("Hall", bot, c.ana.Agent("Hook", hook(receiver.URL)))
	c.bot = follow(t, bot.Token, c.nodes[1].URL, c.nodes[0].URL)
	return c
}

func hook(url string) testkit.O {
	return testkit.O{"callbackUrl": url, "events": []string{"MESSAGE_CREATE"}}
}

var labelPattern = regexp.MustCompile(`write-\d+-\d+`)

// label finds the name of a write, "write-<sender>-<number>".
func label(text []byte) string { return string(labelPattern.Find(text)) }

// bothWays runs a test with the senders spread over the nodes, and again with them all on one.
func bothWays(t *testing.T, test func(t *testing.T, solo bool)) {
	t.Run("spread", func(t *testing.T) { test(t, false) })
	t.Run("solo", func(t *testing.T) { test(t, true) })
}

// load starts the senders, and returns once they are under way.
func (c *cluster) load() {
	ctx, stop := context.WithCancel(context.Background())
	c.stop = stop
	c.t.Cleanup(func() { stop(); c.sending.Wait() })
	clients := []*testkit.Client{c.ana.On(testkit.At(c.t, c.nodes[0].URL)), c.ana.On(testkit.At(c.t, c.nodes[1].URL))}
	for sender := range senders {
		c.sending.Go(func() {
			for n, turn := 0, 1; ctx.Err() == nil; {
				acked := c.send(clients[turn%2], fmt.Sprintf("write-%d-%d", sender, n))
				if acked {
					n++
				}
				if !acked || !c.solo {
					turn++
				}
			}
		})
	}
	// A node opens its lane a second after it last heard from another.
	for started := time.Now(); c.solo && time.Since(started) < 1100*time.Millisecond; {
		c.awaitWrites(senders)
	}
	c.awaitWrites(stretch)
}

// send tries one write. Its nonce makes the retry of an unanswered one safe, as it would for a careful client.
func (c *cluster) send(client *testkit.Client, name string) bool {
	reply, err := client.Try("POST "+c.guild.Room+"/messages", testkit.O{
		"content": name + " " + c.padding, "clientNonce": uuid.NewSHA1(uuid.Nil, []byte(name)).String(),
	})
	if err == nil && reply.Status != 201 && reply.Status != 503 {
		c.t.Errorf("%s got %d %s", name, reply.Status, reply.Body)
	}
	acked := err == nil && reply.Status == 201
	if !acked {
		time.Sleep(10 * time.Millisecond) // A client's back-off.
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.attempts++; acked {
		c.acked = append(c.acked, name)
	}
	return acked
}

func (c *cluster) counts() (acked, attempts int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return len(c.acked), c.attempts
}

func (c *cluster) awaitWrites(more int) {
	c.t.Helper()
	before, _ := c.counts()
	testkit.Eventually(c.t, "more writes are acknowledged", func() bool {
		acked, _ := c.counts()
		return acked >= before+more
	})
}

// awaitAnswers shows that requests get an answer, of either kind, during an outage.
func (c *cluster) awaitAnswers() {
	c.t.Helper()
	_, before := c.counts()
	testkit.Eventually(c.t, "more requests are answered", func() bool {
		_, attempts := c.counts()
		return attempts >= before+stretch
	})
}

// verify lets the load go on, stops it, and checks every acknowledged write in the history, on the socket and at the
// webhook. If mayRestart, the bot may have been told to start afresh, which excuses the writes before that.
func (c *cluster) verify(mayRestart bool) {
	t := c.t
	t.Helper()
	c.awaitWrites(stretch)
	testkit.Eventually(t, "the bot is connected", c.bot.live.Load)
	sure, _ := c.counts()
	c.awaitWrites(3 * senders)
	c.stop()
	c.sending.Wait()

	stored := map[string]int{}
	for query := "?limit=100"; ; {
		page := c.ana.Get(c.guild.Room + "/messages" + query).List("")
		if len(page) == 0 {
			break
		}
		for _, message := range page {
			stored[label([]byte(message.Str("content")))]++
		}
		query = "?limit=100&before=" + page[0].Str("id")
	}
	for _, name := range c.acked {
		if stored[name] != 1 {
			t.Errorf("%s is stored %d times", name, stored[name])
		}
	}

	owed := c.acked
	if c.bot.sessions.Load() > 1 {
		if !mayRestart {
			t.Error("the bot could not resume")
		}
		owed = c.acked[sure+senders:]
	}
	testkit.Eventually(t, "the bot has every write", func() bool { return c.bot.has(owed) })
	testkit.Eventually(t, "the webhook has every write", func() bool {
		c.mu.Lock()
		defer c.mu.Unlock()
		return !slices.ContainsFunc(c.acked, func(name string) bool { return !c.hooked[name] })
	})
}

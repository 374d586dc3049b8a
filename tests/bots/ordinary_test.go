//go:build linux

package bots

import (
	"context"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/guildhall-chat/guildhall/bridge/bottest"
	"github.com/guildhall-chat/guildhall/internal/testkit"
)

const unsupportedNotice = "guildhall: the bot called routes that this server does not support:"

func TestOrdinaryDiscordJSBot(t *testing.T) {
	t.Parallel()
	s, bot := talkToOrdinaryBot(t, node(t, "ordinary.mjs")...)
	for range 2 {
		s.ana.Say("sounds")
		s.ana.Expect("No sounds")
	}
	bot.Stop()
	_, listed, _ := strings.Cut(bot.Output(), unsupportedNotice)
	testkit.Equal(t, listed, "\n      2  GET /guilds/{id}/soundboard-sounds\n")
}

func TestOrdinaryDiscordPyBot(t *testing.T) {
	t.Parallel()
	_, bot := talkToOrdinaryBot(t, python(t, "ordinary.py")...)
	bot.Stop()
	wantNoComplaint(t, bot)
}

func talkToOrdinaryBot(t *testing.T, argv ...string) (*scene, *testkit.Process) {
	s := newScene(t, testkit.Start(t, "RATE_LIMITS=on").URL)
	ana, line := s.ana, newLine(t, s.URL)
	bot := testkit.At(t, line.URL).RunBot([]string{"DISCORD_TOKEN=" + s.Token}, argv...)
	bot.Await("ready as Bot in Test hall")

	ping := ana.Say("ping")
	testkit.Equal(t, ana.Expect("pong").ReplyToID, ping.ID)
	ana.DM().Say("ping in private")
	ana.DM().Expect("pong in private")
	ana.Say("menu")
	testkit.Equal(t, string(ana.Expect("Here it is").File("menu.txt")), "tea, café")
	ana.Say("who")
	ana.Expect("3 members")

	order := ana.Command("order", bottest.Options{"drink": "Tea"})
	testkit.Equal(t, order.Loading, true)
	noted := order.Expect("Tea for ana").Press("Add a note").Expect("Your note").
		Submit(bottest.Fields{"Note": "no sugar"}).Expect("Noted: no sugar")
	testkit.Equal(t, noted.ID, order.ID)
	testkit.Equal(t, len(noted.Components), 0)
	testkit.Equal(t, ana.Expect("Thank you").Ephemeral, true)

	line.cutWhile(func() { ana.Say("ping while away") })
	ana.Expect("pong while away")
	bot.Await("resumed")
	testkit.Equal(t, strings.Count(bot.Output(), "ready as"), 1)

	s.spendBotsSends()
	ana.Say("ping when limited")
	ana.Expect("pong when limited")
	if refused := line.refused.Load(); refused < 1 || refused > 2 {
		t.Errorf("the bot got 429 %d times, want one and then a wait as long as it says", refused)
	}
	return s, bot
}

// spendBotsSends empties the bot's bucket behind its back. Libraries wait for a limit that they can see coming, so
// nothing else gets them a 429.
func (s *scene) spendBotsSends() {
	const leastWait = 3 // seconds, for the bot to make its attempt in
	send := "POST /channels/" + s.Channel("filler", "text") + "/messages"
	testkit.Eventually(s.t, "the bot is limited", func() bool {
		reply := s.agent.Discord.Do(send, testkit.O{"content": "filler"})
		wait, _ := strconv.Atoi(reply.Header.Get("Retry-After"))
		return reply.Status == http.StatusTooManyRequests && wait >= leastWait
	})
}

// line stands between the launcher and the server, where it counts 429s and can cut sockets.
type line struct {
	*httptest.Server
	refused atomic.Int32

	mu      sync.Mutex
	sockets []context.CancelFunc
	open    sync.WaitGroup
}

func newLine(t *testing.T, serverURL string) *line {
	server, err := url.Parse(serverURL)
	testkit.Must(t, err)
	l, proxy := &line{}, httputil.NewSingleHostReverseProxy(server)
	proxy.ModifyResponse = func(resp *http.Response) error {
		if resp.StatusCode == http.StatusTooManyRequests {
			l.refused.Add(1)
		}
		return nil
	}
	l.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, cut := context.WithCancel(r.Context())
		defer cut()
		if r.Header.Get("Upgrade") != "" {
			l.mu.Lock()
			l.sockets = append(l.sockets, cut)
			l.open.Add(1)
			l.mu.Unlock()
			defer l.open.Done()
		}
		proxy.ServeHTTP(w, r.WithContext(ctx))
	}))
	t.Cleanup(l.Close)
	return l
}

// cutWhile drops every socket without a close frame, and lets no new one through until away has run.
func (l *line) cutWhile(away func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, cut := range l.sockets {
		cut()
	}
	l.open.Wait()
	away()
}

package spine

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

const listening = `msg=serving .*listen=(\S+)\n`

// serveAlone starts a server with private databases, and stops it at the end so that they stop too.
func serveAlone(t *testing.T, dataDir, listen string) (*testkit.Process, *testkit.Server) {
	t.Helper()
	process := testkit.Spawn(t, testkit.Command([]string{"serve"}, "DATA_DIR="+dataDir, "LISTEN="+listen))
	t.Cleanup(func() { process.Stop() })
	return process, testkit.At(t, "http://"+process.Await(listening))
}

func TestPingpongAnswersAndTheHistorySurvivesAKill(t *testing.T) {
	t.Parallel()
	dataDir := t.TempDir()
	process, s := serveAlone(t, dataDir, "127.0.0.1:0")
	ana := s.Register("ana", testkit.O{"setupToken": process.Await(`/app/setup\?token=(\w+)\n`)})
	bot := ana.Agent("Pingpong")
	g := ana.Guild("Hall", bot)
	socket := ana.Listen(g.Path)

	binary := testkit.BuildBot(t, "github.com/bwmarrin/discordgo/examples/pingpong")
	running := s.RunBot(nil, binary, "-t", bot.Discord.Token)
	running.Await("Bot is now running")
	ana.Say(g.Room, "ping")
	socket.Next("MESSAGE_CREATE").Like(`{"content":"ping"}`)
	socket.Next("MESSAGE_CREATE").Like(`{"content":"Pong!","author":{"accountId":%q}}`, bot.ID)

	const history = `[{"content":"ping"},{"content":"Pong!"}]`
	ana.Get(g.Room + "/messages").Like(history)
	process.Kill()
	process, _ = serveAlone(t, dataDir, strings.TrimPrefix(s.URL, "http://"))
	ana.Get(g.Room + "/messages").Like(history)
	process.Await(`running at \S+/app\n`)

	second := testkit.Spawn(t, testkit.Command([]string{"serve"}, "DATA_DIR="+dataDir, "LISTEN=127.0.0.1:0"))
	wantSentence(t, second, "data folder")

	worker := testkit.Spawn(t, testkit.Command([]string{"worker"}, "DATA_DIR="+dataDir))
	worker.Await("msg=working")
	testkit.Equal(t, worker.Stop(), 0)
	testkit.Equal(t, running.Stop(), 0)
	testkit.Equal(t, process.Stop(), 0)
	if left, _ := filepath.Glob(filepath.Join(dataDir, "*", "postmaster.pid")); len(left) > 0 {
		t.Errorf("Postgres did not stop: %v", left)
	}
	for _, secret := range []string{bot.Token, bot.Discord.Token, ana.Token, testkit.Password} {
		if strings.Contains(process.Output(), secret) {
			t.Error("a secret reached the log")
		}
	}
}

func wantSentence(t *testing.T, p *testkit.Process, words ...string) {
	t.Helper()
	testkit.Equal(t, p.Wait(), 1)
	output := strings.TrimSpace(p.Output())
	if strings.Contains(output, "\n") || !strings.Contains(output, ";") {
		t.Errorf("want one sentence with a cause and a cure, got %q", output)
	}
	for _, word := range words {
		if !strings.Contains(output, word) {
			t.Errorf("want %q in %q", word, output)
		}
	}
}

func TestAStartThatCannotWorkSaysWhy(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	s.Anonymous().Get("/healthz")
	s.Anonymous().Get("/readyz")
	refuse := func(setting string, words ...string) {
		t.Helper()
		cmd := s.Command("serve")
		cmd.Env = append(cmd.Env, "GUILDHALL_"+setting)
		p := testkit.Spawn(t, cmd)
		wantSentence(t, p, words...)
		if strings.Contains(p.Output(), "hunter2") {
			t.Error("the password was printed")
		}
	}
	nowhere := filepath.Join(t.TempDir(), "nothing")
	refuse("LISTEN="+strings.TrimPrefix(s.URL, "http://"), "in use", "GUILDHALL_LISTEN")
	refuse("LISTNE=127.0.0.1:0", "GUILDHALL_LISTNE", "GUILDHALL_LISTEN")
	refuse("SECRET=another-secret-0123456789-0123456789", "GUILDHALL_SECRET")
	refuse("DATABASE_URL=postgres://ana:hunter2@/db?host="+nowhere, "Postgres", "GUILDHALL_DATABASE_URL")
	refuse("REDIS_URL=unix://:hunter2@"+nowhere, "Redis", "GUILDHALL_REDIS_URL")
	s.SQL("INSERT INTO bun_migrations (name, group_id) VALUES ('9999', 0)")
	refuse("LOG_LEVEL=info", "newer release", "upgrade")
}

func TestNodesThatStartTogetherMigrateOnce(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	bare := testkit.NewBareDatabase(t)
	var nodes []*testkit.Process
	for range 3 {
		cmd := s.Command("serve")
		cmd.Env = append(cmd.Env, "GUILDHALL_DATABASE_URL="+bare)
		nodes = append(nodes, testkit.Spawn(t, cmd))
	}
	migrated := 0
	for _, node := range nodes {
		node.Await(listening)
		migrated += strings.Count(node.Output(), "migrated the database")
	}
	testkit.Equal(t, migrated, 1)
}

func TestMetricsAreForAdmins(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana := s.Person("ana")
	ana.Identify(0)
	s.Anonymous().Refused(401, "unauthenticated", "GET /metrics", nil)
	ana.Refused(403, "admins_only", "GET /metrics", nil)
	testkit.Eventually(t, "the metrics cover requests, sockets, the outbox and queues", func() bool {
		metrics := string(s.Admin().Do("GET /metrics", nil).Want(200).Body)
		return !slices.ContainsFunc([]string{
			`guildhall_request_duration_seconds_count{dialect="chat",route="POST /auth/register",status="201"} 2`,
			`guildhall_sockets{dialect="discord"} 1`, "guildhall_outbox_lag_seconds", "guildhall_queue",
		}, func(line string) bool { return !strings.Contains(metrics, line) })
	})
}

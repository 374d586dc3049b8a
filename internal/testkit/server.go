package testkit

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/redis/go-redis/v9"
	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/localstack"
)

// SetupToken is the set-up token of every test server.
const SetupToken = "test-setup-token"

// Server is a running "guildhall serve".
type Server struct {
	*Process
	URL string
	// DB is for what a test cannot do from outside, such as making a row older.
	DB *bun.DB
	// Redis can be paused and restarted. It is nil if the settings name another.
	Redis   *localstack.Process
	DataDir string

	t        testing.TB
	args     []string
	settings []string
	admin    *Client
}

// Start runs a server with its own database and Redis, open registration and no rate limits. Settings such as
// "RATE_LIMITS=on" override those, and one that starts with a dash is a flag.
func Start(t testing.TB, settings ...string) *Server {
	t.Helper()
	s := &Server{t: t, DataDir: t.TempDir(), args: []string{"serve"}}
	s.settings = []string{
		"LISTEN=127.0.0.1:0", "DATA_DIR=" + s.DataDir, "SECRET=a-secret-for-tests-only-0123456789",
		"SETUP_TOKEN=" + SetupToken, "REGISTRATION=open", "RATE_LIMITS=off", "DATABASE_CONNECTIONS=10",
	}
	s.override(settings)
	if s.Setting("DATABASE_URL") == "" {
		s.override([]string{"DATABASE_URL=" + NewDatabase(t)})
	}
	var err error
	if s.Setting("REDIS_URL") == "" {
		s.Redis, err = localstack.StartDisposableRedis(t.Context(), t.TempDir())
		Must(t, err)
		t.Cleanup(func() { _ = s.Redis.Stop() })
		s.override([]string{"REDIS_URL=" + s.Redis.URL})
	}
	s.DB, err = database.Open(t.Context(), s.Setting("DATABASE_URL"), 2)
	Must(t, err)
	t.Cleanup(func() { s.DB.Close() })
	s.launch()
	return s
}

func (s *Server) override(settings []string) {
	for _, setting := range settings {
		if strings.HasPrefix(setting, "-") {
			s.args = append(s.args, setting)
		} else {
			s.settings = append(s.settings, setting)
		}
	}
}

// Setting returns the value that the server was given for a setting such as "DATABASE_URL".
func (s *Server) Setting(name string) string {
	for _, setting := range slices.Backward(s.settings) {
		if value, found := strings.CutPrefix(setting, name+"="); found {
			return value
		}
	}
	return ""
}

func (s *Server) launch() {
	s.t.Helper()
	s.Process = s.spawn(s.Command(s.args...))
	s.URL = "http://" + s.Await(`msg=serving .*listen=(\S+)\n`)
}

func (s *Server) spawn(cmd *exec.Cmd) *Process {
	process := Spawn(s.t, cmd)
	s.t.Cleanup(func() {
		if strings.Contains(process.Output(), "level=ERROR") {
			s.t.Error("the server logged an error")
		}
	})
	return process
}

// Command returns a guildhall command with this server's settings.
func (s *Server) Command(args ...string) *exec.Cmd { return Command(args, s.settings...) }

// Restart kills the server if it runs, and starts it again at the same address.
func (s *Server) Restart(settings ...string) {
	s.t.Helper()
	s.Kill()
	s.override(append([]string{"LISTEN=" + strings.TrimPrefix(s.URL, "http://")}, settings...))
	s.launch()
}

// Peer starts another node on the same stores.
func (s *Server) Peer(settings ...string) *Server {
	s.t.Helper()
	peer := &Server{
		t: s.t, DB: s.DB, Redis: s.Redis, DataDir: s.DataDir,
		args: slices.Clone(s.args), settings: slices.Clone(s.settings),
	}
	peer.override(append([]string{"LISTEN=127.0.0.1:0"}, settings...))
	peer.launch()
	return peer
}

// Worker starts a "guildhall worker" on the same stores.
func (s *Server) Worker() *Process {
	s.t.Helper()
	worker := s.spawn(Command([]string{"worker"}, append(slices.Clone(s.settings), "PUBLIC_URL="+s.URL)...))
	worker.Await("msg=working")
	return worker
}

// SQL runs a statement on the server's database.
func (s *Server) SQL(query string, args ...any) {
	s.t.Helper()
	_, err := s.DB.Exec(query, args...)
	Must(s.t, err)
}

// Count runs a query that returns one number.
func (s *Server) Count(query string, args ...any) (n int) {
	s.t.Helper()
	Must(s.t, s.DB.QueryRow(query, args...).Scan(&n))
	return n
}

// RedisClient connects to the server's Redis.
func (s *Server) RedisClient() *redis.Client {
	options, err := redis.ParseURL(s.Setting("REDIS_URL"))
	Must(s.t, err)
	client := redis.NewClient(options)
	s.t.Cleanup(func() { client.Close() })
	return client
}

// At returns a server that the test started in some other way, for making clients.
func At(t testing.TB, url string) *Server { return &Server{t: t, URL: url} }

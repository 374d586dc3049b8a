package delivery

import (
	"context"
	"log/slog"
	"testing"

	"github.com/redis/go-redis/v9"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type O = testkit.O

const messages = "/api/v1/messages"

// hooked creates an agent that has its new messages posted to a path of the receiver.
func hooked(owner *testkit.Client, r *testkit.Receiver, path string) *testkit.Client {
	events := []string{"MESSAGE_CREATE", "DM_MESSAGE_CREATE"}
	return owner.Agent("Hooked", O{"callbackUrl": r.URL + path, "events": events})
}

// awaitDeliveries waits until an agent has that many deliveries of a status, and returns them.
func awaitDeliveries(t *testing.T, owner, agent *testkit.Client, status string, count int) (list testkit.JSON) {
	t.Helper()
	testkit.Eventually(t, "deliveries are "+status, func() bool {
		list = owner.Get("/agents/" + agent.ID + "/deliveries?status=" + status)
		return len(list.List("")) == count
	})
	return list
}

func flushRedis(t *testing.T, s *testkit.Server) {
	t.Helper()
	options, err := redis.ParseURL(s.Setting("REDIS_URL"))
	testkit.Must(t, err)
	client := redis.NewClient(options)
	defer client.Close()
	testkit.Must(t, client.FlushAll(t.Context()).Err())
}

// services wires a node on the server's stores, for work that would otherwise wait a minute for its schedule.
func services(t *testing.T, s *testkit.Server) *core.Services {
	t.Helper()
	p, err := platform.Open(t.Context(), configs.Settings{
		DatabaseURL: s.Setting("DATABASE_URL"), RedisURL: s.Setting("REDIS_URL"), Secret: s.Setting("SECRET"),
		DataDir: s.DataDir, DatabaseConnections: 5, ClaimCron: "@hourly",
	}, slog.New(slog.DiscardHandler))
	testkit.Must(t, err)
	t.Cleanup(p.Close)
	wired, err := core.New(context.WithoutCancel(t.Context()), p)
	testkit.Must(t, err)
	return wired
}

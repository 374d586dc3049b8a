package faults

import (
	"net"
	"net/url"
	"sync"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/localstack"
	"github.com/guildhall-chat/guildhall/internal/testkit"
)

// valve relays a loopback port to a store. While it is shut, connections stay open and nothing passes.
type valve struct {
	net.Listener
	shut sync.RWMutex
}

func newValve(t *testing.T, network, address string) *valve {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	t.Cleanup(func() { listener.Close() })
	v := &valve{Listener: listener}
	go func() {
		for {
			near, err := v.Accept()
			if err != nil {
				return
			}
			if far, err := net.Dial(network, address); err == nil {
				go v.pass(near, far)
				go v.pass(far, near)
			}
		}
	}()
	return v
}

func (v *valve) pass(from, to net.Conn) {
	defer to.Close()
	for chunk := make([]byte, 32<<10); ; {
		n, err := from.Read(chunk)
		v.shut.RLock()
		v.shut.RUnlock() //nolint:staticcheck // Passing the lock is the wait.
		if _, failed := to.Write(chunk[:n]); err != nil || failed != nil {
			return
		}
	}
}

func TestPostgresHangs(t *testing.T) {
	postgres, err := localstack.StartDisposablePostgres(t.Context(), t.TempDir())
	testkit.Must(t, err)
	t.Cleanup(func() { _ = postgres.Stop() })
	address, err := url.Parse(postgres.URL)
	testkit.Must(t, err)
	v := newValve(t, "unix", address.Query().Get("host"))
	address.Host, address.RawQuery = v.Addr().String(), "sslmode=disable"

	c := startCluster(t, "DATABASE_URL="+address.String())
	c.load()
	v.shut.Lock()
	c.awaitAnswers()
	c.nodes[0].Await("stopped answering.*store=postgres")
	c.ana.Discord.Call(503, "GET /channels/"+c.guild.General+"/messages", nil)
	v.shut.Unlock()
	c.nodes[0].Await("answers again.*store=postgres")
	c.verify(false)
}

func TestRedisHangs(t *testing.T) {
	store, err := localstack.StartDisposableRedis(t.Context(), t.TempDir())
	testkit.Must(t, err)
	t.Cleanup(func() { _ = store.Stop() })
	address, err := url.Parse(store.URL)
	testkit.Must(t, err)
	v := newValve(t, "unix", address.Path)

	c := startCluster(t, "REDIS_URL=redis://"+v.Addr().String())
	c.load()
	v.shut.Lock()
	c.nodes[0].Await("stopped answering.*store=redis")
	c.awaitWrites(stretch)
	c.ana.Refused(503, "redis_unavailable", "GET /readyz", nil)
	v.shut.Unlock()
	c.nodes[0].Await("answers again.*store=redis")
	c.settle()
	c.verify(true)
}

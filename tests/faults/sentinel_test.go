package faults

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

// startRedis runs redis-server on a free loopback port, with a configuration file of its own.
func startRedis(t *testing.T, config string, args ...string) (*testkit.Process, string) {
	t.Helper()
	binary, err := exec.LookPath("redis-server")
	if err != nil {
		t.Skip("redis-server is not on the PATH")
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	listener.Close()
	dir := t.TempDir()
	file := filepath.Join(dir, "redis.conf")
	testkit.Must(t, os.WriteFile(file, fmt.Appendf(nil, "bind 127.0.0.1\nport %s\ndir %q\n%s\n", port, dir, config), 0o600))
	return testkit.Spawn(t, exec.Command(binary, append([]string{file}, args...)...)), port
}

func TestSentinelPromotesAReplica(t *testing.T) {
	master, masterPort := startRedis(t, "repl-diskless-sync-delay 0")
	master.Await("Ready to accept")
	replica, _ := startRedis(t, "replicaof 127.0.0.1 "+masterPort)
	replica.Await("Finished with success")
	sentinel, sentinelPort := startRedis(t,
		"sentinel monitor hall 127.0.0.1 "+masterPort+" 1\nsentinel down-after-milliseconds hall 1500", "--sentinel")
	sentinel.Await(`\+slave`)

	c := startCluster(t, "REDIS_URL=redis-sentinel://127.0.0.1:"+sentinelPort+"?master=hall")
	c.load()
	master.Kill()
	sentinel.Await(`\+switch-master`)
	c.settle()
	c.verify(true)
}

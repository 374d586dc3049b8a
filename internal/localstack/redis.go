package localstack

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

const (
	redisName   = "Redis"
	redisSocket = "redis.sock"
)

// StartRedis starts the folder's Redis, which keeps nothing on disk: Postgres is the truth.
// ctx bounds only the start.
func (f *Folder) StartRedis(ctx context.Context, log *slog.Logger) (*Process, error) {
	return startRedis(ctx, f.dir, log)
}

// StartDisposableRedis starts a Redis for tests under dir. It ends with this process at the latest.
func StartDisposableRedis(ctx context.Context, dir string) (*Process, error) {
	return startRedis(ctx, dir, slog.New(slog.DiscardHandler))
}

func startRedis(ctx context.Context, dir string, log *slog.Logger) (*Process, error) {
	if err := checkPlatform(); err != nil {
		return nil, err
	}
	binary, err := findRedis()
	if err != nil {
		return nil, err
	}
	if dir, err = makeDir(dir); err != nil {
		return nil, err
	}
	place := slotIn(dir, redisName)
	if _, err := makeDir(place.home); err != nil {
		return nil, err
	}
	return start(ctx, service{
		name: redisName, slot: place, socket: redisSocket, stop: syscall.SIGTERM, halt: syscall.SIGKILL,
		url:   func(socket string) string { return (&url.URL{Scheme: "unix", Path: socket}).String() },
		ready: pingRedis,
		launch: func(_ context.Context, socketDir string, run runner) (*child, error) {
			return run(exec.Command(binary, "--port", "0", "--dir", place.home, "--save", "", "--appendonly", "no",
				"--unixsocket", filepath.Join(socketDir, redisSocket), "--unixsocketperm", "600"))
		},
	}, log)
}

// pingRedis speaks the protocol itself, because go-redis prints every failed dial to standard error.
func pingRedis(ctx context.Context, address string) error {
	parsed, err := url.Parse(address)
	if err != nil {
		return err
	}
	conn, err := new(net.Dialer).DialContext(ctx, "unix", parsed.Path)
	if err != nil {
		return err
	}
	defer conn.Close()
	deadlineErr := conn.SetDeadline(time.Now().Add(time.Second))
	_, writeErr := conn.Write([]byte("PING\r\n"))
	reply, readErr := bufio.NewReader(conn).ReadString('\n')
	if err := errors.Join(deadlineErr, writeErr, readErr); err != nil {
		return err
	}
	if !strings.HasPrefix(reply, "+PONG") {
		return fmt.Errorf("PING was answered with %q", reply)
	}
	return nil
}

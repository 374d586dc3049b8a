//go:build unix

package localstack_test

import (
	"bufio"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/uptrace/bun/driver/pgdriver"

	"github.com/guildhall-chat/guildhall/internal/localstack"
)

const serverVariable = "GUILDHALL_TEST_STACK_DIR"

var quiet = slog.New(slog.DiscardHandler)

// TestMain doubles as a server that holds a data folder, for the tests to kill.
func TestMain(m *testing.M) {
	dir := os.Getenv(serverVariable)
	if dir == "" {
		os.Exit(m.Run())
	}
	folder := must(localstack.Lock(dir))
	must(folder.StartPostgres(context.Background(), quiet))
	must(folder.StartRedis(context.Background(), quiet))
	fmt.Println("ready")
	must(io.Copy(io.Discard, os.Stdin))
	folder.Close()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "\n") {
			t.Fatalf("got %v, want one line with %q", err, part)
		}
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("timed out waiting until " + what)
		}
	}
}

// startServer returns a function that kills the server as kill -9 does.
func startServer(t *testing.T, dir string) (pid int, kill func()) {
	t.Helper()
	cmd := exec.Command(must(os.Executable()))
	cmd.Env, cmd.Stderr = append(os.Environ(), serverVariable+"="+dir), os.Stderr
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	must(cmd.StdinPipe())
	output := must(cmd.StdoutPipe())
	check(t, cmd.Start())
	kill = func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	}
	t.Cleanup(kill)
	_, err := bufio.NewReader(output).ReadString('\n')
	check(t, err)
	return cmd.Process.Pid, kill
}

// stack is a data folder served by the test's own process.
type stack struct {
	postgres, redis *localstack.Process
	stop            func()
}

func lock(t *testing.T, dir string) *localstack.Folder {
	t.Helper()
	folder, err := localstack.Lock(dir)
	check(t, err)
	t.Cleanup(func() { folder.Close() })
	return folder
}

func startStack(t *testing.T, dir string) stack {
	t.Helper()
	folder := lock(t, dir)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel() // the databases must outlive the context of their start
	started := stopAtEnd(t)
	s := stack{postgres: started(folder.StartPostgres(ctx, quiet)), redis: started(folder.StartRedis(ctx, quiet))}
	s.stop = func() {
		check(t, s.postgres.Stop())
		check(t, s.redis.Stop())
		check(t, folder.Close())
	}
	return s
}

func stopAtEnd(t *testing.T) func(*localstack.Process, error) *localstack.Process {
	return func(p *localstack.Process, err error) *localstack.Process {
		t.Helper()
		check(t, err)
		t.Cleanup(func() { check(t, p.Stop()) })
		return p
	}
}

func query(dsn, statement string) (answer string, err error) {
	db := sql.OpenDB(pgdriver.NewConnector(pgdriver.WithDSN(dsn)))
	defer db.Close()
	err = db.QueryRow(statement).Scan(&answer)
	return answer, err
}

func wantAnswer(t *testing.T, dsn, statement, want string) {
	t.Helper()
	if got, err := query(dsn, statement); err != nil || got != want {
		t.Fatalf("%s: got %q, %v; want %q", statement, got, err, want)
	}
}

func storeNote(t *testing.T, dsn string) {
	t.Helper()
	db := sql.OpenDB(pgdriver.NewConnector(pgdriver.WithDSN(dsn)))
	defer db.Close()
	_, err := db.Exec("CREATE TABLE notes AS SELECT 'kept' AS note")
	check(t, err)
}

func wantNote(t *testing.T, dsn string) {
	t.Helper()
	wantAnswer(t, dsn, "SELECT note FROM notes", "kept")
}

func redisAnswers(url string) bool {
	options := must(redis.ParseURL(url))
	options.MaxRetries, options.DialerRetries = -1, 1
	client := redis.NewClient(options)
	defer client.Close()
	return client.Ping(context.Background()).Err() == nil
}

func postgresAnswers(dsn string) bool {
	_, err := query(dsn, "SELECT 1")
	return err == nil
}

func pids(dir string) (all []int) {
	for _, name := range []string{"postgres.run", "redis.run"} {
		var record struct{ PID int }
		if err := json.Unmarshal(must(os.ReadFile(filepath.Join(dir, name))), &record); err != nil || record.PID < 2 {
			panic(fmt.Sprint(name, record, err))
		}
		all = append(all, record.PID)
	}
	return all
}

func signalAll(t *testing.T, signal syscall.Signal, pids ...int) {
	t.Helper()
	for _, pid := range pids {
		check(t, syscall.Kill(pid, signal))
	}
}

func write(t *testing.T, path, content string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o700))
	check(t, os.WriteFile(path, []byte(content), 0o600))
}

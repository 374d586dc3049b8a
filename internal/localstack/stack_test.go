//go:build unix

package localstack_test

import (
	"fmt"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/redis/go-redis/v9"

	"github.com/guildhall-chat/guildhall/internal/localstack"
)

func TestFolderHasOneHolderAndOneSecret(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "new", "folder")
	folder := lock(t, dir)
	secret := must(folder.Secret())
	if mode := must(os.Stat(filepath.Join(dir, "secret"))).Mode(); mode != 0o600 || len(secret) < 32 {
		t.Errorf("a secret of %d bytes with mode %s", len(secret), mode)
	}
	_, err := localstack.Lock(dir)
	wantError(t, err, "in use by another Guildhall server", "GUILDHALL_DATA_DIR")
	if database, _, shared, ok := localstack.Running(dir); !ok || shared != secret || database != "" {
		t.Errorf("Running: ok %v, database %q, same secret %v", ok, database, shared == secret)
	}
	check(t, folder.Close())

	folder = lock(t, dir)
	if must(folder.Secret()) != secret {
		t.Error("the secret changed")
	}
	write(t, filepath.Join(dir, "secret"), "\n")
	_, err = folder.Secret()
	wantError(t, err, "is empty", "restore")
}

func TestDatabasesServeAndAreSupervised(t *testing.T) {
	t.Parallel()
	parent := must(os.MkdirTemp("/tmp", "stack"))
	t.Cleanup(func() { os.RemoveAll(parent) })
	dir := filepath.Join(parent, `Zoë's "data", 100% #1`)
	write(t, filepath.Join(dir, "postgres", "data.new", "PG_VERSION"), "left by an interrupted initdb")
	s := startStack(t, dir)

	wantAnswer(t, s.postgres.URL, `SELECT concat_ws('|', current_database(), current_setting('fsync'),
		current_setting('listen_addresses'), lower('ÉЖ'), to_tsvector('simple', 'ÉTÉ'))`, "guildhall|on||éж|'été':1")
	for _, path := range []string{parent, dir, dir + "/postgres", dir + "/redis"} {
		if mode := must(os.Stat(path)).Mode().Perm(); mode != 0o700 {
			t.Errorf("%s has mode %s", path, mode)
		}
	}
	if database, cache, _, ok := localstack.Running(dir); !ok || database != s.postgres.URL || cache != s.redis.URL {
		t.Errorf("Running gave %q, %q, %v", database, cache, ok)
	}
	storeNote(t, s.postgres.URL)

	signalAll(t, syscall.SIGKILL, pids(dir)...)
	eventually(t, "both are back", func() bool { return postgresAnswers(s.postgres.URL) && redisAnswers(s.redis.URL) })
	wantNote(t, s.postgres.URL)

	s.stop()
	if postgresAnswers(s.postgres.URL) || redisAnswers(s.redis.URL) {
		t.Error("a database outlived Stop")
	}
	eventually(t, "the folder is free", func() bool {
		_, _, _, held := localstack.Running(dir)
		return !held
	})
}

func TestComesBackAfterKill9(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), strings.Repeat("a deep folder/", 10))

	t.Log("the server alone dies: its databases follow")
	server, kill := startServer(t, dir)
	database, cache, _, _ := localstack.Running(dir)
	storeNote(t, database)
	for _, pid := range pids(dir) {
		if must(syscall.Getpgid(pid)) == server {
			t.Error("a database shares the server's process group, which Ctrl-C signals")
		}
	}
	kill()
	eventually(t, "both have stopped", func() bool { return !postgresAnswers(database) && !redisAnswers(cache) })

	t.Log("the databases are left over, and hung")
	_, kill = startServer(t, dir)
	signalAll(t, syscall.SIGSTOP, pids(dir)...)
	kill()

	t.Log("all three die, and a bystander inherits their process ids")
	server, kill = startServer(t, dir)
	signalAll(t, syscall.SIGSTOP, server)
	signalAll(t, syscall.SIGKILL, pids(dir)...)
	kill()
	bystander := startBystander(t, dir)
	pidFile := filepath.Join(dir, "postgres", "data", "postmaster.pid")
	_, rest, _ := strings.Cut(string(must(os.ReadFile(pidFile))), "\n")
	write(t, pidFile, fmt.Sprintf("%d\n%s", bystander.Process.Pid, rest))
	write(t, filepath.Join(dir, "redis.run"), fmt.Sprintf(`{"pid":%d,%s`, bystander.Process.Pid, afterPID(dir)))

	s := startStack(t, dir)
	wantNote(t, s.postgres.URL)
	if !redisAnswers(s.redis.URL) {
		t.Error("Redis is not back")
	}
	s.stop()
	for _, url := range []string{cache, s.redis.URL} {
		if _, err := os.Stat(filepath.Dir(must(redis.ParseURL(url)).Addr)); err == nil {
			t.Errorf("the socket folder of %s was left behind", url)
		}
	}
	signalAll(t, syscall.SIGTERM, bystander.Process.Pid)
	wantError(t, bystander.Wait(), "terminated")
}

// afterPID returns Redis's run file from its second field on.
func afterPID(dir string) string {
	_, rest, _ := strings.Cut(string(must(os.ReadFile(filepath.Join(dir, "redis.run")))), ",")
	return rest
}

// startBystander starts a process that looks like a database: it leads a session, as Postgres's user.
func startBystander(t *testing.T, dir string) *exec.Cmd {
	t.Helper()
	cmd := exec.Command("sleep", "600")
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	if os.Geteuid() == 0 {
		owner := must(os.Stat(filepath.Join(dir, "postgres"))).Sys().(*syscall.Stat_t)
		cmd.SysProcAttr.Credential = &syscall.Credential{Uid: owner.Uid, Gid: owner.Gid}
	}
	check(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Process.Kill() })
	return cmd
}

func TestDisposableDatabasesPauseAndRestart(t *testing.T) {
	t.Parallel()
	dir, ctx, started := t.TempDir(), t.Context(), stopAtEnd(t)
	postgres := started(localstack.StartDisposablePostgres(ctx, dir))
	wantAnswer(t, postgres.URL, "SELECT current_setting('fsync') || current_setting('max_connections')", "off500")
	storeNote(t, postgres.URL)
	for p, answers := range map[*localstack.Process]func(string) bool{
		postgres: postgresAnswers,
		started(localstack.StartDisposableRedis(ctx, dir)): redisAnswers,
	} {
		check(t, p.Pause())
		if answers(p.URL) {
			t.Errorf("%s answers while paused", p.URL)
		}
		check(t, p.Resume(ctx))
		check(t, p.Restart(ctx))
		if !answers(p.URL) {
			t.Errorf("%s does not answer after a restart", p.URL)
		}
	}
	wantNote(t, postgres.URL)

	check(t, postgres.Pause())
	write(t, filepath.Join(dir, "postgres", "data", "postgresql.conf"), "shared_buffers = 'plenty'")
	wantError(t, postgres.Resume(ctx), "did not start", "postgresql.conf")
}

func TestMissingProgramsAreExplained(t *testing.T) {
	dir := t.TempDir()
	folder := lock(t, dir)
	must(localstack.PostgresTool("pg_dump"))
	_, err := localstack.PostgresTool("pg_absent")
	wantError(t, err, "pg_absent is missing", "apt install postgresql")

	write(t, filepath.Join(dir, "postgres", "data", "PG_VERSION"), "7\n")
	_, err = folder.StartPostgres(t.Context(), quiet)
	wantError(t, err, "made by Postgres 7", "pg_upgrade")

	t.Setenv("PATH", dir)
	_, err = folder.StartRedis(t.Context(), quiet)
	wantError(t, err, "Redis is not installed", "GUILDHALL_REDIS_URL")
}

func TestAsAnOrdinaryUser(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("the other tests already run as an ordinary user")
	}
	t.Parallel()
	const nobody = 65534
	home := must(os.MkdirTemp("/tmp", "user"))
	t.Cleanup(func() { os.RemoveAll(home) })
	binary := filepath.Join(home, "tests")
	// A copy written by this process could still be open in a child that another test is forking.
	check(t, exec.Command("install", "-m", "755", must(os.Executable()), binary).Run())
	check(t, os.Chown(home, nobody, nobody))
	cmd := exec.Command(binary, "-test.v", "-test.run=Supervised|Kill9")
	cmd.Dir, cmd.Env = home, []string{"PATH=" + os.Getenv("PATH"), "TMPDIR=" + home}
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	if output, err := cmd.CombinedOutput(); err != nil || strings.Count(string(output), "--- PASS") != 2 {
		t.Fatalf("%v\n%s", err, output)
	}
}

// logLines passes each log record to a test, dropping those that it has no room for.
type logLines chan string

func (l logLines) Write(line []byte) (int, error) {
	select {
	case l <- string(line):
	default:
	}
	return len(line), nil
}

func TestCrashInsidePostgresIsLogged(t *testing.T) {
	t.Parallel()
	lines := make(logLines, 1)
	postgres := stopAtEnd(t)(lock(t, t.TempDir()).StartPostgres(t.Context(), slog.New(slog.NewTextHandler(lines, nil))))
	var writer string
	eventually(t, "the WAL writer runs", func() bool {
		writer, _ = query(postgres.URL, "SELECT pid FROM pg_stat_activity WHERE backend_type = 'walwriter'")
		return writer != ""
	})
	signalAll(t, syscall.SIGKILL, must(strconv.Atoi(writer)))
	eventually(t, "it has logged and recovered", func() bool { return len(lines) > 0 && postgresAnswers(postgres.URL) })
	if line := <-lines; !strings.Contains(line, "level=WARN") || !strings.Contains(line, "signal 9") {
		t.Errorf("logged %q", line)
	}
}

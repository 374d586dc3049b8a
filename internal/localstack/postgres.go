package localstack

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/uptrace/bun/driver/pgdriver"
)

const (
	postgresName   = "Postgres"
	postgresSocket = ".s.PGSQL.5432"
	databaseName   = "guildhall" // also the name of its superuser
	clusterDir     = "data"
)

// StartPostgres starts the folder's Postgres, creating it on first use. ctx bounds only the start.
func (f *Folder) StartPostgres(ctx context.Context, log *slog.Logger) (*Process, error) {
	return startPostgres(ctx, f.dir, true, log)
}

// StartDisposablePostgres starts a Postgres for tests under dir, with fsync off and room for 500 connections.
// It ends with this process at the latest.
func StartDisposablePostgres(ctx context.Context, dir string) (*Process, error) {
	return startPostgres(ctx, dir, false, slog.New(slog.DiscardHandler))
}

// cluster is a Postgres data directory and the programs that can open it.
type cluster struct {
	home    string
	binDir  string
	account *account
	durable bool
}

func startPostgres(ctx context.Context, dir string, durable bool, log *slog.Logger) (*Process, error) {
	if err := checkPlatform(); err != nil {
		return nil, err
	}
	dir, err := makeDir(dir)
	if err != nil {
		return nil, err
	}
	place := slotIn(dir, postgresName)
	c := cluster{home: place.home, durable: durable}
	if c.binDir, err = findPostgres(ctx, filepath.Join(c.home, clusterDir)); err != nil {
		return nil, err
	}
	if _, err := makeDir(c.home); err != nil {
		return nil, err
	}
	if c.account, err = unprivilegedOwner(c.home); err != nil {
		return nil, err
	}
	return start(ctx, service{
		name: postgresName, slot: place, account: c.account, socket: postgresSocket,
		stop: syscall.SIGINT, halt: syscall.SIGQUIT, url: postgresURL, launch: c.launch, ready: ensureDatabase,
	}, log)
}

// postgresURL names the socket file itself as the host, as pgdriver wants; libpq would want its folder.
func postgresURL(socket string) string {
	query := url.Values{"host": {socket}, "sslmode": {"disable"}}
	return "postgres://" + databaseName + "@/" + databaseName + "?" + query.Encode()
}

func (c cluster) launch(ctx context.Context, socketDir string, run runner) (*child, error) {
	if _, err := os.Stat(filepath.Join(c.home, clusterDir)); errors.Is(err, fs.ErrNotExist) {
		if err := c.create(ctx, run); err != nil {
			return nil, err
		}
	}
	if err := c.clearStaleLocks(socketDir); err != nil {
		return nil, err
	}
	if socketDir == c.home {
		socketDir = ".." // relative to the cluster, so that no odd character in the path needs quoting
	}
	settings := []string{
		"listen_addresses=", "port=5432", "unix_socket_directories=" + socketDir, "unix_socket_permissions=0700",
		// Statements and their details hold users' text and secrets.
		"log_min_error_statement=panic", "log_error_verbosity=terse",
	}
	if c.durable {
		settings = append(settings, "fsync=on", "synchronous_commit=on", "max_connections=200")
	} else {
		settings = append(settings, "fsync=off", "full_page_writes=off", "max_connections=500")
	}
	var args []string
	for _, setting := range settings {
		args = append(args, "-c", setting)
	}
	return c.run(run, "postgres", clusterDir, args...)
}

// create builds the cluster under another name, so that an interrupted initdb is never taken for a database.
func (c cluster) create(ctx context.Context, run runner) error {
	const draft = clusterDir + ".new"
	if err := os.RemoveAll(filepath.Join(c.home, draft)); err != nil {
		return unwritable(err)
	}
	// Sorting by bytes keeps indexes valid across upgrades of the C library.
	args := []string{
		"--username=" + databaseName, "--auth-local=trust", "--auth-host=reject",
		"--encoding=UTF8", "--locale=C", "--lc-ctype=" + unicodeLocale(ctx),
	}
	if !c.durable {
		args = append(args, "--no-sync")
	}
	initdb, err := c.run(run, "initdb", draft, args...)
	if err != nil {
		return err
	}
	select {
	case <-ctx.Done():
		initdb.end(syscall.SIGTERM, stopPatience)
		return ctx.Err()
	case <-initdb.exited:
	}
	if !initdb.clean {
		return fmt.Errorf("cannot create the private Postgres (%w); "+
			"set GUILDHALL_DATA_DIR to a folder on a local disk with free space, or set GUILDHALL_DATABASE_URL",
			initdb.failure)
	}
	return renameDurably(filepath.Join(c.home, draft), filepath.Join(c.home, clusterDir))
}

// run starts a Postgres program on a subfolder. An unprivileged user may be barred from the folders above,
// as from /root, so on Linux it gets there through an inherited descriptor, which grants nothing else.
func (c cluster) run(run runner, program, subfolder string, args ...string) (*child, error) {
	cmd, home := exec.Command(filepath.Join(c.binDir, program)), c.home
	if c.account != nil && runtime.GOOS == "linux" {
		dir, err := os.Open(c.home)
		if err != nil {
			return nil, unwritable(err)
		}
		defer dir.Close()
		cmd.ExtraFiles, home = []*os.File{dir}, "/proc/self/fd/3"
	}
	cmd.Args = append(append(cmd.Args, "-D", filepath.Join(home, subfolder)), args...)
	return run(cmd)
}

// clearStaleLocks removes Postgres's own lock files, which it would honour if their process id had been reused.
// None of our processes is alive by now, but one that was started by hand might be.
func (c cluster) clearStaleLocks(socketDir string) error {
	pidFile := filepath.Join(c.home, clusterDir, "postmaster.pid")
	content, _ := os.ReadFile(pidFile)
	if lines := strings.Split(string(content), "\n"); len(lines) > 4 && filepath.IsAbs(lines[4]) && lines[4] != socketDir {
		pid, port, dir := lines[0], lines[3], lines[4]
		if conn, err := net.DialTimeout("unix", filepath.Join(dir, ".s.PGSQL."+port), time.Second); err == nil {
			conn.Close()
			return fmt.Errorf("a Postgres that Guildhall did not start (process %s) is using %s; stop it first", pid, c.home)
		}
	}
	for _, path := range []string{pidFile, filepath.Join(socketDir, postgresSocket+".lock")} {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return unwritable(err)
		}
	}
	return nil
}

// ensureDatabase succeeds once Postgres takes connections and our database exists.
func ensureDatabase(ctx context.Context, dsn string) error {
	db := sql.OpenDB(pgdriver.NewConnector(
		pgdriver.WithDSN(dsn), pgdriver.WithDatabase("postgres"), pgdriver.WithReadTimeout(time.Minute)))
	defer db.Close()
	var exists bool
	err := db.QueryRowContext(ctx, "SELECT EXISTS (SELECT FROM pg_database WHERE datname = $1)", databaseName).
		Scan(&exists)
	if err == nil && !exists {
		_, err = db.ExecContext(ctx, "CREATE DATABASE "+databaseName)
	}
	return err
}

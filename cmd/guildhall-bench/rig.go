package main

import (
	"bufio"
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/localstack"
)

// rig is the durable Postgres and the Redis of a run, and the server of the work being measured.
type rig struct {
	options
	ctx    context.Context
	report report

	dir      string
	postgres *localstack.Process
	redis    *localstack.Process
	db       *bun.DB
	server   *process
	// receivers are the loopback listeners that the server may send webhooks to.
	receivers [2]net.Listener
	undo      []func()
}

func (r *rig) open() (err error) {
	if r.dir, err = os.MkdirTemp("", "guildhall-bench-"); err != nil {
		return err
	}
	r.onClose(func() { _ = os.RemoveAll(r.dir) })
	folder, err := localstack.Lock(r.dir)
	if err != nil {
		return err
	}
	r.onClose(func() { folder.Close() })
	quiet := slog.New(slog.DiscardHandler)
	if r.postgres, err = folder.StartPostgres(r.ctx, quiet); err != nil {
		return err
	}
	r.onClose(func() { _ = r.postgres.Stop() })
	if r.redis, err = folder.StartRedis(r.ctx, quiet); err != nil {
		return err
	}
	r.onClose(func() { _ = r.redis.Stop() })
	if r.db, err = database.OpenPatient(r.ctx, r.postgres.URL); err != nil {
		return err
	}
	r.onClose(func() { r.db.Close() })
	for i := range r.receivers {
		if r.receivers[i], err = new(net.ListenConfig).Listen(r.ctx, "tcp", "127.0.0.1:0"); err != nil {
			return err
		}
		r.onClose(func() { r.receivers[i].Close() })
	}
	return r.sql("CREATE TABLE baseline (id bigserial PRIMARY KEY, content text NOT NULL)")
}

func (r *rig) onClose(undo func()) { r.undo = append(r.undo, undo) }

func (r *rig) close() { r.undoTo(0) }

func (r *rig) undoTo(keep int) {
	for _, undo := range slices.Backward(r.undo[keep:]) {
		undo()
	}
	r.undo = r.undo[:keep]
}

// with gives one work a fresh server process, and cleans up after it.
func (r *rig) with(run func(*rig) error) error {
	defer r.undoTo(len(r.undo))
	if err := r.startServer(); err != nil {
		return err
	}
	return run(r)
}

func (r *rig) startServer() (err error) {
	r.server, err = r.start(r.binary, "serve", "--listen=127.0.0.1:0", "--data-dir="+filepath.Join(r.dir, "node"),
		"--database-url="+r.postgres.URL, "--redis-url="+r.redis.URL, "--registration=open", "--rate-limits=off",
		"--webhook-allow="+r.receivers[0].Addr().String()+","+r.receivers[1].Addr().String())
	return err
}

func (r *rig) sql(query string, args ...any) error {
	_, err := r.db.ExecContext(r.ctx, query, args...)
	return err
}

// process is a server or the floor.
type process struct {
	address string
	pid     int
	stop    func()
}

var listening = regexp.MustCompile(`listen=(\S+)`)

func (r *rig) start(argv ...string) (*process, error) {
	cmd := exec.CommandContext(r.ctx, argv[0], argv[1:]...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "GUILDHALL_") })
	log, err := cmd.StderrPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	stop := sync.OnceFunc(func() {
		_ = cmd.Process.Signal(syscall.SIGTERM)
		_ = cmd.Wait()
	})
	r.onClose(stop)
	lines, last := bufio.NewScanner(log), ""
	for lines.Scan() {
		last = lines.Text()
		if match := listening.FindStringSubmatch(last); match != nil {
			go func() {
				for lines.Scan() {
					if !strings.Contains(lines.Text(), "level=INFO") {
						fmt.Fprintln(os.Stderr, lines.Text())
					}
				}
			}()
			return &process{address: match[1], pid: cmd.Process.Pid, stop: stop}, nil
		}
	}
	return nil, fmt.Errorf("%s did not start: %s", argv[0], last)
}

// residentBytes returns the process's resident memory.
func (p *process) residentBytes() (float64, error) {
	var kibibytes float64
	if status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.pid)); err == nil {
		_, rest, _ := strings.Cut(string(status), "VmRSS:")
		_, err = fmt.Sscan(rest, &kibibytes)
		return kibibytes * 1024, err
	}
	output, err := exec.Command("ps", "-o", "rss=", "-p", strconv.Itoa(p.pid)).Output()
	if err == nil {
		_, err = fmt.Sscan(string(output), &kibibytes)
	}
	return kibibytes * 1024, err
}

var transactionRate = regexp.MustCompile(`tps = ([0-9.]+)`)

// pgbench returns how often a second 16 clients can run a statement.
func (r *rig) pgbench(statement string) (float64, error) {
	tool, err := localstack.PostgresTool("pgbench")
	if err != nil {
		return 0, err
	}
	u, err := url.Parse(r.postgres.URL)
	if err != nil {
		return 0, err
	}
	cmd := exec.CommandContext(r.ctx, tool, "--no-vacuum", "--file=-", "--client="+strconv.Itoa(clients), "--jobs=2",
		"--time="+strconv.Itoa(int(r.span.Seconds())), "--host="+filepath.Dir(u.Query().Get("host")),
		"--username="+u.User.Username(), strings.TrimPrefix(u.Path, "/"))
	cmd.Stdin = strings.NewReader(statement + ";\n")
	output, err := cmd.CombinedOutput()
	match := transactionRate.FindSubmatch(output)
	if err != nil || match == nil {
		return 0, fmt.Errorf("pgbench failed: %s", output)
	}
	return strconv.ParseFloat(string(match[1]), 64)
}

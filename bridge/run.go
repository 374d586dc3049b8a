package bridge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"time"

	"github.com/guildhall-chat/guildhall/bridge/internal/hooks"
	"github.com/guildhall-chat/guildhall/bridge/internal/process"
	"github.com/guildhall-chat/guildhall/bridge/internal/proxy"
	"github.com/guildhall-chat/guildhall/bridge/internal/route"
)

const (
	defaultLoginWait = 20 * time.Second
	healthTimeout    = 10 * time.Second

	// The exit codes of a bot that never started follow the shell's.
	exitFailed      = 1
	exitCannotStart = 126
	exitNotFound    = 127
)

// Bot describes a program for [Run].
type Bot struct {
	// Server is the Guildhall server's address: http or https, with a path prefix if it has one.
	Server string
	// Command is the program and its arguments. A bare name is looked up in this process's PATH.
	Command []string
	// Env is the bot's whole environment, before redirection; nil means this process's. The proxies and
	// SSL_CERT_FILE that it names are also used to reach Server.
	Env []string
	// Dir is the bot's working directory; empty means this process's.
	Dir string

	// Stdin, Stdout and Stderr are as in [exec.Cmd]. The launcher's own notices go to Stderr too.
	Stdin          io.Reader
	Stdout, Stderr io.Writer

	// RelaySignals passes the signals that this process receives on to the bot for as long as it runs.
	RelaySignals bool
	// LoginWait is how long the bot may stay away from the server before a warning; zero means 20 seconds.
	LoginWait time.Duration
}

// Run runs the bot with its Discord traffic redirected to bot.Server, and returns its exit code: 128+n if
// signal n ended it. When ctx ends, the bot is asked to stop, and is killed five seconds later.
//
// A bot that fails is not an error. An error means that it could not be run, and comes with code 127 if the
// command is missing, 126 if it cannot be started and 1 otherwise.
func Run(ctx context.Context, bot Bot) (exitCode int, err error) {
	if len(bot.Command) == 0 {
		return exitFailed, errors.New("no command to run")
	}
	server, err := route.ParseServer(bot.Server)
	if err != nil {
		return exitFailed, err
	}
	if bot.Env == nil {
		bot.Env = os.Environ()
	}
	env := hooks.ParseEnv(bot.Env)
	upstream, err := proxy.NewUpstream(env.Proxies(), env.Roots(bot.Dir))
	if err != nil {
		return exitFailed, err
	}
	defer upstream.CloseIdleConnections()
	if err := checkHealth(ctx, upstream, server); err != nil {
		return exitFailed, err
	}

	stdout, stderr := process.Serialize(bot.Stdout, bot.Stderr)
	report := newReport(stderr, server)
	relay, err := proxy.Start(server, upstream, report)
	if err != nil {
		return exitFailed, err
	}
	defer relay.Close()

	scratch, err := os.MkdirTemp("", "guildhall-run-")
	if err != nil {
		return exitFailed, fmt.Errorf("making a folder for the bot's hooks: %w", err)
	}
	defer os.RemoveAll(scratch)
	if err := env.Redirect(scratch, bot.Dir, relay.URL(), relay.Authority()); err != nil {
		return exitFailed, fmt.Errorf("writing the bot's hooks: %w", err)
	}

	cmd := exec.CommandContext(ctx, bot.Command[0], bot.Command[1:]...)
	cmd.Env, cmd.Dir = env.List(), bot.Dir
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bot.Stdin, stdout, stderr
	warning := time.AfterFunc(cmp.Or(bot.LoginWait, defaultLoginWait), report.warnIfAbsent)
	defer warning.Stop()
	exitCode, err = process.Run(cmd, bot.RelaySignals, scratch)
	switch {
	case errors.Is(err, exec.ErrNotFound), errors.Is(err, fs.ErrNotExist):
		return exitNotFound, fmt.Errorf("cannot find the command %q; check its path or install it: %w", cmd.Args[0], err)
	case err != nil:
		return exitCannotStart, fmt.Errorf("cannot start %q: %w", cmd.Args[0], err)
	}
	report.finish()
	return exitCode, nil
}

func checkHealth(ctx context.Context, transport http.RoundTripper, server route.Server) error {
	ctx, cancel := context.WithTimeout(ctx, healthTimeout)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, server.URL("/healthz").String(), nil)
	if err != nil {
		return err
	}
	resp, err := transport.RoundTrip(req)
	if err != nil {
		return fmt.Errorf("cannot reach a Guildhall server at %s; start one or correct the address: %w", server, err)
	}
	defer resp.Body.Close()
	if resp.StatusCode != http.StatusOK {
		return fmt.Errorf("no healthy Guildhall server at %s (GET /healthz answered %d); check the address and its scheme",
			server, resp.StatusCode)
	}
	return nil
}

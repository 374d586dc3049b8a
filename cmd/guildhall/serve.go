package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"os"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/jobs"
)

const (
	// drainTimeout is how long requests and sockets get to finish when the server stops.
	drainTimeout  = 10 * time.Second
	headerTimeout = 10 * time.Second
	idleTimeout   = 2 * time.Minute
	replyTimeout  = 15 * time.Minute
	maxHeaders    = 64 << 10
	// gcPercent is above Go's 100, at which the small heap of a busy server is collected dozens of times a second.
	gcPercent = 200
)

func newServeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "serve",
		Short: "Run the server",
		Long: "Serve the APIs, the gateways and the web app, and run a worker. The database is migrated first.\n" +
			"Without database URLs, a private Postgres and Redis run under the data folder.",
		Args: cobra.NoArgs,
	}
	configs.AddFlags(command.Flags())
	noWorker := command.Flags().Bool("no-worker", false, "leave the jobs to separate \"guildhall worker\" processes")
	command.RunE = func(command *cobra.Command, _ []string) error {
		settings, log, err := loadSettings(command)
		if err != nil {
			return err
		}
		ctx, stop := untilSignalled(command.Context())
		defer stop()
		return serve(ctx, settings, log, serveOptions{
			noWorker: *noWorker,
			started:  func(n *node) error { return greet(ctx, n, command.OutOrStdout()) },
		})
	}
	return command
}

type serveOptions struct {
	noWorker bool
	// prepare, if set, runs before the first request.
	prepare func(*node, *httpapi.Server) error
	// started runs once the server takes requests. An error stops the server.
	started func(*node) error
}

// serve runs a server until ctx ends.
func serve(ctx context.Context, settings configs.Settings, log *slog.Logger, options serveOptions) error {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	listener, err := listen(ctx, settings)
	if err != nil {
		return err
	}
	defer listener.Close()
	settings.Listen = listener.Addr().String()
	n, err := openNode(ctx, settings, log)
	if err != nil {
		return err
	}
	defer n.close()
	handler, err := n.routes(settings.PublicURL)
	if err == nil && options.prepare != nil {
		err = options.prepare(n, handler)
	}
	if err != nil {
		return err
	}
	server := &http.Server{
		Handler: handler, ReadHeaderTimeout: headerTimeout, IdleTimeout: idleTimeout, WriteTimeout: replyTimeout,
		MaxHeaderBytes: maxHeaders, ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}

	running, ctx := errgroup.WithContext(ctx)
	running.Go(func() error {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return nil
	})
	if !options.noWorker {
		running.Go(func() error { return jobs.Run(ctx, n.Services) })
	}
	for _, loop := range n.Loops {
		running.Go(func() error { loop(ctx); return nil })
	}
	running.Go(func() error {
		<-ctx.Done()
		n.drain(server)
		return nil
	})
	log.Info("serving", "url", n.Settings.PublicURL, "listen", settings.Listen)
	running.Go(func() error { return options.started(n) })
	return running.Wait()
}

// listen comes before the databases start, so that a busy port is reported at once.
func listen(ctx context.Context, settings configs.Settings) (net.Listener, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", settings.Listen)
	if err == nil {
		return listener, nil
	}
	if errors.Is(err, syscall.EADDRINUSE) {
		return nil, fmt.Errorf("the port of %s is in use; stop the program that holds it, "+
			"or choose another with --listen or GUILDHALL_LISTEN", settings.Listen)
	}
	return nil, fmt.Errorf("%w; choose another address with --listen or GUILDHALL_LISTEN", err)
}

// drain stops taking connections before it tells bots to reconnect, so that they land on another node.
func (n *node) drain(server *http.Server) {
	n.Log.Info("stopping")
	ctx, cancel := context.WithTimeout(context.Background(), drainTimeout)
	defer cancel()
	drained := make(chan struct{})
	server.RegisterOnShutdown(func() {
		n.Hub.Drain(ctx)
		close(drained)
	})
	if server.Shutdown(ctx) != nil {
		server.Close()
	}
	<-drained
}

// greet prints where to go next. The set-up token is a secret, so it goes to the terminal and not to the log.
func greet(ctx context.Context, n *node, out io.Writer) error {
	token, err := n.Accounts.PendingSetupToken(ctx)
	switch {
	case ctx.Err() != nil:
		return nil
	case err != nil:
		return err
	case token == "":
		fmt.Fprintf(out, "\nGuildhall is running at %s/app\n\n", n.Settings.PublicURL)
	default:
		fmt.Fprintf(out, "\nGuildhall is running. Open this link to make the first admin:\n\n    %s/app/setup?token=%s\n\n",
			n.Settings.PublicURL, url.QueryEscape(token))
	}
	return nil
}

package main

import (
	"cmp"
	"context"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/platform"
	nativegateway "github.com/guildhall-chat/guildhall/native/gateway"
)

// node is one process's services, with the event bus running.
type node struct {
	*core.Services
	events *nativegateway.Table

	stack      stack
	background sync.WaitGroup
	stopBus    context.CancelFunc
}

// loadSettings reads a command's settings and makes the log that they ask for.
func loadSettings(command *cobra.Command) (configs.Settings, *slog.Logger, error) {
	settings, err := configs.Load(command.Flags(), os.Environ())
	return settings, newLog(command, settings), err
}

func newLog(command *cobra.Command, settings configs.Settings) *slog.Logger {
	options := &slog.HandlerOptions{Level: settings.LogLevel}
	if settings.LogFormat == "json" {
		return slog.New(slog.NewJSONHandler(command.ErrOrStderr(), options))
	}
	return slog.New(slog.NewTextHandler(command.ErrOrStderr(), options))
}

// untilSignalled returns a context that ends at the first SIGINT or SIGTERM. A second one kills the process.
func untilSignalled(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// defaultPublicURL is the address at which this machine reaches a server that listens on address.
func defaultPublicURL(address string) string {
	host, port, _ := net.SplitHostPort(address)
	if ip := net.ParseIP(host); host == "" || ip.IsUnspecified() {
		host = "127.0.0.1"
	}
	return "http://" + net.JoinHostPort(host, port)
}

// openNode starts any private databases, migrates, and wires the services.
func openNode(ctx context.Context, settings configs.Settings, log *slog.Logger) (*node, error) {
	n := &node{}
	if err := n.open(ctx, settings, log); err != nil {
		n.stack.stop(log)
		return nil, err
	}
	return n, nil
}

func (n *node) open(ctx context.Context, settings configs.Settings, log *slog.Logger) error {
	settings.PublicURL = cmp.Or(settings.PublicURL, defaultPublicURL(settings.Listen))
	if err := n.stack.provide(ctx, &settings, log); err != nil {
		return err
	}
	p, err := platform.Open(ctx, settings, log)
	if err != nil {
		return err
	}
	if n.Services, err = core.New(ctx, p); err != nil {
		p.Close()
		return err
	}
	n.events = nativegateway.NewTable(settings.PublicURL)
	n.EncodeWebhooks = n.events.Webhooks

	ctx, n.stopBus = context.WithCancel(context.WithoutCancel(ctx))
	n.background.Go(func() { p.Events.Run(ctx) })
	n.background.Go(func() { p.IDs.Renew(ctx) })
	n.background.Go(func() { p.WatchStores(ctx) })
	return nil
}

// close relays what has committed, then stops.
func (n *node) close() {
	n.stopBus()
	n.background.Wait()
	n.Close()
	n.stack.stop(n.Log)
}

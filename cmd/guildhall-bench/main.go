// Command guildhall-bench measures a real server on loopback, with durability on, beside its baselines.
// Every run is bounded in time and stops by itself. docs/performance.md explains the figures.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/guildhall-chat/guildhall/internal/shape"
)

// work is one row, or group of rows, of the report.
type work struct {
	name string
	run  func(*rig) error
}

var works = []work{
	{"send", measureSend},
	{"latency", measureLatency},
	{"page", measurePage},
	{"fanout", measureFanOut},
	{"idle", measureIdle},
	{"webhooks", measureWebhooks},
	{"scale", measureScale},
}

type options struct {
	binary string
	only   []string
	runs   int
	span   time.Duration
}

func main() {
	names := shape.List(works, func(w work) string { return w.name })
	var o options
	command := &cobra.Command{
		Use: "guildhall-bench", Short: "Measure a Guildhall server beside its baselines", Args: cobra.NoArgs,
		SilenceUsage: true,
		RunE: func(command *cobra.Command, _ []string) error {
			if slices.ContainsFunc(o.only, func(name string) bool { return !slices.Contains(names, name) }) {
				return fmt.Errorf("--only takes some of: %s", strings.Join(names, ", "))
			}
			if o.runs < 1 || o.span < time.Second || o.span > time.Minute {
				return errors.New("--runs must be 1 or more, and --span between 1s and 1m")
			}
			return measure(command.Context(), o)
		},
	}
	flags := command.Flags()
	flags.StringVar(&o.binary, "binary", cmp.Or(os.Getenv("GUILDHALL_BIN"), "bin/guildhall"), "the server to measure")
	flags.StringSliceVar(&o.only, "only", names, "the works to measure")
	flags.IntVar(&o.runs, "runs", 3, "how many runs each median is of")
	flags.DurationVar(&o.span, "span", 4*time.Second, "how long each run lasts")
	command.AddCommand(&cobra.Command{
		Use: "floor DATABASE_URL FRAME_SIZE", Hidden: true, Args: cobra.ExactArgs(2),
		RunE: func(command *cobra.Command, args []string) error {
			return serveFloor(command.Context(), args[0], args[1])
		},
	})

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := command.ExecuteContext(ctx)
	if stop(); err != nil {
		os.Exit(1)
	}
}

func measure(ctx context.Context, o options) error {
	r := &rig{ctx: ctx, options: o}
	defer r.close()
	if err := r.open(); err != nil {
		return err
	}
	for _, w := range works {
		if !slices.Contains(o.only, w.name) {
			continue
		}
		fmt.Fprintln(os.Stderr, "measuring", w.name)
		if err := r.with(w.run); err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
	}
	return r.report.print(os.Stdout, o)
}

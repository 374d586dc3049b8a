package backup

import (
	"context"
	"fmt"
	"io"
	"time"
)

const reportEvery = 2 * time.Second

// step prints one part of the work: when it starts, how far it is every few seconds, and when it is done.
// Whole lines suit a terminal and a cron job's mail alike.
type step struct {
	ctx      context.Context
	out      io.Writer
	name     string
	files    int
	bytes    int64
	reported time.Time
}

func startStep(ctx context.Context, out io.Writer, name string) *step {
	fmt.Fprintf(out, "%s...\n", name)
	return &step{ctx: ctx, out: out, name: name, reported: time.Now()}
}

// Write counts bytes. It fails once the context has ended, which interrupts a long copy.
func (s *step) Write(data []byte) (int, error) {
	if s.bytes += int64(len(data)); time.Since(s.reported) >= reportEvery {
		s.report("so far")
	}
	return len(data), s.ctx.Err()
}

func (s *step) counting(source io.Reader) io.Reader { return io.TeeReader(source, s) }

func (s *step) done() { s.report("done") }

func (s *step) report(state string) {
	amount := fmt.Sprintf("%.1f MB", float64(s.bytes)/1e6)
	if s.files > 0 {
		amount += fmt.Sprintf(" in %d file(s)", s.files)
	}
	fmt.Fprintf(s.out, "%s: %s, %s\n", s.name, amount, state)
	s.reported = time.Now()
}

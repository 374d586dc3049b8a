package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/shape"
)

// report is the table of results.
type report struct {
	rows []row
	// deliveries counts what sockets and receivers should have got; lost and repeated, what went wrong.
	deliveries, lost, repeated int
}

type row struct{ work, figure, baseline, ratio, target string }

func (r *report) add(work, figure, baseline, ratio, target string) {
	r.rows = append(r.rows, row{work, figure, baseline, ratio, target})
	fmt.Fprintln(os.Stderr, " ", work+":", figure, baseline, ratio, target)
}

func verdict(target string, met bool) string {
	if met {
		return target + ": met"
	}
	return target + ": MISSED"
}

func (r *report) print(out io.Writer, o options) error {
	fmt.Fprintf(out, "\nMedians of %d runs of %s, on %d cores (%s/%s, %s).\n\n",
		o.runs, o.span, runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
	fmt.Fprintln(out, "| Work | Guildhall | Baseline | Ratio | Target |\n|---|---|---|---|---|")
	for _, row := range r.rows {
		fmt.Fprintf(out, "| %s | %s | %s | %s | %s |\n", row.work, row.figure, row.baseline, row.ratio, row.target)
	}
	fmt.Fprintf(out, "\nOf %d deliveries, %d were lost and %d repeated.\n", r.deliveries, r.lost, r.repeated)
	if r.lost+r.repeated > 0 {
		return errors.New("deliveries were lost or repeated")
	}
	return nil
}

// medians runs the measurements in turn, runs times over, so that a change in the machine's mood touches them all.
func (r *rig) medians(measurements ...func() (float64, error)) ([]float64, error) {
	samples := make([][]float64, len(measurements))
	for range r.runs {
		for i, measurement := range measurements {
			sample, err := measurement()
			if err := cmp.Or(err, r.ctx.Err()); err != nil {
				return nil, err
			}
			samples[i] = append(samples[i], sample)
		}
	}
	return shape.List(samples, median), nil
}

func median(samples []float64) float64 {
	slices.Sort(samples)
	return samples[len(samples)/2]
}

func perSecond(rate float64) string       { return fmt.Sprintf("%.0f/s", rate) }
func milliseconds(seconds float64) string { return fmt.Sprintf("%.2f ms", seconds*1000) }
func times(ratio float64) string          { return fmt.Sprintf("%.2f ×", ratio) }

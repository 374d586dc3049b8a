package bottest

import (
	"context"
	"fmt"
	"io"
	"sync"
	"testing"
)

const (
	keptOutput    = 1 << 20
	printedOutput = 16 << 10
)

// program is the server or the bot, running until the test ends.
type program struct {
	output   tail
	cancel   context.CancelFunc
	exited   chan struct{}
	exitCode int
}

func startProgram(t testing.TB, name string, run func(context.Context, io.Writer) (int, error)) *program {
	// t.Context would stop the server before the clean-ups that need it.
	ctx, cancel := context.WithCancel(context.Background())
	p := &program{cancel: cancel, exited: make(chan struct{})}
	go func() {
		defer close(p.exited)
		var err error
		if p.exitCode, err = run(ctx, &p.output); err != nil {
			fmt.Fprintln(&p.output, err)
		}
	}()
	t.Cleanup(func() {
		if p.hasExited() {
			fmt.Fprintf(&p.output, "(exit code %d)\n", p.exitCode)
		}
		p.stop()
		if output := p.output.String(); t.Failed() && output != "" {
			t.Logf("the output of %s:\n%s", name, output[max(len(output)-printedOutput, 0):])
		}
	})
	return p
}

func (p *program) hasExited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

func (p *program) stop() {
	p.cancel()
	<-p.exited
}

// tail keeps the end of what is written to it.
type tail struct {
	mu   sync.Mutex
	data []byte
}

func (b *tail) Write(data []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.data = append(b.data, data...)
	b.data = b.data[max(len(b.data)-keptOutput, 0):]
	return len(data), nil
}

func (b *tail) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return string(b.data)
}

func (b *tail) Reset() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.data = nil
}

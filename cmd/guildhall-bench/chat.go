package main

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/guildhall-chat/guildhall/models"
)

const (
	fanOutSockets = 1000
	idleSockets   = 5000
	// settle is how long a process is left alone before its memory is read.
	settle = 3 * time.Second
)

func measureSend(r *rig) error {
	h, err := r.newHall(clients)
	if err != nil {
		return err
	}
	tallies, err := r.listen(r.server, h.tokens, 1)
	if err != nil {
		return err
	}
	var sent atomic.Int64
	rates, err := r.medians(
		func() (float64, error) { return r.deliveryRate(r.server, h, h.tokens, tallies, &sent) },
		func() (float64, error) {
			return r.pgbench("INSERT INTO baseline (content) VALUES ('" + numbered(0) + "')")
		},
	)
	if err != nil {
		return err
	}
	r.audit(tallies, sent.Load())
	r.report.add("Send, 16 senders, 1 listener", perSecond(rates[0]), "pgbench INSERT, "+perSecond(rates[1]),
		times(rates[0]/rates[1]), verdict("at least 0.5 ×", rates[0] >= 0.5*rates[1]))
	return nil
}

// deliveryRate sends for the span, and returns deliveries a second up to the arrival of the last.
func (r *rig) deliveryRate(to *process, h *hall, tokens []string, tallies []*tally, sent *atomic.Int64) (float64, error) {
	before, started := sent.Load(), time.Now()
	_, err := r.hammer(to, tokens, r.span, h.sender(sent))
	await(tallies, sent.Load())
	return float64(sent.Load()-before) * float64(len(tallies)) / time.Since(started).Seconds(), err
}

// delay sends one message at a time for the span, and returns the median seconds from a request to its delivery.
func (r *rig) delay(to *process, h *hall, t *tally, sent *atomic.Int64) (float64, error) {
	arrivals := make(chan time.Time, 1)
	t.mu.Lock()
	t.arrivals = arrivals
	t.mu.Unlock()
	var delays []float64
	send := h.sender(sent)
	_, err := r.hammer(to, h.tokens[:1], r.span, func(c *caller) error {
		started := time.Now()
		if err := send(c); err != nil {
			return err
		}
		select {
		case arrived := <-arrivals:
			delays = append(delays, arrived.Sub(started).Seconds())
			return nil
		case <-time.After(drainLimit):
			return errors.New("a message did not arrive")
		}
	})
	if err != nil || len(delays) == 0 {
		return 0, cmp.Or(err, r.ctx.Err())
	}
	return median(delays), nil
}

// contender is the server or the floor, with its sockets.
type contender struct {
	*process
	tallies []*tally
	sent    atomic.Int64
}

// againstFloor measures the server and then the floor, each with that many sockets and frames of the same size.
func (r *rig) againstFloor(sockets int, measure func(*hall, *contender) (float64, error)) ([]float64, error) {
	h, err := r.newHall(sockets)
	if err != nil {
		return nil, err
	}
	server, floor := &contender{process: r.server}, &contender{}
	if server.tallies, err = r.listen(r.server, h.tokens, sockets); err != nil {
		return nil, err
	}
	if _, err := r.hammer(r.server, h.tokens[:1], 200*time.Millisecond, h.sender(&server.sent)); err != nil {
		return nil, err
	}
	await(server.tallies, server.sent.Load())
	_, _, frameSize := server.tallies[0].totals()
	if floor.process, err = r.startFloor(frameSize); err != nil {
		return nil, err
	}
	if floor.tallies, err = r.listen(floor.process, h.tokens, sockets); err != nil {
		return nil, err
	}
	figures, err := r.medians(
		func() (float64, error) { return measure(h, server) },
		func() (float64, error) { return measure(h, floor) },
	)
	r.audit(server.tallies, server.sent.Load())
	return figures, err
}

func measureLatency(r *rig) error {
	delays, err := r.againstFloor(1, func(h *hall, c *contender) (float64, error) {
		return r.delay(c.process, h, c.tallies[0], &c.sent)
	})
	if err != nil {
		return err
	}
	r.report.add("Send to dispatch, 1 sender, p50", milliseconds(delays[0]), "floor, "+milliseconds(delays[1]),
		times(delays[0]/delays[1]), verdict("at most 3 ×", delays[0] <= 3*delays[1]))
	return nil
}

func measureFanOut(r *rig) error {
	rates, err := r.againstFloor(fanOutSockets, func(h *hall, c *contender) (float64, error) {
		return r.deliveryRate(c.process, h, h.tokens[:1], c.tallies, &c.sent)
	})
	if err != nil {
		return err
	}
	r.report.add("Fan-out to 1,000 sockets, 1 sender", perSecond(rates[0]), "floor, "+perSecond(rates[1]),
		times(rates[0]/rates[1]), verdict("at least 1 ×", rates[0] >= rates[1]))
	return nil
}

func measurePage(r *rig) error {
	h, err := r.newHall(clients)
	if err != nil {
		return err
	}
	if _, err := r.hammer(r.server, h.tokens, time.Second, h.sender(new(atomic.Int64))); err != nil {
		return err
	}
	if err := r.sql("ANALYZE messages"); err != nil { // Without statistics, pgbench's plan is three times slower.
		return err
	}
	newest := h.messages() + "?limit=50"
	// A cursor that is never the same keeps the readers from sharing a query, and still gives them the same rows.
	var cursor atomic.Int64
	cursor.Store(int64(models.FirstIDAt(time.Now().Add(time.Hour))))
	unshared := func(c *caller) error { return get(newest + "&before=" + strconv.FormatInt(cursor.Add(1), 10))(c) }
	rates, err := r.medians(
		func() (float64, error) { return r.hammer(r.server, h.tokens, r.span, get(newest)) },
		func() (float64, error) { return r.hammer(r.server, h.tokens, r.span, unshared) },
		func() (float64, error) {
			return r.pgbench("SELECT * FROM messages WHERE channel_id = " + h.channel.String() + " ORDER BY id DESC LIMIT 50")
		},
	)
	if err != nil {
		return err
	}
	for i, name := range []string{"Page of 50 messages, 16 readers", "The same, with no query shared"} {
		r.report.add(name, perSecond(rates[i]), "pgbench SELECT, "+perSecond(rates[2]),
			times(rates[i]/rates[2]), verdict("at least 0.25 ×", rates[i] >= 0.25*rates[2]))
	}
	return nil
}

func measureIdle(r *rig) error {
	h, err := r.newHall(100)
	if err != nil {
		return err
	}
	var idle []float64
	perSocket, err := r.medians(func() (float64, error) {
		defer r.undoTo(len(r.undo))
		r.server.stop()
		if err := r.startServer(); err != nil {
			return 0, err
		}
		time.Sleep(settle)
		before, err := r.server.residentBytes()
		if err != nil {
			return 0, err
		}
		if _, err := r.listen(r.server, h.tokens, idleSockets); err != nil {
			return 0, err
		}
		time.Sleep(settle)
		after, err := r.server.residentBytes()
		idle = append(idle, before)
		return (after - before) / idleSockets, err
	})
	if err != nil {
		return err
	}
	megabytes, kilobytes := median(idle)/1e6, perSocket[0]/1e3
	r.report.add("Idle process", fmt.Sprintf("%.0f MB", megabytes), "", "", verdict("at most 60 MB", megabytes <= 60))
	r.report.add("A socket, at 5,000", fmt.Sprintf("%.0f KB", kilobytes), "", "", verdict("at most 40 KB", kilobytes <= 40))
	return nil
}

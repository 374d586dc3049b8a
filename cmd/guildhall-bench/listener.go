package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/gorilla/websocket"
	"golang.org/x/sync/errgroup"
)

const (
	// listenerIntents is guilds, guild messages and message content.
	listenerIntents = 1<<0 | 1<<9 | 1<<15
	// drainLimit is how long deliveries may trail their sends before they count as lost.
	drainLimit = 30 * time.Second
)

// tally counts the numbered messages that reach one socket or receiver.
type tally struct {
	mu                 sync.Mutex
	seen               []bool
	distinct, repeated int
	frameSize          int
	// arrivals, if set, gets the time of each delivery.
	arrivals chan time.Time
}

func (t *tally) count(frame []byte) {
	_, rest, found := bytes.Cut(frame, []byte(marker))
	digits, _, _ := bytes.Cut(rest, []byte(" "))
	n, err := strconv.Atoi(string(digits))
	if !found || err != nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.seen = append(t.seen, make([]bool, max(n+1-len(t.seen), 0))...); t.seen[n] {
		t.repeated++
		return
	}
	t.seen[n], t.frameSize = true, len(frame)
	t.distinct++
	select {
	case t.arrivals <- time.Now():
	default:
	}
}

func (t *tally) totals() (distinct, repeated, frameSize int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.distinct, t.repeated, t.frameSize
}

// await returns once every tally has all that was sent, or drainLimit has passed.
func await(tallies []*tally, sent int64) {
	deadline := time.Now().Add(drainLimit)
	for _, t := range tallies {
		for got, _, _ := t.totals(); got < int(sent) && time.Now().Before(deadline); got, _, _ = t.totals() {
			time.Sleep(time.Millisecond)
		}
	}
}

// audit adds what the tallies lost or got twice to the report.
func (r *rig) audit(tallies []*tally, sent int64) {
	await(tallies, sent)
	for _, t := range tallies {
		got, repeated, _ := t.totals()
		r.report.deliveries += int(sent)
		r.report.lost += int(sent) - got
		r.report.repeated += repeated
	}
}

// listen opens count sockets on the Discord gateway, taking the tokens in turn, and returns once all have their guild.
func (r *rig) listen(to *process, tokens []string, count int) ([]*tally, error) {
	tallies, conns := make([]*tally, count), make([]*websocket.Conn, count)
	var opening errgroup.Group
	opening.SetLimit(8)
	for i := range tallies {
		tallies[i] = &tally{}
		opening.Go(func() (err error) {
			conns[i], err = r.identify(to, tokens[i%len(tokens)], tallies[i])
			return err
		})
	}
	err := opening.Wait()
	conns = slices.DeleteFunc(conns, func(conn *websocket.Conn) bool { return conn == nil })
	ctx, stop := context.WithCancel(r.ctx)
	go keepAlive(ctx, conns)
	r.onClose(func() {
		stop()
		for _, conn := range conns {
			conn.Close()
		}
	})
	return tallies, err
}

func keepAlive(ctx context.Context, conns []*websocket.Conn) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(40 * time.Second):
		}
		for _, conn := range conns {
			_ = conn.WriteMessage(websocket.TextMessage, []byte(`{"op":1,"d":null}`)) // A dead socket shows as losses.
		}
	}
}

func (r *rig) identify(to *process, token string, t *tally) (*websocket.Conn, error) {
	conn, reply, err := new(websocket.Dialer).DialContext(r.ctx, "ws://"+to.address+"/discord/gateway?v=10", nil)
	if err != nil {
		return nil, err
	}
	reply.Body.Close()
	err = cmp.Or(conn.SetReadDeadline(time.Now().Add(callTimeout)), conn.WriteMessage(websocket.TextMessage,
		fmt.Appendf(nil, `{"op":2,"d":{"token":%q,"intents":%d}}`, token, listenerIntents)))
	for frame := []byte(nil); err == nil && !bytes.Contains(frame, []byte(`"GUILD_CREATE"`)); {
		_, frame, err = conn.ReadMessage()
	}
	if err := cmp.Or(err, conn.SetReadDeadline(time.Time{})); err != nil {
		return conn, err
	}
	go func() {
		var frame bytes.Buffer
		for {
			_, reader, err := conn.NextReader()
			if err != nil {
				return
			}
			frame.Reset()
			if _, err := frame.ReadFrom(reader); err == nil {
				t.count(frame.Bytes())
			}
		}
	}()
	return conn, nil
}

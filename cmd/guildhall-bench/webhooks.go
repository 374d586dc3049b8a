package main

import (
	"errors"
	"io"
	"net/http"
	"sync/atomic"
	"time"
)

// burst is how many messages one run of the webhook rate sends.
const burst = 5000

func measureWebhooks(r *rig) error {
	healthy := &tally{}
	for i, handler := range []http.HandlerFunc{
		func(_ http.ResponseWriter, request *http.Request) {
			if body, err := io.ReadAll(request.Body); err == nil {
				healthy.count(body)
			}
		},
		func(_ http.ResponseWriter, request *http.Request) { // Takes the request and never answers.
			_, _ = io.Copy(io.Discard, request.Body)
			<-request.Context().Done()
		},
	} {
		receiver := &http.Server{Handler: handler, ReadHeaderTimeout: callTimeout}
		go receiver.Serve(r.receivers[i]) //nolint:errcheck // It ends when the receiver is closed.
		r.onClose(func() { receiver.Close() })
	}
	h, err := r.newHall(clients)
	if err != nil {
		return err
	}
	if err := h.addBot("http://" + r.receivers[0].Addr().String()); err != nil {
		return err
	}

	var sent atomic.Int64
	delay := func() (float64, error) { return r.delay(r.server, h, healthy, &sent) }
	alone, err := r.medians(delay, func() (float64, error) { return r.burst(h, healthy, &sent) })
	if err != nil {
		return err
	}
	if err := h.addBot("http://" + r.receivers[1].Addr().String()); err != nil {
		return err
	}
	if _, err := r.burst(h, healthy, &sent); err != nil { // This leaves the dead receiver a backlog.
		return err
	}
	beside, err := r.medians(delay)
	if err != nil {
		return err
	}
	r.audit([]*tally{healthy}, sent.Load())
	r.report.add("Webhook deliveries, 1 receiver", perSecond(alone[1]), "", "", "")
	r.report.add("Send to webhook beside a dead receiver, p50", milliseconds(beside[0]),
		"with none, "+milliseconds(alone[0]), times(beside[0]/alone[0]), "")
	// The dead receiver's retries must not run beside later works.
	_, _, err = h.owner.call("DELETE /agents/"+h.botIDs[len(h.botIDs)-1].String(), "")
	return err
}

var errBurstSent = errors.New("the burst is sent")

// burst returns deliveries a second, from the first send to the last arrival.
func (r *rig) burst(h *hall, t *tally, sent *atomic.Int64) (float64, error) {
	before, started, send := sent.Load(), time.Now(), h.sender(sent)
	_, err := r.hammer(r.server, h.tokens[:clients], time.Minute, func(c *caller) error {
		if sent.Load()-before >= burst {
			return errBurstSent
		}
		return send(c)
	})
	if !errors.Is(err, errBurstSent) && err != nil {
		return 0, err
	}
	await([]*tally{t}, sent.Load())
	return float64(sent.Load()-before) / time.Since(started).Seconds(), nil
}

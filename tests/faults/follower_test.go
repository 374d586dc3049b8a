package faults

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

// follower is a bot that resumes whenever its socket ends, on each node in turn. It fails the test on a gap in the
// sequence, a repeated write, or a sender's writes out of order.
type follower struct {
	t        *testing.T
	token    string
	live     atomic.Bool
	sessions atomic.Int32
	resumes  atomic.Int32

	session string
	seq     int
	latest  map[int]int

	mu  sync.Mutex
	got map[string]bool
}

func follow(t *testing.T, token string, urls ...string) *follower {
	t.Helper()
	f := &follower{t: t, token: token, got: map[string]bool{}, latest: map[int]int{}}
	var running sync.WaitGroup
	running.Go(func() {
		for turn := 0; t.Context().Err() == nil; turn++ {
			f.connect(urls[turn%len(urls)])
			f.live.Store(false)
			time.Sleep(20 * time.Millisecond) // A client's back-off.
		}
	})
	t.Cleanup(running.Wait)
	testkit.Eventually(t, "the bot is connected", f.live.Load)
	return f
}

func (f *follower) connect(url string) {
	conn, reply, err := new(websocket.Dialer).DialContext(f.t.Context(), "ws"+url[len("http"):]+"/discord/gateway", nil)
	if err != nil {
		return
	}
	reply.Body.Close()
	defer conn.Close()
	defer context.AfterFunc(f.t.Context(), func() { conn.Close() })()
	for err == nil {
		var frame struct {
			Op, S int
			T     string
			D     json.RawMessage
		}
		switch err = conn.ReadJSON(&frame); {
		case err != nil:
		case frame.Op == 10 && f.session != "":
			err = conn.WriteJSON(testkit.O{"op": 6, "d": testkit.O{"token": f.token, "session_id": f.session, "seq": f.seq}})
		case frame.Op == 10 || frame.Op == 9:
			f.session, f.seq = "", 0
			err = conn.WriteJSON(testkit.O{"op": 2, "d": testkit.O{"token": f.token, "intents": intents}})
		case frame.Op == 0:
			if f.seq++; frame.S != f.seq {
				f.t.Errorf("got sequence number %d, want %d", frame.S, f.seq)
			}
			f.dispatch(frame.T, frame.D)
			if f.seq%500 == 0 {
				err = conn.WriteJSON(testkit.O{"op": 1, "d": f.seq})
			}
		}
	}
}

func (f *follower) dispatch(name string, data []byte) {
	switch name {
	case "READY":
		f.session = testkit.ParseJSON(f.t, data).Str("session_id")
		f.sessions.Add(1)
	case "GUILD_CREATE":
		f.live.Store(true)
	case "RESUMED":
		f.resumes.Add(1)
		f.live.Store(true)
	case "MESSAGE_CREATE":
		var sender, n int
		if _, err := fmt.Sscanf(label(data), "write-%d-%d", &sender, &n); err != nil {
			return
		}
		if last, seen := f.latest[sender]; seen && n <= last {
			f.t.Errorf("got %s after that sender's write %d", label(data), last)
		}
		f.latest[sender] = n
		f.mu.Lock()
		defer f.mu.Unlock()
		f.got[label(data)] = true
	}
}

func (f *follower) has(names []string) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return !slices.ContainsFunc(names, func(name string) bool { return !f.got[name] })
}

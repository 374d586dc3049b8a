package bottest

import (
	"encoding/json"
	"errors"
	"net"
	"strings"
	"sync"
	"time"

	"github.com/gorilla/websocket"
)

const (
	heartbeat         = `{"op":4}`
	heartbeatInterval = 30 * time.Second
)

// version is a message as it was posted, edited or deleted.
type version struct {
	message Message
	deleted bool
}

func (v *version) shows(text string) bool { return !v.deleted && v.message.shows(text) }

// view is all that one person has seen, in order, so that a test misses nothing that was soon edited or deleted.
type view struct {
	dmID    string
	claimed map[string]bool

	mu       sync.Mutex
	versions []version
}

func (v *view) add(seen version) {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.versions = append(v.versions, seen)
}

func (v *view) since(mark int) []version {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.versions[mark:]
}

// watch follows the gateway of a guild or a DM until the test ends.
func (p *Person) watch(path string) {
	h := p.hall
	h.t.Helper()
	ctx, address := h.t.Context(), "ws"+strings.TrimPrefix(h.URL, "http")+path+"/gateway"
	socket, resp, err := websocket.DefaultDialer.DialContext(ctx, address, p.authorization())
	if err != nil {
		h.fail("%s cannot open %s: %v", p.Handle, address, err)
	}
	_ = resp.Body.Close()

	var work sync.WaitGroup
	h.t.Cleanup(work.Wait)
	work.Go(func() {
		if err := p.read(socket); !errors.Is(err, net.ErrClosed) {
			h.transcript.note("%s no longer sees %s: %v", p.Handle, path, err)
		}
	})
	work.Go(func() {
		defer socket.Close()
		for beats := time.Tick(heartbeatInterval); ; {
			select {
			case <-ctx.Done():
				return
			case <-beats:
				_ = socket.WriteMessage(websocket.TextMessage, []byte(heartbeat)) // The reader reports a dead socket.
			}
		}
	})
}

func (p *Person) read(socket *websocket.Conn) error {
	for {
		var frame struct {
			Event string          `json:"t"`
			Data  json.RawMessage `json:"d"`
		}
		if err := socket.ReadJSON(&frame); err != nil {
			return err
		}
		switch event := strings.TrimPrefix(frame.Event, "DM_"); event {
		case "MESSAGE_CREATE", "MESSAGE_UPDATE", "MESSAGE_DELETE":
			seen := version{deleted: event == "MESSAGE_DELETE"}
			if err := json.Unmarshal(frame.Data, &seen.message); err != nil {
				return err
			}
			p.hall.transcript.show(seen)
			p.view.add(seen)
		case "CHANNEL_CREATE", "THREAD_CREATE":
			var channel resource
			if err := json.Unmarshal(frame.Data, &channel); err != nil {
				return err
			}
			p.hall.transcript.name(channel.ID, "#"+channel.Name)
		}
	}
}

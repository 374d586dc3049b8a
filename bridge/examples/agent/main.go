// Command agent answers "ping" in one guild through the native gateway and API, with no Discord library.
//
//	GUILDHALL_SERVER=http://127.0.0.1:8080 GUILDHALL_TOKEN=… go run ./bridge/examples/agent GUILD_ID
//
// It exits when its socket closes. Run it under a supervisor that starts it again.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/gorilla/websocket"
)

const (
	opHello     = 0
	opDispatch  = 3
	opHeartbeat = 4
)

type frame struct {
	Op    int             `json:"op"`
	Event string          `json:"t,omitempty"`
	Data  json.RawMessage `json:"d,omitempty"`
}

type message struct {
	ID        string `json:"id,omitempty"`
	ChannelID string `json:"channelId,omitempty"`
	ReplyToID string `json:"replyToId,omitempty"`
	Content   string `json:"content"`
}

type agent struct{ server, token, guildID string }

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: agent GUILD_ID, with GUILDHALL_SERVER and GUILDHALL_TOKEN set")
	}
	a := agent{os.Getenv("GUILDHALL_SERVER"), os.Getenv("GUILDHALL_TOKEN"), os.Args[1]}
	socket, err := a.connect(context.Background())
	if err == nil {
		err = a.listen(context.Background(), socket)
	}
	log.Fatal(err)
}

func (a agent) header() http.Header {
	return http.Header{"Authorization": {"Bearer " + a.token}, "Content-Type": {"application/json"}}
}

// connect is all of logging in: the upgrade carries the token, and nothing is missed from then on.
func (a agent) connect(ctx context.Context) (*websocket.Conn, error) {
	address := "ws" + strings.TrimPrefix(a.server, "http") + "/guilds/" + a.guildID + "/gateway"
	socket, resp, err := websocket.DefaultDialer.DialContext(ctx, address, a.header())
	if err != nil {
		return nil, fmt.Errorf("opening %s, which needs the token of a member: %w", address, err)
	}
	return socket, resp.Body.Close()
}

func (a agent) listen(ctx context.Context, socket *websocket.Conn) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(ctx, func() { _ = socket.Close() })
	for {
		var in frame
		if err := socket.ReadJSON(&in); err != nil {
			return err
		}
		var hello struct{ HeartbeatInterval int }
		var m message
		switch {
		case in.Op == opHello && json.Unmarshal(in.Data, &hello) == nil:
			go beat(socket, time.Duration(hello.HeartbeatInterval)*time.Millisecond)
		case in.Op == opDispatch && in.Event == "MESSAGE_CREATE" && json.Unmarshal(in.Data, &m) == nil:
			if m.Content != "ping" {
				continue
			}
			if err := a.send(ctx, m.ChannelID, message{Content: "pong", ReplyToID: m.ID}); err != nil {
				log.Print(err)
			}
		}
	}
}

func beat(socket *websocket.Conn, interval time.Duration) {
	for range time.Tick(interval) {
		if socket.WriteJSON(frame{Op: opHeartbeat}) != nil {
			return
		}
	}
}

func (a agent) send(ctx context.Context, channelID string, m message) error {
	body, err := json.Marshal(m)
	if err != nil {
		return err
	}
	address := a.server + "/guilds/" + a.guildID + "/channels/" + channelID + "/messages"
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, address, bytes.NewReader(body))
	if err != nil {
		return err
	}
	req.Header = a.header()
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		return err
	}
	defer resp.Body.Close()
	if resp.StatusCode != http.StatusCreated {
		return fmt.Errorf("sending a message: %s", resp.Status)
	}
	return nil
}

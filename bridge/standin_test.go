package bridge_test

import (
	"bytes"
	"compress/zlib"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/gorilla/websocket"
)

const (
	botToken  = "MTAwMDAwMDAwMDAwMDAwMDAx.GAAAAA.not-a-secret"
	guildID   = `"100000000000000002"`
	channelID = `"100000000000000003"`
	botUser   = `{"id":"100000000000000001","username":"bot","discriminator":"0","avatar":null,"bot":true,"mfa_enabled":false,"flags":0}`
	person    = `{"id":"100000000000000004","username":"ana","discriminator":"0","avatar":null}`
	message   = `{"id":"100000000000000005","channel_id":` + channelID + `,"guild_id":` + guildID + `,"author":` + person +
		`,"content":"ping","type":0,"timestamp":"2026-01-01T00:00:00+00:00","edited_timestamp":null,"tts":false,"flags":0,
		"mention_everyone":false,"mentions":[],"mention_roles":[],"attachments":[],"embeds":[],"pinned":false}`
	guild = `{"id":` + guildID + `,"name":"hall","unavailable":false,"member_count":1,"roles":[],"emojis":[],"threads":[],
		"members":[{"user":` + botUser + `,"roles":[],"flags":0}],
		"channels":[{"id":` + channelID + `,"type":0,"name":"general","position":0,"permission_overwrites":[]}]}`
	application = `{"id":"100000000000000001","name":"bot","description":"","icon":null,"bot_public":false,"flags":0,
		"bot_require_code_grant":false,"owner":` + person + `,"verify_key":"","rpc_origins":[]}`
)

// standIn is just enough of a server for a library to log in, be told to reconnect, resume and answer "ping".
type standIn struct {
	*httptest.Server
	prefix string
	posted chan string
	// ignoreLauncher makes READY name the server's own address for resuming, whatever the launcher asks.
	ignoreLauncher atomic.Bool
}

func newStandIn(t *testing.T, start func(http.Handler) *httptest.Server, prefix string) *standIn {
	t.Helper()
	s := &standIn{prefix: prefix, posted: make(chan string, 16)}
	mux := http.NewServeMux()
	reply := func(pattern, body string) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, _ *http.Request) { writeJSON(w, body) })
	}
	// The advertised address leads nowhere, like a public one seen from behind a tunnel.
	gateway := `{"url":"ws://public.invalid/discord/gateway","shards":1,
		"session_start_limit":{"total":1000,"remaining":1000,"reset_after":1000,"max_concurrency":1}}`
	reply("/healthz", `{}`)
	reply("/discord/v9/gateway", gateway)
	reply("/discord/v10/gateway", gateway)
	reply("/discord/{version}/gateway/bot", gateway)
	reply("/discord/{version}/users/@me", botUser)
	reply("/discord/{version}/oauth2/applications/@me", application)
	mux.HandleFunc("/discord/{version}/channels/{id}/messages", func(w http.ResponseWriter, r *http.Request) {
		var body struct{ Content string }
		_ = json.NewDecoder(r.Body).Decode(&body)
		s.posted <- body.Content
		writeJSON(w, message)
	})
	mux.HandleFunc("/discord/v10/missing/{name}", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Guildhall-Unsupported", "GET /"+r.PathValue("name"))
		w.WriteHeader(http.StatusNotFound)
	})
	mux.HandleFunc("/discord/v10/webhooks/", func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusUnauthorized)
	})
	mux.HandleFunc("/discord/v10/private", func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusUnauthorized)
	})
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		if websocket.IsWebSocketUpgrade(r) && strings.TrimSuffix(r.URL.Path, "/") == "/discord/gateway" {
			s.gateway(w, r)
			return
		}
		_, _ = io.WriteString(w, r.Host+r.RequestURI)
	})
	s.Server = start(http.StripPrefix(prefix, mux))
	t.Cleanup(s.Close)
	return s
}

func (s *standIn) address() string { return s.URL + s.prefix }

// echo is the stand-in's reply to a request for a path that it has no route for.
func (s *standIn) echo(path string) string { return s.Listener.Addr().String() + s.prefix + path }

func writeJSON(w http.ResponseWriter, body string) {
	w.Header().Set("Content-Type", "application/json")
	_, _ = io.WriteString(w, body)
}

// gateway sends "ping" only on a resumed socket, so that an answer proves both addresses.
func (s *standIn) gateway(w http.ResponseWriter, r *http.Request) {
	conn, err := (&websocket.Upgrader{}).Upgrade(w, r, nil)
	if err != nil {
		return
	}
	defer conn.Close()
	send := frameSender(conn, r.URL.Query().Get("compress"))
	dispatch := func(sequence int, name, data string) {
		send(fmt.Sprintf(`{"op":0,"s":%d,"t":%q,"d":%s}`, sequence, name, data))
	}
	resumeAt := r.Header.Get("X-Guildhall-Gateway-Url")
	if resumeAt == "" || s.ignoreLauncher.Load() {
		resumeAt = "ws" + strings.TrimPrefix(s.address(), "http") + "/discord/gateway"
	}
	send(`{"op":10,"d":{"heartbeat_interval":41250}}`)
	for identified := false; ; {
		var frame struct{ Op int }
		if conn.ReadJSON(&frame) != nil {
			return
		}
		switch frame.Op {
		case 1:
			send(`{"op":11,"d":null}`)
			if identified {
				send(`{"op":7,"d":null}`)
				identified = false
			}
		case 2:
			dispatch(1, "READY", `{"v":10,"user":`+botUser+`,"guilds":[{"id":`+guildID+`,"unavailable":true}],
				"application":`+application+`,"session_id":"s","private_channels":[],"resume_gateway_url":"`+resumeAt+`"}`)
			dispatch(2, "GUILD_CREATE", guild)
			// discord.js drops its session if op 7 comes on the heels of READY, so wait for a heartbeat first.
			send(`{"op":1,"d":null}`)
			identified = true
		case 6:
			dispatch(3, "RESUMED", `{}`)
			dispatch(4, "MESSAGE_CREATE", message)
		}
	}
}

// frameSender compresses as the query asks, which also shows that the query arrived.
func frameSender(conn *websocket.Conn, compression string) func(string) {
	var packed bytes.Buffer
	stream := zlib.NewWriter(&packed)
	return func(frame string) {
		if compression != "zlib-stream" {
			_ = conn.WriteMessage(websocket.TextMessage, []byte(frame))
			return
		}
		_, _ = io.WriteString(stream, frame)
		_ = stream.Flush()
		_ = conn.WriteMessage(websocket.BinaryMessage, packed.Next(packed.Len()))
	}
}

package testkit

import (
	"errors"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
)

// AllIntents is every intent of Discord's gateway.
const AllIntents = 1<<17 - 1 | 1<<20 | 1<<21 | 1<<24 | 1<<25

// Socket is a client of either gateway.
type Socket struct {
	Conn *websocket.Conn
	// Ready is the data of the READY frame, if there was one.
	Ready JSON
	// Guilds holds the GUILD_CREATE that followed a Discord READY for each guild.
	Guilds []JSON
	// Seq is the last sequence number read.
	Seq int

	t testing.TB
}

// Dial opens a socket at a path of the server, and reads nothing. If the upgrade is refused it returns the status.
func (c *Client) Dial(path string, headers ...string) (*Socket, int) {
	c.t.Helper()
	header := http.Header{}
	setHeaders(header, append([]string{"Authorization", c.authorization}, headers...))
	dialer := websocket.Dialer{HandshakeTimeout: Patience}
	conn, response, err := dialer.Dial("ws"+strings.TrimPrefix(c.Server.URL, "http")+path, header)
	if response == nil {
		c.t.Fatal(err)
	}
	response.Body.Close()
	if err != nil {
		return nil, response.StatusCode
	}
	c.t.Cleanup(func() { conn.Close() })
	return &Socket{Conn: conn, t: c.t}, response.StatusCode
}

func (c *Client) mustDial(path string, helloOp int) *Socket {
	c.t.Helper()
	s, status := c.Dial(path)
	if s == nil {
		c.t.Fatalf("%s: the upgrade got %d", path, status)
	}
	s.Read().Like(`{"op":%d}`, helloOp)
	return s
}

// Listen opens the native gateway of "/guilds/<id>", "/dms/<id>" or "/users/@me", and reads its greeting.
func (c *Client) Listen(path string) *Socket {
	c.t.Helper()
	s := c.mustDial(path+"/gateway", 0)
	if strings.HasPrefix(path, "/guilds/") {
		s.Ready = s.Read().Like(`{"op":2}`).At("d")
	}
	return s
}

// DialDiscord opens the Discord gateway and reads HELLO.
func (c *Client) DialDiscord(version int) *Socket {
	c.t.Helper()
	return c.mustDial("/discord/gateway?encoding=json&v="+strconv.Itoa(version), 10)
}

// Identify opens the Discord gateway on version 10 and reads READY and the guilds that it lists.
func (c *Client) Identify(intents int) *Socket {
	c.t.Helper()
	return c.DialDiscord(10).Identify(O{"token": c.Token, "intents": intents})
}

// Identify sends IDENTIFY with data, and reads READY and the guilds that it lists.
func (s *Socket) Identify(data O) *Socket {
	s.t.Helper()
	s.Send(2, data)
	s.Ready = s.Read().Like(`{"op":0,"t":"READY"}`).At("d")
	if intents, _ := data["intents"].(int); intents&1 != 0 {
		for range s.Ready.List("guilds") {
			s.Guilds = append(s.Guilds, s.Read().Like(`{"t":"GUILD_CREATE"}`).At("d"))
		}
	}
	return s
}

// Send writes a frame.
func (s *Socket) Send(op int, data any) {
	s.t.Helper()
	Must(s.t, s.Conn.WriteJSON(O{"op": op, "d": data}))
}

// TryRead returns the next frame, or why there is none.
func (s *Socket) TryRead() (JSON, error) {
	if err := s.Conn.SetReadDeadline(time.Now().Add(Patience)); err != nil {
		return JSON{}, err
	}
	_, data, err := s.Conn.ReadMessage()
	frame := ParseJSON(s.t, data)
	if seq, _ := frame.find("s"); seq != nil {
		s.Seq = frame.Int("s")
	}
	return frame, err
}

// Read returns the next frame.
func (s *Socket) Read() JSON {
	s.t.Helper()
	frame, err := s.TryRead()
	Must(s.t, err)
	return frame
}

// Next returns the data of the next dispatch of that name, and skips others. It fails on one that forbidden names:
// to show that an event did not come, cause a later one and wait for that.
func (s *Socket) Next(name string, forbidden ...string) JSON {
	s.t.Helper()
	var skipped []string
	for {
		frame, err := s.TryRead()
		if err != nil {
			s.t.Fatalf("waiting for %s after %v: %v", name, skipped, err)
		}
		if !frame.Has("t") {
			continue
		}
		got := frame.Str("t")
		if got == name {
			return frame.At("d")
		} else if slices.Contains(forbidden, got) {
			s.t.Fatalf("waiting for %s, got %s", name, frame)
		}
		skipped = append(skipped, got)
	}
}

// Closed reads until the server closes the socket, and returns the close code.
func (s *Socket) Closed() int {
	s.t.Helper()
	for {
		_, err := s.TryRead()
		if closed, ok := errors.AsType[*websocket.CloseError](err); ok {
			return closed.Code
		}
		Must(s.t, err)
	}
}

package faults

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func dial(t *testing.T, s *testkit.Server, request string) net.Conn {
	t.Helper()
	conn, err := net.Dial("tcp", strings.TrimPrefix(s.URL, "http://"))
	testkit.Must(t, err)
	t.Cleanup(func() { conn.Close() })
	testkit.Must(t, conn.SetDeadline(time.Now().Add(testkit.Patience)))
	_, err = io.WriteString(conn, request)
	testkit.Must(t, err)
	return conn
}

func status(t *testing.T, conn net.Conn) int {
	t.Helper()
	reply, err := http.ReadResponse(bufio.NewReader(conn), nil)
	testkit.Must(t, err)
	reply.Body.Close()
	return reply.StatusCode
}

func TestSlowAndOversizedRequestsAreRefused(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana := s.Person("ana")
	g := ana.Guild("Hall")
	post := func(path, contentType string, length int) string {
		return fmt.Sprintf("POST %s HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer %s\r\nContent-Type: %s\r\n"+
			"Content-Length: %d\r\n\r\n", path, ana.Token, contentType, length)
	}
	discord := "/api/v10/channels/" + g.General + "/messages"
	slowHeaders := dial(t, s, "GET /healthz HTTP/1.1\r\n")
	slowJSON := dial(t, s, post(g.Room+"/messages", "application/json", 100)+"{")
	slowUpload := dial(t, s, post("/media", "image/png", 1000)+"\x89PNG")
	slowForm := dial(t, s, post(discord, "multipart/form-data; boundary=b", 1000)+"--b\r\n")

	// The declared length alone is refused: none of these bodies is sent.
	testkit.Equal(t, status(t, dial(t, s, post(g.Room+"/messages", "application/json", 1<<30))), 413)
	testkit.Equal(t, status(t, dial(t, s, post("/media", "image/png", 1<<30))), 413)
	testkit.Equal(t, status(t, dial(t, s, post(discord, "multipart/form-data; boundary=b", 1<<30))), 413)
	testkit.Equal(t, status(t, dial(t, s, "GET /healthz HTTP/1.1\r\nX: "+strings.Repeat("x", 100<<10)+"\r\n\r\n")), 431)

	var bomb bytes.Buffer
	packer := gzip.NewWriter(&bomb)
	_, err := packer.Write(make([]byte, 8<<20))
	testkit.Must(t, cmp.Or(err, packer.Close()))
	ana.Call(415, "POST "+g.Room+"/messages", bomb.Bytes(), "Content-Encoding", "gzip")

	for _, conn := range []net.Conn{slowJSON, slowUpload, slowForm} {
		testkit.Equal(t, status(t, conn), 408)
	}
	_, err = io.ReadAll(slowHeaders)
	testkit.Must(t, err)
}

func TestAFloodOfAnonymousSocketsLocksNobodyOutAndLeaksNothing(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	admin := s.Admin()
	g := admin.Guild("Hall")
	before := metric(admin, "go_goroutines")

	var sockets []*testkit.Socket
	for range 1100 {
		sockets = append(sockets, s.Anonymous().DialDiscord(10))
	}
	if _, err := sockets[0].TryRead(); err == nil || errors.Is(err, os.ErrDeadlineExceeded) {
		t.Errorf("the oldest anonymous socket was not dropped: %v", err)
	}
	for range 20 {
		sockets = append(sockets, admin.Identify(intents), admin.Listen(g.Path), admin.Listen("/users/@me"))
	}
	admin.Say(g.Room, "still here")
	sockets[1100].Next("MESSAGE_CREATE")

	for _, socket := range sockets {
		socket.Conn.Close()
	}
	testkit.Eventually(t, "the sockets' goroutines have ended", func() bool {
		return metric(admin, "go_goroutines") <= before+10
	})
}

package media

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"
	"strings"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type O = testkit.O

const (
	voiceChannel = 2
	stageChannel = 13
	viewChannel  = "1024"
)

// picture returns a PNG of 3 by 2 pixels.
func picture(t *testing.T) []byte {
	var data bytes.Buffer
	testkit.Must(t, png.Encode(&data, image.NewGray(image.Rect(0, 0, 3, 2))))
	return data.Bytes()
}

func dataURI(data []byte) string {
	return "data:image/png;base64," + base64.StdEncoding.EncodeToString(data)
}

func addChannel(g *testkit.Guild, kind int, hidden bool) string {
	body := O{"name": "room", "type": kind}
	if hidden {
		body["permission_overwrites"] = []O{{"id": g.ID, "type": 0, "deny": viewChannel}}
	}
	return g.Owner.Discord.Call(201, "POST "+g.Path+"/channels", body).Str("id")
}

// download fetches one of the server's URLs or paths with no credential.
func download(s *testkit.Server, address string, headers ...string) *testkit.Reply {
	return s.Anonymous().Do("GET "+strings.TrimPrefix(address, s.URL), nil, headers...)
}

// eventually waits for a sweep that announces nothing.
func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !done(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still waiting until %s", what)
		}
	}
}

// Package contract holds the server to its published word: the tables in docs/chat-api.md and
// docs/discord-operations.md, /openapi.json, and who may call each route.
package contract

import (
	"bytes"
	"image"
	"image/png"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type O = testkit.O

const thumbsUp = "%F0%9F%91%8D"

func docPath(name string) string { return filepath.Join(testkit.Root(), "docs", name) }

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	testkit.Must(t, err)
	return string(data)
}

// section returns the text between a heading of docs/chat-api.md and the next one.
func section(t *testing.T, heading string) string {
	t.Helper()
	_, text, found := strings.Cut(readFile(t, docPath("chat-api.md")), "# "+heading+"\n")
	if !found {
		t.Fatalf("docs/chat-api.md has no section %q", heading)
	}
	text, _, _ = strings.Cut(text, "\n##")
	return text
}

// tableRows returns the cells of the first table in text, without its head.
func tableRows(text string) (rows [][]string) {
	_, body, _ := strings.Cut(text, "---|\n")
	for line := range strings.Lines(body) {
		if !strings.HasPrefix(line, "| ") {
			break
		}
		rows = append(rows, strings.Split(strings.Trim(line, "| \n"), " | "))
	}
	return rows
}

var codeSpan = regexp.MustCompile("`([^`]+)`")

// documented maps each name in the first column of a section's table to the cell beside it.
func documented(t *testing.T, heading string) map[string]string {
	t.Helper()
	names := map[string]string{}
	for _, row := range tableRows(section(t, heading)) {
		for _, span := range codeSpan.FindAllStringSubmatch(row[0], -1) {
			names[span[1]] = row[1]
		}
	}
	return names
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

// fieldsOf returns the names in a JSON object.
func fieldsOf(object testkit.JSON) []string {
	fields, _ := object.Value.(map[string]any)
	return sortedKeys(fields)
}

func picture(t *testing.T) []byte {
	var data bytes.Buffer
	testkit.Must(t, png.Encode(&data, image.NewGray(image.Rect(0, 0, 2, 2))))
	return data.Bytes()
}

func uploadPicture(t *testing.T, who *testkit.Client) testkit.JSON {
	t.Helper()
	return who.Call(201, "POST /media", picture(t), "Content-Type", "image/png")
}

// brokenLiveKit returns the settings for a LiveKit that fails every call. Tokens need no call.
func brokenLiveKit(t *testing.T) []string {
	liveKit := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusServiceUnavailable)
	}))
	t.Cleanup(liveKit.Close)
	return []string{
		"LIVEKIT_URL=ws" + strings.TrimPrefix(liveKit.URL, "http"), "LIVEKIT_KEY=key",
		"LIVEKIT_SECRET=a-livekit-secret-for-tests-0123456789",
	}
}

package bridge_test

import (
	"bytes"
	"context"
	"encoding/pem"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/bridge"
)

const patience = 90 * time.Second

// TestMain lets the test binary play two more parts: a compiled Go bot, and a launcher that can be signalled.
func TestMain(m *testing.M) {
	switch args := append(os.Args[1:], ""); args[0] {
	case "get":
		for _, url := range os.Args[2:] {
			fmt.Println("go:", get(http.DefaultClient, url))
		}
	case "launch":
		code, err := bridge.Run(context.Background(), bridge.Bot{
			Server: args[1], Command: os.Args[3:], RelaySignals: true,
			Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr,
		})
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
		}
		os.Exit(code)
	default:
		m.Run()
	}
}

func get(client *http.Client, url string) string {
	resp, err := client.Get(url)
	if err != nil {
		return err.Error()
	}
	defer resp.Body.Close()
	if resp.StatusCode != http.StatusOK {
		return resp.Status
	}
	body, _ := io.ReadAll(resp.Body)
	return string(body)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func goClient(urls ...string) []string {
	return append([]string{must(os.Executable()), "get"}, urls...)
}

func node(t *testing.T, args ...string) []string {
	t.Helper()
	if _, err := os.Stat("testdata/node/node_modules"); err != nil {
		t.Skip("needs Node, and `npm ci` in bridge/testdata/node")
	}
	return append([]string{"node"}, args...)
}

// python picks an interpreter that has module: the system's, or the first on the PATH.
func python(t *testing.T, module string, args ...string) []string {
	t.Helper()
	probe := fmt.Sprintf("import importlib.util as u; assert u.find_spec(%q)", module)
	for _, program := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(program, "-c", probe).Run() == nil {
			return append([]string{program}, args...)
		}
	}
	t.Skipf("needs a Python with %s", module)
	return nil
}

type outcome struct {
	code           int
	stdout, stderr string
}

func run(ctx context.Context, t *testing.T, bot bridge.Bot) outcome {
	t.Helper()
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var stdout, stderr bytes.Buffer
	bot.Stdout, bot.Stderr = &stdout, &stderr
	code, err := bridge.Run(ctx, bot)
	if err != nil {
		t.Errorf("Run: %v", err)
	}
	return outcome{code, stdout.String(), stderr.String()}
}

// wantFromEveryClient checks the output of a program that prints one "client: body" line for each client.
func (o outcome) wantFromEveryClient(t *testing.T, body string) {
	t.Helper()
	if o.code != 0 || o.stdout == "" {
		t.Fatalf("exit code %d\n%s%s", o.code, o.stdout, o.stderr)
	}
	for line := range strings.Lines(o.stdout) {
		if client, got, _ := strings.Cut(strings.TrimSpace(line), ": "); got != body {
			t.Errorf("%s got %q, want %q", client, got, body)
		}
	}
	t.Log(o.stdout, o.stderr)
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func rootsOf(t *testing.T, server *httptest.Server) string {
	t.Helper()
	return writeFile(t, "roots.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})))
}

package bottest

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/guildhall-chat/guildhall/bridge/internal/process"
)

const module = "github.com/guildhall-chat/guildhall"

// greeting finds the address in the link that a server prints once it takes requests.
var greeting = regexp.MustCompile(`(https?://\S+?)/app\S*\n`)

// startServer returns the address of a server that ends with the test, or with the test's process.
func startServer(t testing.TB, settings []string) (url string) {
	t.Helper()
	binary, err := findServer()
	if err != nil {
		t.Fatalf("bottest: GUILDHALL_BIN is not set, guildhall is not on the PATH, and building it failed: %v", err)
	}
	folder := t.TempDir()
	env := slices.Concat(
		slices.DeleteFunc(os.Environ(), func(pair string) bool {
			return strings.HasPrefix(strings.ToUpper(pair), "GUILDHALL_")
		}),
		[]string{
			"GUILDHALL_LISTEN=127.0.0.1:0", "GUILDHALL_DATA_DIR=" + folder, "GUILDHALL_LOG_LEVEL=warn",
			"GUILDHALL_REGISTRATION=open", "GUILDHALL_RATE_LIMITS=off",
		},
		settings,
	)
	server := startProgram(t, "the server", func(ctx context.Context, output io.Writer) (int, error) {
		cmd := exec.CommandContext(ctx, binary, "serve")
		cmd.Env, cmd.Stdout, cmd.Stderr = env, output, output
		return process.Run(cmd, false, folder)
	})
	eventually(startTimeout, func() bool {
		if match := greeting.FindStringSubmatch(server.output.String()); match != nil {
			url = match[1]
		}
		return url != "" || server.hasExited()
	})
	if url == "" {
		t.Fatalf("bottest: the server %s did not start", binary)
	}
	server.output.Reset() // The greeting would only distract from a failure.
	return url
}

func findServer() (string, error) {
	if binary := os.Getenv("GUILDHALL_BIN"); binary != "" {
		return binary, nil
	}
	if binary, err := exec.LookPath("guildhall"); err == nil {
		return binary, nil
	}
	return buildServer()
}

// buildServer builds inside the module's own folder, because the go.sum of a bot lacks the server's dependencies.
// The binary has a fixed place, so that Go skips the link next time.
var buildServer = sync.OnceValues(func() (string, error) {
	source, err := goCommand(nil, "list", "-m", "-f", "{{.Dir}}", module)
	if err != nil {
		return "", err
	} else if source == "" {
		return "", fmt.Errorf("the source of %s is not at hand, as happens with a vendor folder", module)
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	folder := filepath.Join(cache, "guildhall", "bottest", fmt.Sprintf("%.8x", sha256.Sum256([]byte(source))))
	if err := os.MkdirAll(folder, 0o750); err != nil {
		return "", err
	}
	// Linking beside the binary makes its replacement atomic, which packages that are tested at once rely on.
	binary, env := filepath.Join(folder, "guildhall"), []string{"GOWORK=off", "GOTMPDIR=" + folder}
	_, err = goCommand(env, "build", "-C", source, "-buildvcs=false", "-ldflags=-w", "-o", binary, "./cmd/guildhall")
	return binary, err
})

func goCommand(env []string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(context.Background(), "go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &stderr
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, &stderr)
	}
	return strings.TrimSpace(string(output)), nil
}

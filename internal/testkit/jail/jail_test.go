package jail_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit/jail"
)

func TestOnlyNamedServersCanBeReached(t *testing.T) {
	hello := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "hello") })
	named, other := httptest.NewServer(hello), httptest.NewServer(hello)
	defer named.Close()
	defer other.Close()
	cell := jail.New(t, named.URL)
	if _, err := exec.LookPath("node"); err != nil || !cell.Sealed() {
		t.Skip("needs Node and network namespaces")
	}
	for url, want := range map[string]string{named.URL: "hello\n", other.URL: "ECONNREFUSED\n"} {
		const script = "fetch(process.argv[1]).then((r) => r.text(), (e) => e.cause.code).then(console.log)"
		argv := cell.Command("node", "-e", script, url)
		cmd := exec.CommandContext(t.Context(), argv[0], argv[1:]...)
		cmd.Env = cell.Env()
		if got, err := cmd.CombinedOutput(); err != nil || string(got) != want {
			t.Errorf("%s: got %q, %v; want %q", url, got, err, want)
		}
	}
}

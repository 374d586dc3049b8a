package outbound

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestURLRules(t *testing.T) {
	client := New([]string{"hooks.lan:8080", "plain.lan:80", "[::1]:9000"})
	for _, url := range []string{
		"https://hooks.example/kith", "HTTPS://Hooks.Example:443/a?b=c#d", "https://hooks.example./", "https://8.8.8.8/",
		"https://bücher.example/", "https://a_b.example/", "http://HOOKS.lan:8080/x", "http://plain.lan/",
		"http://[::1]:9000",
	} {
		if err := client.Check(url); err != nil {
			t.Errorf("%s is refused", url)
		}
	}
	for _, url := range []string{
		"", "hooks.example", "https:hooks.example", "http://hooks.example/", "https://hooks.example:8443/",
		"https://me:pw@hooks.example/", "https://intranet/", "https://localhost/", "https://a.LOCALHOST./",
		"https://printer.local/", "https://db.internal/", "https://127.0.0.1/", "https://127.1/", "https://0x7f.0.0.0x1/",
		"https://0177.0.0.1/", "https://2130706433/", "https://１２７.０.０.１/", "https://10.0.0.1/", "https://169.254.169.254/",
		"https://[::1]/", "https://[fd00::1]/", "https://[::ffff:10.0.0.1]/", "https://hooks.example/a b",
		"https://hooks.example/#\x00", "https://hooks.example/" + strings.Repeat("a", maxURL),
		"http://hooks.lan:8081/", "ftp://hooks.lan:8080/", "http://me@hooks.lan:8080/",
	} {
		if err := client.Check(url); !errors.Is(err, ErrUnsafeURL) {
			t.Errorf("%q is let through", url)
		}
	}
}

func TestResolvedAddressRules(t *testing.T) {
	for address, public := range map[string]bool{
		"8.8.8.8": true, "172.32.0.1": true, "[2606:4700::1]": true, "[64:ff9b::808:808]": true,
		"127.0.0.1": false, "0.0.0.0": false, "0.1.2.3": false, "10.1.2.3": false, "172.16.0.1": false,
		"192.168.1.1": false, "169.254.169.254": false, "100.64.0.1": false, "198.18.0.1": false, "224.0.0.1": false,
		"255.255.255.255": false, "[::]": false, "[::1]": false, "[fe80::1%eth0]": false, "[fc00::1]": false,
		"[::ffff:127.0.0.1]": false, "[64:ff9b::a00:1]": false, "[2002:a00:1::]": false, "name.example": false,
	} {
		if err := checkResolved(address + ":443"); (err == nil) != public {
			t.Errorf("%s: got %v, want public=%v", address, err, public)
		}
	}
}

func TestOnlyAnExemptReceiverIsDialledAndItsReplyIsBounded(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Location", "/elsewhere")
		w.WriteHeader(http.StatusTemporaryRedirect)
		_, _ = w.Write([]byte(r.URL.Path))
	}))
	defer server.Close()
	address := server.Listener.Addr().String()
	if _, err := New(nil).dial(t.Context(), "tcp", address); !errors.Is(err, ErrUnsafeURL) {
		t.Errorf("dialling loopback: got %v", err)
	}

	client := New([]string{address})
	reply, err := client.Post(t.Context(), Request{URL: server.URL + "/hook", MaxReply: 5})
	if err != nil || reply.Status != http.StatusTemporaryRedirect || string(reply.Body) != "/hook" {
		t.Errorf("a redirect: got %+v, %v", reply, err)
	}
	brief := Request{URL: server.URL + "/hook", MaxReply: 4}
	if _, err := client.Post(t.Context(), brief); !errors.Is(err, ErrReplyTooLarge) {
		t.Errorf("a long reply: got %v", err)
	}
}

package main

import (
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/bridge/bottest"
)

func TestTheServersWebhooksAreAccepted(t *testing.T) {
	receiver := httptest.NewUnstartedServer(nil)
	defer receiver.Close()
	address := receiver.Listener.Addr().String()
	hall := bottest.New(t, "GUILDHALL_WEBHOOK_ALLOW="+address)

	var set struct{ WebhookSecret string }
	callback := map[string]any{"callbackUrl": "http://" + address, "events": []string{"MESSAGE_CREATE"}}
	if err := hall.Owner.Do("PATCH /agents/"+hall.AppID, callback, &set); err != nil {
		t.Fatal(err)
	}
	events := make(chan event, 10)
	receiver.Config.Handler = receive(set.WebhookSecret, func(e event) { events <- e })
	receiver.Start()

	hall.Owner.Say("hello there")
	select {
	case e := <-events:
		if e.Name != "MESSAGE_CREATE" || e.Delivery == "" || !strings.Contains(string(e.Data), "hello there") {
			t.Errorf("got %s %q %s", e.Name, e.Delivery, e.Data)
		}
	case <-time.After(hall.Timeout):
		t.Fatal("no webhook was accepted")
	}
}

func TestOnlyFreshSignedBodiesAreAccepted(t *testing.T) {
	const body = `{"t":"MESSAGE_CREATE"}`
	for name, c := range map[string]struct {
		secret, sent string
		age          time.Duration
		status       int
	}{
		"a late retry":   {"secret", body, 9 * time.Minute, http.StatusNoContent},
		"another secret": {"guess", body, 0, http.StatusUnauthorized},
		"a changed body": {"secret", `{"t":"MESSAGE_DELETE"}`, 0, http.StatusUnauthorized},
		"an old request": {"secret", body, time.Hour, http.StatusUnauthorized},
	} {
		timestamp := strconv.FormatInt(time.Now().Add(-c.age).UnixMilli(), 10)
		request, reply := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(c.sent)), httptest.NewRecorder()
		request.Header.Set("X-Kith-Timestamp", timestamp)
		request.Header.Set("X-Kith-Signature", sign(c.secret, timestamp, []byte(body)))
		handled := false
		receive("secret", func(event) { handled = true })(reply, request)
		if reply.Code != c.status || handled != (c.status == http.StatusNoContent) {
			t.Errorf("%s: status %d, handled %v", name, reply.Code, handled)
		}
	}
}

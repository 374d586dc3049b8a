// Command receiver takes an agent's webhooks, verifies their signatures and prints their events.
//
//	WEBHOOK_SECRET=… go run ./bridge/examples/receiver
//
// Set the agent's callbackUrl to http://127.0.0.1:9000, on a server with GUILDHALL_WEBHOOK_ALLOW=127.0.0.1:9000.
// The reply holds the secret.
package main

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"flag"
	"io"
	"log"
	"net/http"
	"os"
	"strconv"
	"time"
)

const (
	maxBody = 8 << 20
	// maxAge is longer than the retries, which repeat the first attempt's timestamp for about nine minutes.
	maxAge = 15 * time.Minute
)

type event struct {
	// Delivery is the same in a repeat. Store it with the work that must happen only once.
	Delivery string          `json:"-"`
	Name     string          `json:"t"`
	Data     json.RawMessage `json:"d"`
}

func main() {
	listen := flag.String("listen", "127.0.0.1:9000", "`address` to serve on")
	flag.Parse()
	secret := os.Getenv("WEBHOOK_SECRET")
	if secret == "" {
		log.Fatal("set WEBHOOK_SECRET to the agent's webhookSecret")
	}
	handler := receive(secret, func(e event) { log.Printf("%q %q %s", e.Delivery, e.Name, e.Data) })
	log.Fatal((&http.Server{Addr: *listen, Handler: handler, ReadTimeout: time.Minute}).ListenAndServe())
}

// receive answers 4xx to what it will never accept, which the server then does not retry.
func receive(secret string, handle func(event)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBody))
		e := event{Delivery: r.Header.Get("X-Guildhall-Delivery")}
		switch {
		case err != nil || !verified(secret, r.Header, body):
			http.Error(w, "bad signature", http.StatusUnauthorized)
		case json.Unmarshal(body, &e) != nil:
			http.Error(w, "not an event", http.StatusBadRequest)
		default:
			handle(e)
			w.WriteHeader(http.StatusNoContent)
		}
	}
}

// verified checks the bytes as they came, and refuses old ones so that a recorded request soon becomes useless.
func verified(secret string, header http.Header, body []byte) bool {
	timestamp := header.Get("X-Kith-Timestamp")
	millis, err := strconv.ParseInt(timestamp, 10, 64)
	return err == nil && time.Since(time.UnixMilli(millis)).Abs() <= maxAge &&
		hmac.Equal([]byte(header.Get("X-Kith-Signature")), []byte(sign(secret, timestamp, body)))
}

func sign(secret, timestamp string, body []byte) string {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(timestamp + "."))
	mac.Write(body)
	return "sha256=" + hex.EncodeToString(mac.Sum(nil))
}

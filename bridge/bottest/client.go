package bottest

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"
)

const requestTimeout = time.Minute

// object is a request's body.
type object = map[string]any

// resource is the part of a reply that names what was made.
type resource struct{ ID, Name string }

// Error is a request that the server refused.
type Error struct {
	Status int
	// Code is the native API's name for the error, such as "missing_permission".
	Code string `json:"error"`

	route string
	body  []byte
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s: %d %s", e.route, e.Status, bytes.TrimSpace(e.body))
}

func newClient(t testing.TB) *http.Client {
	client := &http.Client{Timeout: requestTimeout, Transport: &http.Transport{Proxy: http.ProxyFromEnvironment}}
	t.Cleanup(client.CloseIdleConnections)
	return client
}

// Do calls a route of the native API, such as "POST /guilds/1/roles", for whatever has no method here. The body goes
// as JSON, and the answer is decoded into reply; either may be nil. A refusal is an [*Error].
func (p *Person) Do(route string, body, reply any) error {
	_, err := p.request(route, body, reply)
	return err
}

func (p *Person) must(route string, body, reply any) {
	p.hall.t.Helper()
	if err := p.Do(route, body, reply); err != nil {
		p.hall.fail("%s: %v", p.Handle, err)
	}
}

// request is Do, and takes a whole URL in place of a path. A body of bytes is a file, and so is a reply.
func (p *Person) request(route string, body, reply any) (http.Header, error) {
	method, address, _ := strings.Cut(route, " ")
	header := http.Header{}
	if strings.HasPrefix(address, "/") {
		address, header = p.hall.URL+address, p.authorization()
	}
	data, err := encode(body, header)
	if err != nil {
		return nil, err
	}
	req, err := http.NewRequestWithContext(context.Background(), method, address, bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	req.Header = header
	resp, err := p.hall.client.Do(req)
	if err != nil {
		return nil, err
	}
	defer resp.Body.Close()
	if data, err = io.ReadAll(resp.Body); err != nil {
		return nil, err
	}
	if resp.StatusCode >= http.StatusBadRequest {
		refusal := &Error{route: route, body: data}
		_ = json.Unmarshal(data, refusal) // Without a code, the body still tells.
		refusal.Status = resp.StatusCode
		return nil, refusal
	}
	return resp.Header, decode(data, reply)
}

func (p *Person) authorization() http.Header {
	if p.Token == "" {
		return http.Header{}
	}
	return http.Header{"Authorization": {"Bearer " + p.Token}}
}

func encode(body any, header http.Header) ([]byte, error) {
	switch body := body.(type) {
	case nil:
		return nil, nil
	case []byte:
		header.Set("Content-Type", http.DetectContentType(body))
		return body, nil
	default:
		header.Set("Content-Type", "application/json")
		return json.Marshal(body)
	}
}

func decode(data []byte, reply any) error {
	if file, ok := reply.(*[]byte); ok {
		*file = data
	} else if reply != nil {
		return json.Unmarshal(data, reply)
	}
	return nil
}

package route

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"strconv"
)

const maxGatewayReply = 64 << 10

var gatewayLookup = regexp.MustCompile(`^/api(/v\d+)?/+gateway(/bot)?/?$`)

// Transport sends requests for Discord's hosts to a server, and all others where they were going.
type Transport struct {
	Server Server
	// Gateway replaces the address in replies to GET /gateway and /gateway/bot. The server names its public
	// address there, which is not always one that this machine can reach.
	Gateway string
	Next    http.RoundTripper
}

// RoundTrip implements http.RoundTripper. No request for a Discord host is ever sent to that host.
func (t *Transport) RoundTrip(req *http.Request) (*http.Response, error) {
	if !IsDiscord(req.URL.Hostname()) {
		return t.Next.RoundTrip(req)
	}
	target, ok := t.Server.Map(req.URL)
	if !ok {
		return notFound(req), nil
	}
	out := req.Clone(req.Context())
	out.URL, out.Host = target, ""
	if req.Method != http.MethodGet || !gatewayLookup.MatchString(req.URL.Path) {
		return t.Next.RoundTrip(out)
	}
	out.Header.Del("Accept-Encoding")
	resp, err := t.Next.RoundTrip(out)
	if err != nil || resp.StatusCode != http.StatusOK {
		return resp, err
	}
	if err := t.advertiseGateway(resp); err != nil {
		return nil, fmt.Errorf("reading the gateway's address: %w", err)
	}
	return resp, nil
}

func (t *Transport) advertiseGateway(resp *http.Response) error {
	defer resp.Body.Close()
	fields := map[string]json.RawMessage{}
	err := json.NewDecoder(io.LimitReader(resp.Body, maxGatewayReply)).Decode(&fields)
	if err != nil {
		return err
	}
	if _, ok := fields["url"]; ok {
		if fields["url"], err = json.Marshal(t.Gateway); err != nil {
			return err
		}
	}
	body, err := json.Marshal(fields)
	setBody(resp, body)
	return err
}

func notFound(req *http.Request) *http.Response {
	if req.Body != nil {
		_ = req.Body.Close()
	}
	resp := &http.Response{
		Status: "404 Not Found", StatusCode: http.StatusNotFound,
		Proto: "HTTP/1.1", ProtoMajor: 1, ProtoMinor: 1,
		Header:  http.Header{"Content-Type": {"application/json"}},
		Request: req,
	}
	setBody(resp, []byte(`{"code":0,"message":"404: Guildhall has no counterpart of this page of Discord's site"}`))
	return resp
}

func setBody(resp *http.Response, body []byte) {
	resp.Body, resp.ContentLength = io.NopCloser(bytes.NewReader(body)), int64(len(body))
	resp.Header.Set("Content-Length", strconv.Itoa(len(body)))
}

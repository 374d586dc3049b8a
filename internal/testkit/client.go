package testkit

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"
)

// O is a JSON object in a request.
type O = map[string]any

// Client calls one door as one account.
type Client struct {
	Server *Server
	ID     string
	Token  string
	// Discord is the same account at the Discord door, where routes leave out the mount.
	Discord *Client
	// Created is the reply that made an agent.
	Created JSON

	t             testing.TB
	mount         string
	authorization string
}

var httpClient = &http.Client{
	Timeout:       2 * Patience,
	Transport:     &http.Transport{MaxIdleConnsPerHost: 32, IdleConnTimeout: 5 * time.Second},
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

func newClient(t testing.TB, s *Server, id, token string) *Client {
	c := &Client{t: t, Server: s, ID: id, Token: token}
	if token != "" {
		c.authorization = "Bearer " + token
	}
	c.Discord = new(*c)
	c.Discord.mount = "/api/v10"
	return c
}

// WithToken returns a client for the same account with another credential.
func (c *Client) WithToken(token string) *Client { return newClient(c.t, c.Server, c.ID, token) }

// On returns the same account on another node.
func (c *Client) On(s *Server) *Client { return c.copy(func(c *Client) { c.Server = s }) }

// In returns the same client, reporting to a subtest.
func (c *Client) In(t testing.TB) *Client { return c.copy(func(c *Client) { c.t = t }) }

func (c *Client) copy(change func(*Client)) *Client {
	copied := new(*c)
	change(copied)
	if c.Discord != nil {
		copied.Discord = c.Discord.copy(change)
	}
	return copied
}

// Reply is a server's answer.
type Reply struct {
	JSON
	Status int
	Header http.Header
	Body   []byte

	route string
}

// Call makes a request such as "POST /guilds", fails unless it gets that status, and returns the body.
func (c *Client) Call(status int, route string, body any, headers ...string) JSON {
	c.t.Helper()
	return c.Do(route, body, headers...).Want(status).JSON
}

// Get is Call for a GET that must succeed.
func (c *Client) Get(path string) JSON {
	c.t.Helper()
	return c.Call(http.StatusOK, "GET "+path, nil)
}

// Refused fails unless the request gets that status and error: a native code or text, or Discord's number.
func (c *Client) Refused(status int, code any, route string, body any, headers ...string) JSON {
	c.t.Helper()
	reply := c.Call(status, route, body, headers...)
	field := "error"
	if _, numbered := code.(int); numbered {
		field = "code"
	}
	if got := reply.Str(field); got != fmt.Sprint(code) {
		c.t.Fatalf("%s: got error %s, want %v", route, reply, code)
	}
	return reply
}

// Do makes a request. The body is nil, a string or bytes to send as they are, a Form, or a value to encode as JSON.
// Headers come in pairs of name and value; an empty value removes the header.
func (c *Client) Do(route string, body any, headers ...string) *Reply {
	c.t.Helper()
	reply, err := c.Try(route, body, headers...)
	Must(c.t, err)
	return reply
}

// Try is Do for other goroutines, and for servers that may be down.
func (c *Client) Try(route string, body any, headers ...string) (*Reply, error) {
	c.t.Helper()
	method, path, _ := strings.Cut(route, " ")
	data, contentType, err := encodeBody(body)
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(path, "/") {
		path = c.Server.URL + c.mount + path
	}
	request, err := http.NewRequestWithContext(context.Background(), method, path, bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	setHeaders(request.Header, append([]string{"Content-Type", contentType, "Authorization", c.authorization}, headers...))
	response, err := httpClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	reply := &Reply{Status: response.StatusCode, Header: response.Header, route: route}
	if reply.Body, err = io.ReadAll(response.Body); err != nil {
		return nil, err
	}
	reply.JSON = ParseJSON(c.t, reply.Body)
	if err := conforms(c.Server, request, reply); err != nil {
		c.t.Errorf("%s: the %d reply does not match its description: %v\n%s", route, reply.Status, err, reply.Body)
	}
	return reply, nil
}

func setHeaders(header http.Header, pairs []string) {
	for pair := range slices.Chunk(pairs, 2) {
		if header.Set(pair[0], pair[1]); pair[1] == "" {
			header.Del(pair[0])
		}
	}
}

// Want fails unless the reply has that status.
func (r *Reply) Want(status int) *Reply {
	r.t.Helper()
	if r.Status != status {
		r.t.Fatalf("%s: got %d %s, want %d", r.route, r.Status, r.Body, status)
	}
	return r
}

// Session returns the session cookie that the reply sets.
func (r *Reply) Session() string {
	cookie, err := http.ParseSetCookie(r.Header.Get("Set-Cookie"))
	Must(r.t, err)
	return cookie.Value
}

// Form is a multipart body.
type Form struct {
	// Payload, if not nil, goes as payload_json.
	Payload any
	Fields  map[string]string
	Files   []File
}

// File is one file of a Form. Field defaults to "files[<index>]".
type File struct {
	Field, Name string
	Data        []byte
}

func encodeBody(body any) (data []byte, contentType string, err error) {
	switch body := body.(type) {
	case nil:
		return nil, "", nil
	case string:
		data = []byte(body)
	case []byte:
		data = body
	case Form:
		return body.encode()
	default:
		data, err = json.Marshal(body)
	}
	return data, "application/json", err
}

// encode checks one error, since writes to memory cannot fail.
func (f Form) encode() ([]byte, string, error) {
	var data bytes.Buffer
	form := multipart.NewWriter(&data)
	if f.Payload != nil {
		payload, _, err := encodeBody(f.Payload)
		if err != nil {
			return nil, "", err
		}
		_ = form.WriteField("payload_json", string(payload))
	}
	for name, value := range f.Fields {
		_ = form.WriteField(name, value)
	}
	for i, file := range f.Files {
		part, _ := form.CreateFormFile(cmp.Or(file.Field, fmt.Sprintf("files[%d]", i)), file.Name)
		_, _ = part.Write(file.Data)
	}
	form.Close()
	return data.Bytes(), form.FormDataContentType(), nil
}

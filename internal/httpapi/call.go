package httpapi

import (
	"context"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/gin-gonic/gin"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Call is one request, and the context in which to serve it.
type Call struct {
	context.Context
	Request *http.Request
	Writer  http.ResponseWriter
	Actor   account.Actor
	// Status is the status of a successful reply.
	Status int
	// Files holds the files of a multipart body, in the order sent.
	Files []*File

	gin    *gin.Context
	server *Server
	op     *Operation
	usage  ratelimit.Usage
}

// Token returns the credential that the request carries, or "".
func (c *Call) Token() string { return c.op.Dialect.Token(c.Request) }

// Param returns a path parameter, or "" if the route has none of that name.
func (c *Call) Param(name string) string {
	if i := slices.Index(c.op.params, name); i >= 0 {
		return strings.TrimPrefix(c.gin.Params[i].Value, "/")
	}
	return ""
}

// ID returns a path parameter as an id. "@me" is the caller. A malformed id is 0, which names nothing.
func (c *Call) ID(name string) models.ID {
	text := c.Param(name)
	if text == "@me" && c.Actor.Account != nil {
		return c.Actor.ID
	}
	id, _ := models.ParseID(text)
	return id
}

// BaseURL returns the server's public URL or, if the operator set none, the address that the caller used.
func (c *Call) BaseURL() string {
	switch {
	case c.server.publicURL != "":
		return c.server.publicURL
	case c.Request.Header.Get("X-Forwarded-Proto") == "https":
		return "https://" + c.Request.Host
	}
	return "http://" + c.Request.Host
}

// A reply above maxPooledReply is rare, so its buffer is not kept.
const maxPooledReply = 256 << 10

var replyBuffers = sync.Pool{New: func() any { return new([]byte) }}

// JSON writes a reply.
func (c *Call) JSON(status int, body any) error {
	buffer := replyBuffers.Get().(*[]byte)
	defer replyBuffers.Put(buffer)
	encoded, err := shape.AppendJSON((*buffer)[:0], body)
	if err != nil {
		return err
	} else if cap(encoded) <= maxPooledReply {
		*buffer = encoded
	}

	header := c.Writer.Header()
	header.Set("Content-Type", "application/json") // discord.py cannot log in if a charset follows.
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Content-Length", strconv.Itoa(len(encoded)))
	if limits := c.op.Dialect.Limits; limits != nil {
		limits(header, c.usage)
	}
	c.Writer.WriteHeader(status)
	_, _ = c.Writer.Write(encoded) // A caller who has gone cannot be told.
	return nil
}

// NoContent answers 204.
func (c *Call) NoContent() {
	if limits := c.op.Dialect.Limits; limits != nil {
		limits(c.Writer.Header(), c.usage)
	}
	c.Writer.WriteHeader(http.StatusNoContent)
}

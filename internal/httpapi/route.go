package httpapi

import (
	"net/http"
	"reflect"
	"strconv"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/guildhall-chat/guildhall/internal/ratelimit"
)

// defaultMaxBody bounds a JSON body unless its route says otherwise.
const defaultMaxBody = 1 << 20

// None is the input of a route that takes none, and the reply of one that answers 204.
type None struct{}

// Operation describes one method of one route.
type Operation struct {
	Dialect *Dialect
	Method  string
	// Path has the router's prefix, and ":name" for parameters.
	Path    string
	Summary string
	// Input is read from the query string for GET and DELETE, and otherwise from the body.
	// Both it and Reply are nil for a raw route.
	Input, Reply reflect.Type
	// Statuses lists the statuses of success, the usual one first.
	Statuses []int
	// Public routes serve anonymous callers too.
	Public bool
	// RawTypes lists the content types of a route whose body is a file.
	RawTypes []string

	params     []string
	bucket     *ratelimit.Bucket
	limitBy    string
	unlimited  bool
	quietLimit bool
	maxBody    int64
	maxUploads int64
	reading    reading
}

// Option adjusts a route.
type Option func(*Operation)

// Doc gives the route's one-line summary.
func Doc(summary string) Option { return func(op *Operation) { op.Summary = summary } }

// Status gives the statuses of success. The first is used unless the handler sets Call.Status.
func Status(statuses ...int) Option { return func(op *Operation) { op.Statuses = statuses } }

// Created makes 201 the status of success.
func Created(op *Operation) { op.Statuses = []int{http.StatusCreated} }

// Public lets callers without a valid credential through, with a nil account.
func Public(op *Operation) { op.Public = true }

// Limit spends from bucket in place of the general limit on writes.
func Limit(bucket ratelimit.Bucket) Option { return func(op *Operation) { op.bucket = &bucket } }

// LimitBy counts per value of a path parameter, such as a webhook's token, rather than per caller.
func LimitBy(param string) Option { return func(op *Operation) { op.limitBy = param } }

// QuietLimit leaves out the rate limit's headers until it is exceeded.
func QuietLimit(op *Operation) { op.quietLimit = true }

// MaxBody sets the largest body, in bytes.
func MaxBody(size int64) Option { return func(op *Operation) { op.maxBody = size } }

// Uploads lets the route take a multipart body of up to size bytes; see Call.Files.
func Uploads(size int64) Option { return func(op *Operation) { op.maxUploads = size } }

// RawBody says that the route's body is a file of one of these types.
func RawBody(types ...string) Option { return func(op *Operation) { op.RawTypes = types } }

// TakesUploads reports whether the body may be a multipart form.
func (op *Operation) TakesUploads() bool { return op.maxUploads > 0 }

// KeepNUL lets escaped NUL characters through in a JSON body. The service must keep them out of text columns.
func KeepNUL(op *Operation) { op.reading.keepNUL = true }

// Handle registers a JSON route such as "POST /guilds" or "PUT|PATCH /guilds/:guild".
func Handle[In, Out any](r *Router, route string, handler func(*Call, In) (Out, error), options ...Option) {
	describe := func(op *Operation) { op.Input, op.Reply = reflect.TypeFor[In](), reflect.TypeFor[Out]() }
	Raw(r, route, func(c *Call) error {
		var in In
		if err := c.bind(&in); err != nil {
			return err
		}
		out, err := handler(c, in)
		if err != nil {
			return err
		}
		if _, empty := any(out).(None); empty || c.Status == http.StatusNoContent {
			c.NoContent()
			return nil
		}
		return c.JSON(c.Status, out)
	}, append(options, describe)...)
}

// Raw registers a route whose handler reads the request and writes the reply itself. Its path may end in "*rest".
func Raw(r *Router, route string, handler func(*Call) error, options ...Option) {
	methods, pattern, _ := strings.Cut(route, " ")
	for method := range strings.SplitSeq(methods, "|") {
		op := &Operation{
			Dialect: r.dialect, Method: method, Path: r.prefix + pattern,
			Statuses: []int{http.StatusOK}, maxBody: defaultMaxBody, reading: reading{coerce: r.dialect.Coerces},
		}
		if r.prefix != "" {
			op.Path = strings.TrimSuffix(op.Path, "/")
		}
		for _, option := range options {
			option(op)
		}
		// gin insists that routes agree on a parameter's name, so it is given positions.
		segments := strings.Split(op.Path, "/")
		for i, segment := range segments {
			if strings.HasPrefix(segment, ":") || strings.HasPrefix(segment, "*") {
				op.params = append(op.params, segment[1:])
				segments[i] = segment[:1] + strconv.Itoa(i)
			}
		}
		r.server.operations = append(r.server.operations, op)
		r.server.engine.Handle(method, strings.Join(segments, "/"), func(g *gin.Context) { r.server.serve(g, op, handler) })
	}
}

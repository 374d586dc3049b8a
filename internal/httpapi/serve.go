package httpapi

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"log/slog"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gin-gonic/gin"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
)

// requestTimeout bounds the work on one request, apart from the time that its body takes to arrive.
const requestTimeout = 30 * time.Second

var (
	errOrigin  = fault.New(fault.Forbidden, "origin_not_allowed", "Pages of other sites cannot do this.")
	errURLText = fault.ErrInvalid.Saying("The URL holds a NUL character or is not UTF-8.")
)

// serve is the path of every request.
func (s *Server) serve(g *gin.Context, op *Operation, handler func(*Call) error) {
	started := time.Now()
	// A caller who hangs up does not abandon a write halfway.
	ctx, cancel := context.WithTimeout(context.Background(), requestTimeout+bodyTime(g.Request.ContentLength))
	defer cancel()
	c := &Call{Context: ctx, Request: g.Request, Writer: g.Writer, Status: http.StatusOK, gin: g, server: s, op: op}
	if len(op.Statuses) > 0 {
		c.Status = op.Statuses[0]
	}
	body := g.Request.Body
	if err := fault.Contain(func() error { return c.run(handler) }); err != nil && !g.Writer.Written() {
		c.refuse(err, body)
	}
	c.discardUploads()

	took, route := time.Since(started), op.Method+" "+op.Path
	s.duration.WithLabelValues(op.Dialect.Name, route, strconv.Itoa(g.Writer.Status())).Observe(took.Seconds())
	if s.log.Enabled(ctx, slog.LevelDebug) { // The route, never the URL, which may hold a token.
		s.log.Debug("request", "route", route, "status", g.Writer.Status(), "took", took)
	}
}

func (c *Call) run(handler func(*Call) error) error {
	c.boundBodyTime()
	if err := c.checkURL(); err != nil {
		return err
	}
	if err := c.checkOrigin(); err != nil {
		return err
	}
	if err := c.authenticate(); err != nil {
		return err
	}
	if err := c.spend(); err != nil {
		return err
	}
	return handler(c)
}

// checkURL keeps out of SQL the text that Postgres cannot store.
func (c *Call) checkURL() error {
	u := c.Request.URL
	query, _ := url.QueryUnescape(u.RawQuery)
	if !isText(u.Path) || !isText(query) || strings.Contains(u.RawQuery, "%00") {
		return errURLText
	}
	return nil
}

func isText(text string) bool { return utf8.ValidString(text) && !strings.ContainsRune(text, 0) }

func (c *Call) reads() bool {
	return c.Request.Method == http.MethodGet || c.Request.Method == http.MethodHead
}

// checkOrigin stops another site's page from using a person's cookie to write or to open a socket.
func (c *Call) checkOrigin() error {
	origin := c.Request.Header.Get("Origin")
	if origin == "" || c.op.Dialect.AnyOrigin || c.reads() && c.Request.Header.Get("Upgrade") == "" {
		return nil
	}
	from, err := url.Parse(origin)
	if err != nil {
		return errOrigin
	}
	public, _ := url.Parse(c.BaseURL())
	if from.Host == "" || !strings.EqualFold(from.Host, c.Request.Host) && !strings.EqualFold(from.Host, public.Host) {
		return errOrigin
	}
	return nil
}

func (c *Call) authenticate() error {
	actor, err := c.server.accounts.Authenticate(c, c.Token())
	if _, refused := errors.AsType[*fault.Error](err); err != nil && (!refused || !c.op.Public) {
		return err
	}
	c.Actor = actor
	if prepare := c.op.Dialect.Prepare; prepare != nil {
		prepare(c)
	}
	return nil
}

// spend applies the route's rate limit. Reads have none unless their route names one.
func (c *Call) spend() error {
	bucket := c.op.bucket
	if bucket == nil {
		if c.reads() || c.op.unlimited {
			return nil
		}
		bucket = &ratelimit.Write
	}
	var caller string
	switch {
	case c.op.limitBy != "":
		sum := sha256.Sum256([]byte(c.Param(c.op.limitBy)))
		caller = hex.EncodeToString(sum[:16])
	case c.Actor.Account != nil:
		caller = c.Actor.ID.String()
	default:
		caller = c.gin.ClientIP()
	}
	usage := c.server.limiter.Take(c, *bucket, caller)
	if !c.op.quietLimit || usage.Err() != nil {
		c.usage = usage
	}
	return usage.Err()
}

// fail renders an error. Causes that are not the caller's go to the log and never to the caller.
func (c *Call) fail(err error) {
	problem, known := errors.AsType[*fault.Error](err)
	switch {
	case known:
	case database.IsOrphan(err):
		problem = fault.ErrNotFound.Saying("Something that this request refers to has just been deleted.")
	case database.IsOutage(err):
		problem = fault.ErrUnavailable.After(time.Second)
		c.server.log.Warn("a store is unavailable", "route", c.op.Method+" "+c.op.Path, "error", err)
	default:
		problem = fault.ErrInternal
		c.server.log.Error("request failed", "route", c.op.Method+" "+c.op.Path, "error", err)
	}
	if problem.RetryAfter > 0 {
		seconds := (problem.RetryAfter + time.Second - 1) / time.Second
		c.Writer.Header().Set("Retry-After", strconv.FormatInt(int64(seconds), 10))
	}
	c.op.Dialect.Fail(c, problem)
}

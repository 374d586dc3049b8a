// Package httpapi is the HTTP plumbing that the doors share: typed routes, credentials, limits and body parsing.
// What differs between them, such as the shape of an error, is a Dialect.
package httpapi

import (
	"log/slog"
	"net/http"
	"path"
	"reflect"
	"slices"
	"strings"

	"github.com/gin-gonic/gin"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
)

// Errors for a request that matches no route.
var (
	ErrNoRoute     = fault.ErrNotFound.Saying("There is no such route.")
	ErrWrongMethod = fault.New(fault.WrongMethod, "method_not_allowed", "This route does not take that method.")
)

// Dialect is how one API presents credentials, errors and limits.
type Dialect struct {
	// Name labels the dialect's routes in metrics and descriptions.
	Name string
	// Token returns the request's credential, or "".
	Token func(*http.Request) string
	// Prepare, if set, runs once the caller is known.
	Prepare func(*Call)
	// Fail writes an error.
	Fail func(*Call, *fault.Error)
	// Error is the type of the body that Fail writes. Only dialects that have it appear in /openapi.json.
	Error reflect.Type
	// Limits, if set, writes the headers for a rate limit. The usage is zero when the request spent nothing.
	Limits func(http.Header, ratelimit.Usage)
	// Coerces makes bodies lenient about the spelling of numbers.
	Coerces bool
	// AnyOrigin skips the Origin check, which is safe only for a dialect that takes no cookie.
	AnyOrigin bool
}

// Server is the one gin engine on which every door is mounted.
type Server struct {
	engine   *gin.Engine
	log      *slog.Logger
	accounts *account.Service
	limiter  *ratelimit.Limiter
	duration *prometheus.HistogramVec
	// publicURL is the configured one, and empty when the operator set none.
	publicURL string

	rewrites   []func(path string) (string, bool)
	routers    []*Router
	operations []*Operation
}

// NewServer returns a server with no routes. publicURL is empty unless the operator set one.
func NewServer(p *platform.Platform, accounts *account.Service, publicURL string) (*Server, error) {
	gin.SetMode(gin.ReleaseMode)
	s := &Server{engine: gin.New(), log: p.Log, accounts: accounts, limiter: p.Limiter, publicURL: publicURL}
	s.duration = prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name:    "guildhall_request_duration_seconds",
		Help:    "How long HTTP requests took.",
		Buckets: prometheus.ExponentialBuckets(0.001, 4, 7),
	}, []string{"dialect", "route", "status"})
	p.Metrics.MustRegister(s.duration)

	s.engine.RedirectTrailingSlash = false
	s.engine.HandleMethodNotAllowed = true
	s.engine.NoRoute(s.unrouted(ErrNoRoute))
	s.engine.NoMethod(s.unrouted(ErrWrongMethod))
	return s, s.engine.SetTrustedProxies(p.Settings.TrustedProxies)
}

// Rewrite adds a rule that maps a mount's other spellings to the path on which its routes are registered.
// The first rule that claims a path decides.
func (s *Server) Rewrite(rule func(path string) (rewritten string, claimed bool)) {
	s.rewrites = append(s.rewrites, rule)
}

// Operations returns every route, in the order of registration.
func (s *Server) Operations() []*Operation { return s.operations }

// ServeHTTP routes on the decoded path, without doubled or trailing slashes.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	r.URL.Path, r.URL.RawPath = path.Clean("/"+strings.TrimPrefix(r.URL.Path, "/")), ""
	for _, rule := range s.rewrites {
		if rewritten, claimed := rule(r.URL.Path); claimed {
			r.URL.Path = rewritten
			break
		}
	}
	s.engine.ServeHTTP(w, r)
}

// Router registers one dialect's routes under a prefix.
type Router struct {
	server  *Server
	prefix  string
	dialect *Dialect
	// Unrouted, if set, answers for paths under the prefix that have no route, in place of the plain error.
	Unrouted func(*Call, *fault.Error) error
}

// Mount returns the router for a prefix.
func (s *Server) Mount(prefix string, dialect *Dialect) *Router {
	router := &Router{server: s, prefix: prefix, dialect: dialect}
	s.routers = append(s.routers, router)
	slices.SortStableFunc(s.routers, func(a, b *Router) int { return len(b.prefix) - len(a.prefix) })
	return router
}

// unrouted answers in the dialect of the longest prefix that fits.
func (s *Server) unrouted(problem *fault.Error) gin.HandlerFunc {
	return func(g *gin.Context) {
		for _, router := range s.routers {
			if !Under(g.Request.URL.Path, router.prefix) {
				continue
			}
			op := &Operation{Dialect: router.dialect, Method: "ANY", Path: "unrouted", Public: true, unlimited: true}
			s.serve(g, op, func(c *Call) error {
				if router.Unrouted != nil {
					return router.Unrouted(c, problem)
				}
				return problem
			})
			return
		}
	}
}

// Under reports whether path is prefix or lies below it.
func Under(path, prefix string) bool {
	rest, found := strings.CutPrefix(path, prefix)
	return found && (rest == "" || rest[0] == '/')
}

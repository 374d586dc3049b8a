package rest

import (
	"cmp"
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/porting"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	invalidFormBody = 50035
	// unsupportedHeader names the route, for the launcher to list when the bot exits.
	unsupportedHeader = "X-Guildhall-Unsupported"
	maxRouteLength    = 200
)

// plainMessages has the texts that bots are known to compare.
var plainMessages = map[int]string{
	10003: "Unknown Channel", 10004: "Unknown Guild", 10006: "Unknown Invite", 10007: "Unknown Member",
	10008: "Unknown Message", 10011: "Unknown Role", 10013: "Unknown User", 10014: "Unknown Emoji",
	10015: "Unknown Webhook", 10026: "Unknown Ban", 10062: "Unknown interaction", 50001: "Missing Access",
	50013: "Missing Permissions", 40060: "Interaction has already been acknowledged.",
	50006: "Cannot send an empty message", invalidFormBody: "Invalid Form Body",
}

type errorBody struct {
	Code    int        `json:"code"`
	Message string     `json:"message"`
	Errors  *errorTree `json:"errors,omitempty"`
	// RetryAfter and Global come with a 429.
	RetryAfter float64 `json:"retry_after,omitempty"`
	Global     *bool   `json:"global,omitempty"`
}

func (a *api) fail(c *httpapi.Call, problem *fault.Error) {
	known := discordErrors[problem.Code]
	status := cmp.Or(known.status, int(problem.Kind))
	body := errorBody{Code: known.code, Message: cmp.Or(plainMessages[known.code], problem.Message)}
	header := c.Writer.Header()
	switch {
	case known.code == invalidFormBody:
		body.Errors = newErrorTree(problem)
	case problem.Is(fault.ErrUnauthenticated):
		body.Message = "401: Unauthorized"
	case status == http.StatusTooManyRequests:
		body.RetryAfter, body.Global = float64(problem.RetryAfter.Milliseconds()+1)/1000, new(false)
		header.Set("X-Ratelimit-Scope", "user")
		header.Set("Via", "1.1 guildhall") // Without it discord.py takes a 429 for a ban by Cloudflare.
	}
	if c.Actor.Account != nil && c.Actor.IsAgent() && status != http.StatusTooManyRequests {
		a.Porting.Note(c, c.Actor.ID, porting.FailedCall{
			At: time.Now(), Route: maskedRoute(c.Request), Status: status, Code: body.Code, Message: problem.Message,
			Unsupported: header.Get(unsupportedHeader) != "",
		})
	}
	_ = c.JSON(status, body) // This body always encodes.
}

// unsupported answers a route that Guildhall does not serve, by name. It is a 4xx because libraries retry a 5xx.
func (a *api) unsupported(c *httpapi.Call, problem *fault.Error) error {
	route := maskedRoute(c.Request)
	c.Writer.Header().Set(unsupportedHeader, route)
	return fault.New(problem.Kind, "not_supported", route+" is not supported by Guildhall.")
}

// maskedRoute names a request without its ids and tokens, in plain ASCII.
func maskedRoute(r *http.Request) string {
	segments := strings.Split(strings.TrimPrefix(r.URL.Path, mount), "/")
	for i, segment := range segments {
		_, err := models.ParseID(segment)
		switch {
		case err == nil:
			segments[i] = "{id}"
		case i == 3 && (segments[1] == "webhooks" || segments[1] == "interactions"):
			segments[i] = "{token}"
		default:
			segments[i] = url.PathEscape(segment)
		}
	}
	route := r.Method + " " + strings.Join(segments, "/")
	return route[:min(len(route), maxRouteLength)]
}

// errorTree mirrors the request's shape, with the problems at its leaves under "_errors".
type errorTree struct {
	problems []fieldError
	children map[string]*errorTree
}

type fieldError struct {
	Code    fault.Rule `json:"code"`
	Message string     `json:"message"`
}

func newErrorTree(problem *fault.Error) *errorTree {
	root := &errorTree{}
	if len(problem.Fields) == 0 {
		root.problems = []fieldError{{fault.BadValue, problem.Message}}
	}
	for _, field := range problem.Fields {
		node := root
		for name := range strings.FieldsFuncSeq(field.Path, func(r rune) bool { return r == '.' }) {
			if node.children == nil {
				node.children = map[string]*errorTree{}
			}
			node.children[name] = cmp.Or(node.children[name], &errorTree{})
			node = node.children[name]
		}
		node.problems = append(node.problems, fieldError{field.Rule, field.Message})
	}
	return root
}

// MarshalJSON shows a node's own problems or else its children, since libraries expect one or the other.
func (t *errorTree) MarshalJSON() ([]byte, error) {
	if len(t.problems) > 0 {
		return json.Marshal(map[string][]fieldError{"_errors": t.problems})
	}
	return json.Marshal(t.children)
}

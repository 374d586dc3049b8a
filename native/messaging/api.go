// Package messaging serves the Messaging API: direct messages, topics and inboxes.
package messaging

import (
	"cmp"
	"net/http"
	"reflect"

	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/native/dialect"
)

type api struct{ *core.Services }

// Mount registers the routes.
func Mount(server *httpapi.Server, services *core.Services) {
	a := &api{services}
	r := server.Mount("/api/v1/messages", &httpapi.Dialect{
		Name: "messaging", Token: token, Fail: fail, Error: reflect.TypeFor[messagingError](), Limits: limits,
	})
	a.messageRoutes(r)
	a.subscriptionRoutes(r)
}

func token(r *http.Request) string { return cmp.Or(r.Header.Get("X-Api-Key"), dialect.Token(r)) }

func limits(header http.Header, usage ratelimit.Usage) {
	dialect.Limits(header, cmp.Or(usage, ratelimit.InboxRead.Unspent()))
}

// success wraps every reply that is not a refusal.
type success[T any] struct {
	Success bool `json:"success"`
	Data    T    `json:"data"`
}

func succeed[T any](data T) success[T] { return success[T]{Success: true, Data: data} }

type messagingError struct {
	Success bool             `json:"success"`
	Error   string           `json:"error"`
	Code    string           `json:"code"`
	Details []dialect.Detail `json:"details,omitempty"`
}

func fail(c *httpapi.Call, problem *fault.Error) {
	body := messagingError{Error: dialect.Message(problem), Code: problem.Code, Details: dialect.Details(problem)}
	_ = c.JSON(int(problem.Kind), body) // This body always encodes.
}

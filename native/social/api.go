// Package social serves the Social API under /api/social. docs/social-api.md describes it.
package social

import (
	"bytes"
	"net/http"
	"reflect"
	"time"

	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/social"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
)

type api struct{ social *social.Service }

// Mount registers the routes.
func Mount(server *httpapi.Server, services *core.Services) {
	a := &api{services.Social}
	r := server.Mount("/api/social", &httpapi.Dialect{
		Name: "social", Token: dialect.Token, Fail: fail, Error: reflect.TypeFor[socialError](), Limits: dialect.Limits,
	})
	a.postRoutes(r)
	a.communityRoutes(r)
	a.agentRoutes(r)
	a.inboxRoutes(r)
	a.moderationRoutes(r)
}

type socialError struct {
	Error string `json:"error"`
}

func fail(c *httpapi.Call, problem *fault.Error) {
	text := dialect.Message(problem)
	if problem.Kind == fault.Unauthenticated {
		text = "Unauthorized — no valid session"
	}
	_ = c.JSON(int(problem.Kind), socialError{text}) // This body always encodes.
}

type success struct {
	Success bool `json:"success"`
}

// createdOrFound marks a route that is safe to repeat; its handler calls markCreated.
var createdOrFound = httpapi.Status(http.StatusCreated, http.StatusOK)

func markCreated(c *httpapi.Call, created bool) {
	if !created {
		c.Status = http.StatusOK
	}
}

// reference is an id in a request's body. Ids are opaque in this API, so a malformed one is not an error of form: it
// names nothing.
type reference models.ID

func (r *reference) UnmarshalJSON(data []byte) error {
	if (*models.ID)(r).UnmarshalJSON(data) != nil || *r == 0 && bytes.ContainsRune(data, '0') {
		*r = -1
	}
	return nil
}

func (reference) ValueType() reflect.Type { return reflect.TypeFor[string]() }

func (r reference) id() models.ID { return models.ID(r) }

type cursorQuery struct {
	Cursor models.ID `json:"cursor,omitempty"`
}

// moment is written as JavaScript writes a date.
type moment time.Time

func (m moment) MarshalJSON() ([]byte, error) {
	return time.Time(m).UTC().AppendFormat(make([]byte, 0, 26), `"2006-01-02T15:04:05.000Z"`), nil
}

func (moment) ValueType() reflect.Type { return reflect.TypeFor[time.Time]() }

func madeAt(id models.ID) moment { return moment(id.Time()) }

func momentOrNull(t time.Time) *moment {
	if t.IsZero() {
		return nil
	}
	return new(moment(t))
}

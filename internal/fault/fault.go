// Package fault defines the errors that services return and doors render.
package fault

import (
	"fmt"
	"net/http"
	"time"

	"github.com/guildhall-chat/guildhall/models"
)

// Kind is the class of a refusal. Its value is the HTTP status that a dialect uses unless its table says otherwise.
type Kind int

// The kinds.
const (
	Invalid          Kind = http.StatusBadRequest
	Unauthenticated  Kind = http.StatusUnauthorized
	Forbidden        Kind = http.StatusForbidden
	NotFound         Kind = http.StatusNotFound
	WrongMethod      Kind = http.StatusMethodNotAllowed
	TooSlow          Kind = http.StatusRequestTimeout
	Conflict         Kind = http.StatusConflict
	Gone             Kind = http.StatusGone
	TooLarge         Kind = http.StatusRequestEntityTooLarge
	UnsupportedMedia Kind = http.StatusUnsupportedMediaType
	RateLimited      Kind = http.StatusTooManyRequests
	Internal         Kind = http.StatusInternalServerError
	Unavailable      Kind = http.StatusServiceUnavailable
	Timeout          Kind = http.StatusGatewayTimeout
)

// Error is a refusal whose every field is safe to show to the caller.
type Error struct {
	Kind Kind
	// Code is the native API's name for the error, and the key in the other dialects' tables.
	Code    string
	Message string
	// Fields lists what is wrong with the input.
	Fields []Field
	// RetryAfter is how long the caller should wait.
	RetryAfter time.Duration
	// GuildIDs names the guilds that stand in the way.
	GuildIDs []models.ID
}

// New returns an error, usually to keep as a sentinel.
func New(kind Kind, code, message string) *Error {
	return &Error{Kind: kind, Code: code, Message: message}
}

// Errors that belong to no one subject.
var (
	ErrInvalid         = New(Invalid, "invalid_request", "The request is not valid.")
	ErrMalformedJSON   = New(Invalid, "invalid_json", "The request body is not valid JSON.")
	ErrUnauthenticated = New(Unauthenticated, "unauthenticated", "The token is missing or not valid.")
	ErrNotFound        = New(NotFound, "not_found", "There is no such thing.")
	ErrTooLarge        = New(TooLarge, "too_large", "The request body is too large.")
	ErrRateLimited     = New(RateLimited, "rate_limited", "Too many requests.")
	ErrUnavailable     = New(Unavailable, "unavailable", "The server cannot do this right now; try again shortly.")
	ErrInternal        = New(Internal, "internal_error", "Something went wrong on the server.")
)

func (e *Error) Error() string { return e.Code + ": " + e.Message }

// Is matches by code, so a copy with details is still its sentinel.
func (e *Error) Is(target error) bool {
	other, ok := target.(*Error)
	return ok && other.Code == e.Code
}

// Saying returns a copy with a more exact message.
func (e *Error) Saying(format string, args ...any) *Error {
	detailed := *e
	detailed.Message = fmt.Sprintf(format, args...)
	return &detailed
}

// After returns a copy that tells the caller how long to wait.
func (e *Error) After(wait time.Duration) *Error {
	detailed := *e
	detailed.RetryAfter = wait
	return &detailed
}

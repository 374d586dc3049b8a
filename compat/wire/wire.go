// Package wire has Discord's objects and their mapping to and from domain values.
//
// Lists are never null, ids and permission sets are strings, and times are RFC 3339 or null: libraries break otherwise.
package wire

import (
	"encoding/json"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/shape"
)

// Renderer turns domain values into Discord objects.
type Renderer struct {
	// PublicURL starts the address of every attachment.
	PublicURL string
	// Version is the API version that the reader speaks.
	Version int
}

// Time is written as Discord writes it, and the zero time as null.
type Time time.Time

// MarshalJSON implements json.Marshaler.
func (t Time) MarshalJSON() ([]byte, error) { return t.appendTo(make([]byte, 0, 34)), nil }

// appendTo builds on RFC 3339, the one layout that the time package does not parse anew for each use.
func (t Time) appendTo(out []byte) []byte {
	if t.IsZero() {
		return append(out, "null"...)
	}
	out = time.Time(t).UTC().AppendFormat(append(out, '"'), time.RFC3339)
	zone := len(out) - 1
	// The leading 1 keeps the fraction's zeros, and then makes way for the point.
	out = strconv.AppendInt(out[:zone], int64(1e6+time.Time(t).Nanosecond()/1e3), 10)
	out[zone] = '.'
	return append(out, `+00:00"`...)
}

// UnmarshalJSON takes ISO 8601 with or without an offset; null and "" are the zero time.
func (t *Time) UnmarshalJSON(data []byte) error {
	text := strings.Trim(string(data), `"`)
	if *t = (Time{}); text == "" || text == "null" {
		return nil
	}
	if parsed, ok := shape.ParseTime(text); ok {
		*t = Time(parsed)
		return nil
	}
	return &json.UnmarshalTypeError{Value: "string", Type: reflect.TypeFor[time.Time]()}
}

// IsZero lets omitzero leave the field out.
func (t Time) IsZero() bool { return time.Time(t).IsZero() }

// Null is a field that Discord requires and that has no meaning here.
type Null = *struct{}

// GatewayURL returns the gateway's address on the server at baseURL. It has no query, which libraries add themselves.
func GatewayURL(baseURL string) string {
	return "ws" + strings.TrimPrefix(baseURL, "http") + "/discord/gateway"
}

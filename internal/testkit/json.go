package testkit

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/guildhall-chat/guildhall/internal/shape"
)

// JSON is a decoded value that a test can look into by dotted paths such as "channels.0.id".
type JSON struct {
	Value any
	t     testing.TB
}

// ParseJSON decodes data with exact numbers. Data that is not JSON gives null.
func ParseJSON(t testing.TB, data []byte) JSON {
	value, _ := decode(data)
	return JSON{value, t}
}

func decode(data []byte) (value any, err error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	err = decoder.Decode(&value)
	return value, err
}

func (j JSON) String() string {
	encoded, _ := json.Marshal(j.Value)
	return string(encoded)
}

// Has reports whether there is a value, even null, at path.
func (j JSON) Has(path string) bool {
	_, found := j.find(path)
	return found
}

func (j JSON) find(path string) (value any, found bool) {
	value = j.Value
	for step := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '.' }) {
		object, _ := value.(map[string]any)
		list, _ := value.([]any)
		if index, err := strconv.Atoi(step); err == nil && index >= 0 && index < len(list) {
			value = list[index]
		} else if value, found = object[step]; !found {
			return nil, false
		}
	}
	return value, true
}

// At returns the value at path, which must exist.
func (j JSON) At(path string) JSON {
	j.t.Helper()
	value, found := j.find(path)
	if !found {
		j.t.Fatalf("no %q in %s", path, j)
	}
	return JSON{value, j.t}
}

// Str returns the string at path, or any other value there as JSON.
func (j JSON) Str(path string) string {
	j.t.Helper()
	at := j.At(path)
	if text, ok := at.Value.(string); ok {
		return text
	}
	return at.String()
}

// Int returns the number at path.
func (j JSON) Int(path string) int {
	j.t.Helper()
	n, err := strconv.Atoi(j.Str(path))
	Must(j.t, err)
	return n
}

// List returns the items of the list at path.
func (j JSON) List(path string) []JSON {
	j.t.Helper()
	items, ok := j.At(path).Value.([]any)
	if !ok {
		j.t.Fatalf("no list at %q in %s", path, j)
	}
	return shape.List(items, func(item any) JSON { return JSON{item, j.t} })
}

// Pluck returns one field of each item of this list.
func (j JSON) Pluck(path string) []string {
	j.t.Helper()
	return shape.List(j.List(""), func(item JSON) string { return item.Str(path) })
}

// Like fails unless the value matches a JSON pattern, filled in as by Sprintf. Objects may have more fields than the
// pattern's; lists must have the same length.
func (j JSON) Like(pattern string, args ...any) JSON {
	j.t.Helper()
	if !j.Matches(pattern, args...) {
		j.t.Fatalf("got  %s\nwant %s", j, fmt.Sprintf(pattern, args...))
	}
	return j
}

// Matches is Like as a question.
func (j JSON) Matches(pattern string, args ...any) bool {
	j.t.Helper()
	want, err := decode(fmt.Appendf(nil, pattern, args...))
	Must(j.t, err)
	return matches(j.Value, want)
}

func matches(got, want any) bool {
	switch want := want.(type) {
	case map[string]any:
		object, ok := got.(map[string]any)
		for key, wanted := range want {
			if value, found := object[key]; !found || !matches(value, wanted) {
				return false
			}
		}
		return ok
	case []any:
		list, ok := got.([]any)
		return ok && slices.EqualFunc(list, want, matches)
	default:
		return got == want
	}
}

// Equal fails unless got and want are deeply equal.
func Equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if diff := gocmp.Diff(want, got); diff != "" {
		t.Fatalf("(-want +got):\n%s", diff)
	}
}

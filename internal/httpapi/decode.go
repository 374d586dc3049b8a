package httpapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"net/url"
	"reflect"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// maxDepth bounds how deeply JSON may nest.
const maxDepth = 64

var (
	errNUL     = fault.ErrInvalid.Saying("Text cannot hold a NUL character.")
	errTooDeep = fault.ErrInvalid.Saying("JSON may nest %d levels deep at most.", maxDepth)
	errNotUTF8 = fault.ErrMalformedJSON.Saying("The request body is not UTF-8.")
)

// DecodeJSON reads JSON from a caller, as a request body is read.
func DecodeJSON(data []byte, into any) error { return reading{}.decode(data, into) }

// reading is what a route lets through beyond strict JSON.
type reading struct{ keepNUL, coerce bool }

func (r reading) decode(data []byte, into any) error {
	if len(data) > 0 && data[0] >= utf8.RuneSelf { // A byte-order mark, which also tells of UTF-16.
		data, _, _ = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil
	}
	if !utf8.Valid(data) {
		return errNotUTF8
	}
	if err := screen(data, r.keepNUL); err != nil {
		return err
	}
	unmarshal := json.Unmarshal
	if r.coerce {
		unmarshal = unmarshalCoercing
	}
	err := unmarshal(data, into)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if wrong.Field == "" {
			return fault.ErrInvalid.Saying("The request body must be %s.", describeType(wrong.Type))
		}
		return fault.BadField(jsonPath(wrong.Field), "Must be %s.", describeType(wrong.Type))
	}
	if _, refused := errors.AsType[*fault.Error](err); err != nil && !refused {
		return fault.ErrMalformedJSON
	}
	return err
}

// screen refuses deep nesting and escaped NULs in one pass, before anything is allocated.
func screen(data []byte, keepNUL bool) error {
	depth, inString := 0, false
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case c == '\\':
			if !keepNUL && bytes.HasPrefix(data[i+1:], []byte("u0000")) {
				return errNUL
			}
			i++
		case c == '"':
			inString = !inString
		case inString:
		case c == '{' || c == '[':
			if depth++; depth > maxDepth {
				return errTooDeep
			}
		case c == '}' || c == ']':
			depth--
		}
	}
	return nil
}

// jsonPath drops the names of embedded Go structs from a path that encoding/json reports.
func jsonPath(field string) string {
	var kept []string
	for part := range strings.SplitSeq(field, ".") {
		if part != "" && (part[0] < 'A' || part[0] > 'Z') {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, ".")
}

func describeType(t reflect.Type) string {
	switch t {
	case reflect.TypeFor[time.Time]():
		return "an ISO 8601 time"
	case reflect.TypeFor[models.ID]():
		return "a snowflake id"
	case reflect.TypeFor[models.Permissions](), reflect.TypeFor[models.NativePermissions]():
		return "a decimal bitfield"
	}
	switch t.Kind() {
	case reflect.Pointer:
		return describeType(t.Elem())
	case reflect.String:
		return "a string"
	case reflect.Bool:
		return "true or false"
	case reflect.Slice, reflect.Array:
		return "a list"
	case reflect.Struct, reflect.Map:
		return "an object"
	case reflect.Float32, reflect.Float64:
		return "a number"
	default:
		return "a whole number"
	}
}

// decodeForm fills a struct from a query string or form by its json tags, so that one type serves every encoding.
func decodeForm(form url.Values, into any) error {
	target := reflect.ValueOf(into).Elem()
	if len(form) == 0 {
		return nil
	} else if target.Kind() != reflect.Struct {
		return fault.ErrMalformedJSON
	}
	for i := range target.NumField() {
		field, value := target.Type().Field(i), target.Field(i)
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous && name == "" && value.Kind() == reflect.Struct && field.IsExported() {
			if err := decodeForm(form, value.Addr().Interface()); err != nil {
				return err
			}
		} else if texts := form[name]; name != "" && name != "-" && len(texts) > 0 && texts[0] != "" {
			if !isText(strings.Join(texts, "")) {
				return errNUL
			}
			if !setFromText(value, texts) {
				return fault.BadField(name, "Must be %s.", describeType(field.Type))
			}
		}
	}
	return nil
}

// setFromText tries the text as each JSON value that it could stand for. A list repeats its key.
func setFromText(value reflect.Value, texts []string) bool {
	if value.Kind() == reflect.Slice && !strings.HasPrefix(texts[0], "[") {
		value.Set(reflect.MakeSlice(value.Type(), len(texts), len(texts)))
		for i := range texts {
			if !setFromText(value.Index(i), texts[i:i+1]) {
				return false
			}
		}
		return true
	}
	quoted, _ := json.Marshal(texts[0])
	readings := [][]byte{quoted, []byte(texts[0])}
	if truth, err := strconv.ParseBool(texts[0]); err == nil {
		readings = append(readings, strconv.AppendBool(nil, truth))
	}
	for _, reading := range readings {
		if screen(reading, false) == nil && json.Unmarshal(reading, value.Addr().Interface()) == nil {
			return true
		}
	}
	return false
}

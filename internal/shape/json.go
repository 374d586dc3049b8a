package shape

import (
	"bytes"
	"encoding/json"
	"strings"
	"unicode/utf8"
)

// An Appender writes its own JSON. Unlike a json.Marshaler's, it is neither copied nor checked again.
type Appender interface {
	AppendJSON(out []byte) ([]byte, error)
}

// AppendJSON appends a value's compact JSON, leaving HTML's special characters as they are.
func AppendJSON(out []byte, value any) ([]byte, error) {
	if own, ok := value.(Appender); ok {
		return own.AppendJSON(out)
	}
	buffer := bytes.NewBuffer(out)
	encoder := json.NewEncoder(buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return out, err
	}
	return buffer.Bytes()[:buffer.Len()-1], nil
}

// AppendString is AppendJSON for a string, and quick for one that needs no escapes.
func AppendString(out []byte, text string) []byte {
	if strings.ContainsFunc(text, isEscaped) {
		out, _ = AppendJSON(out, text) // A string always encodes.
		return out
	}
	return append(append(append(out, '"'), text...), '"')
}

func isEscaped(r rune) bool {
	return r < ' ' || r == '"' || r == '\\' || r == '\u2028' || r == '\u2029' || r == utf8.RuneError
}

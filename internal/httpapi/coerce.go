package httpapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"regexp"
	"strings"
)

// maxCoercions bounds how many different fields of one body are respelled, each of which costs a pass.
const maxCoercions = 8

// unmarshalCoercing is json.Unmarshal that takes 10.0 and "10" for a whole number, and a number for text, as Discord
// does. Python bots send all three. A body that needs none of it costs nothing more.
func unmarshalCoercing(data []byte, into any) error {
	err := json.Unmarshal(data, into)
	var tree any
	for range maxCoercions {
		wrong, ok := errors.AsType[*json.UnmarshalTypeError](err)
		if !ok || wrong.Field == "" {
			break
		}
		if tree == nil {
			decoder := json.NewDecoder(bytes.NewReader(data))
			decoder.UseNumber()
			if decoder.Decode(&tree) != nil {
				break
			}
		}
		coerce(tree, strings.Split(jsonPath(wrong.Field), "."), wrong.Type.Kind())
		respelled, failed := json.Marshal(tree)
		if failed != nil || bytes.Equal(respelled, data) {
			break
		}
		data = respelled
		err = json.Unmarshal(data, into)
	}
	return err
}

// coerce respells the values at path, which has no indexes and so covers every item of a list.
func coerce(value any, path []string, want reflect.Kind) any {
	switch value := value.(type) {
	case []any:
		for i, item := range value {
			value[i] = coerce(item, path, want)
		}
	case map[string]any:
		if len(path) > 0 && value[path[0]] != nil {
			value[path[0]] = coerce(value[path[0]], path[1:], want)
		}
	case json.Number:
		if len(path) == 0 && want == reflect.String {
			return value.String()
		} else if len(path) == 0 {
			return wholeNumber(value.String(), value, want)
		}
	case string:
		if len(path) == 0 {
			return wholeNumber(value, value, want)
		}
	}
	return value
}

var wholePattern = regexp.MustCompile(`^(-?(?:0|[1-9][0-9]*))(?:\.0*)?$`)

func wholeNumber(text string, otherwise any, want reflect.Kind) any {
	if match := wholePattern.FindStringSubmatch(text); match != nil && want >= reflect.Int && want <= reflect.Uint64 {
		return json.Number(match[1])
	}
	return otherwise
}

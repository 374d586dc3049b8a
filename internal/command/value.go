package command

import (
	"bytes"
	"encoding/json"
	"math"
	"strconv"
	"strings"

	"github.com/guildhall-chat/guildhall/models"
)

// maxSafeInteger is the largest whole number that every library reads exactly.
const maxSafeInteger = 1<<53 - 1

// mustBe says what a value of each type looks like, where that can go wrong.
var mustBe = map[models.OptionType]string{
	models.StringOption:  "Must be a string.",
	models.IntegerOption: "Must be a whole number of at most 53 bits.",
	models.NumberOption:  "Must be a number between -2^53 and 2^53.",
	models.BooleanOption: "Must be true or false.",
}

// Scalar returns a JSON string, number or boolean as text, and false for anything else.
func Scalar(raw json.RawMessage) (text string, ok bool) {
	switch {
	case len(raw) == 0 || bytes.ContainsAny(raw[:1], "n[{"):
		return "", false
	case raw[0] == '"':
		err := json.Unmarshal(raw, &text)
		return text, err == nil
	}
	return string(raw), true
}

// Quote returns text as a JSON string.
func Quote(text string) json.RawMessage {
	quoted, _ := json.Marshal(text) // A string always encodes.
	return quoted
}

// value is what was given for an option.
type value struct {
	text   string
	number float64
	// encoded is the one way to write the value, with the JSON type that its option asks for.
	encoded json.RawMessage
}

// readValue takes a value in any JSON type that can stand for it, such as "5" for 5.
func readValue(raw json.RawMessage, kind models.OptionType) (v value, ok bool) {
	if v.text, ok = Scalar(raw); !ok {
		return v, false
	}
	switch kind {
	case models.IntegerOption, models.NumberOption:
		var err error
		v.number, err = strconv.ParseFloat(strings.TrimSpace(v.text), 64)
		if ok = err == nil && inRange(v.number, kind); ok {
			v.encoded, _ = json.Marshal(v.number) // A finite number always encodes.
		}
	case models.BooleanOption:
		truth, err := strconv.ParseBool(v.text)
		v.encoded, ok = strconv.AppendBool(nil, truth), err == nil
	default:
		v.encoded = Quote(v.text)
	}
	return v, ok
}

func inRange(number float64, kind models.OptionType) bool {
	if kind == models.IntegerOption {
		return math.Abs(number) <= maxSafeInteger && number == math.Trunc(number)
	}
	return math.Abs(number) <= maxSafeInteger+1
}

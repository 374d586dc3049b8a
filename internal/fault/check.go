package fault

import (
	"fmt"
	"unicode/utf8"
)

// maxFields bounds the reply to an input that is wrong everywhere.
const maxFields = 50

// Field is one thing wrong with the input.
type Field struct {
	// Path is dotted and in snake case, such as "embeds.0.title". Each dialect respells it.
	Path    string
	Rule    Rule
	Message string
}

// Rule names the check that failed, in the words of Discord's error trees.
type Rule string

// The common rules.
const (
	Required  Rule = "BASE_TYPE_REQUIRED"
	BadLength Rule = "BASE_TYPE_BAD_LENGTH"
	TooLong   Rule = "BASE_TYPE_MAX_LENGTH"
	BadChoice Rule = "BASE_TYPE_CHOICES"
	BadValue  Rule = "BASE_TYPE_INVALID"
	TooSmall  Rule = "NUMBER_TYPE_MIN"
	TooBig    Rule = "NUMBER_TYPE_MAX"
)

// Check collects what is wrong with an input. The zero value is ready.
type Check struct{ fields []Field }

// BadField returns the error for one wrong field.
func BadField(path, format string, args ...any) error {
	var check Check
	check.Add(path, BadValue, format, args...)
	return check.Err()
}

// Add records a problem.
func (c *Check) Add(path string, rule Rule, format string, args ...any) {
	if len(c.fields) < maxFields {
		c.fields = append(c.fields, Field{Path: path, Rule: rule, Message: fmt.Sprintf(format, args...)})
	}
}

// That records message unless ok.
func (c *Check) That(ok bool, path, message string) {
	if !ok {
		c.Add(path, BadValue, "%s", message)
	}
}

// Length checks a text's length in characters.
func (c *Check) Length(path, text string, least, most int) {
	c.Count(path, utf8.RuneCountInString(text), least, most)
}

// Count checks the length of a list.
func (c *Check) Count(path string, n, least, most int) {
	switch {
	case n >= least && n <= most:
	case n == 0:
		c.Add(path, Required, "This field is required")
	case least <= 1 && n > most:
		c.Add(path, TooLong, "Must be %d or fewer in length.", most)
	default:
		c.Add(path, BadLength, "Must be between %d and %d in length.", least, most)
	}
}

// Range checks a number.
func (c *Check) Range(path string, n, least, most int) {
	if n < least {
		c.Add(path, TooSmall, "Must be %d or more.", least)
	} else if n > most {
		c.Add(path, TooBig, "Must be %d or less.", most)
	}
}

// Err returns nil, or ErrInvalid with every problem found.
func (c *Check) Err() error {
	if len(c.fields) == 0 {
		return nil
	}
	err := ErrInvalid.Saying("%s: %s", c.fields[0].Path, c.fields[0].Message)
	err.Fields = c.fields
	return err
}

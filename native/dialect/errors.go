package dialect

import (
	"cmp"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Error is the body of a refusal.
type Error struct {
	Error string `json:"error"`
	// Message is given where the code alone does not say what to change, and to a caller who sends the header
	// X-Explain-Errors.
	Message  string      `json:"message,omitempty"`
	Details  []Detail    `json:"details,omitempty"`
	GuildIDs []models.ID `json:"guildIds,omitempty"`
}

// Detail is one thing wrong with the input.
type Detail struct {
	Path    []string `json:"path"`
	Message string   `json:"message"`
}

// codes has the errors that this dialect does not tell apart from a more general one.
var codes = map[string]string{
	"guild_not_found":    "not_found",
	"role_not_found":     "not_found",
	"emote_not_found":    "not_found",
	"webhook_not_found":  "interaction_not_found",
	"missing_access":     "missing_permission",
	"not_author":         "missing_permission",
	"empty_message":      "invalid_request",
	"slow_mode":          "rate_limited",
	"attachment_too_big": "too_large",
}

func fail(c *httpapi.Call, problem *fault.Error) {
	body := Error{Error: cmp.Or(codes[problem.Code], problem.Code), Details: Details(problem), GuildIDs: problem.GuildIDs}
	if body.Error == fault.ErrInvalid.Code || problem.Is(fault.ErrMalformedJSON) ||
		c.Request.Header.Get("X-Explain-Errors") != "" {
		body.Message = Message(problem)
	}
	_ = c.JSON(int(problem.Kind), body) // This body always encodes.
}

// Details returns an error's fields, with paths in the native spelling.
func Details(problem *fault.Error) []Detail {
	return shape.List(problem.Fields, func(field fault.Field) Detail {
		return Detail{Path: strings.Split(camelCase(field.Path), "."), Message: field.Message}
	})
}

// Message returns an error's message, with any path in the native spelling.
func Message(problem *fault.Error) string {
	if len(problem.Fields) == 0 {
		return problem.Message
	}
	return camelCase(problem.Fields[0].Path) + ": " + problem.Fields[0].Message
}

func camelCase(path string) string {
	words := strings.Split(path, "_")
	for i, word := range words {
		if i > 0 && word != "" {
			words[i] = strings.ToUpper(word[:1]) + word[1:]
		}
	}
	return strings.Join(words, "")
}

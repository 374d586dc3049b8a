package operations

import (
	"maps"
	"net/http"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/native/dialect"
)

type document struct {
	OpenAPI    string                          `json:"openapi"`
	Info       info                            `json:"info"`
	Paths      map[string]map[string]operation `json:"paths"`
	Components components                      `json:"components"`
}

type info struct {
	Title       string `json:"title"`
	Version     string `json:"version"`
	Description string `json:"description"`
}

type components struct {
	Schemas         map[string]*schema        `json:"schemas"`
	SecuritySchemes map[string]securityScheme `json:"securitySchemes"`
}

type securityScheme struct {
	Type   string `json:"type"`
	Scheme string `json:"scheme,omitempty"`
	In     string `json:"in,omitempty"`
	Name   string `json:"name,omitempty"`
}

type operation struct {
	ID         string                `json:"operationId"`
	Summary    string                `json:"summary"`
	Tags       []string              `json:"tags"`
	Parameters []parameter           `json:"parameters,omitempty"`
	Body       *content              `json:"requestBody,omitempty"`
	Responses  map[string]content    `json:"responses"`
	Security   []map[string][]string `json:"security"`
}

type parameter struct {
	Name     string  `json:"name"`
	In       string  `json:"in"`
	Required bool    `json:"required"`
	Schema   *schema `json:"schema"`
}

type content struct {
	Description string               `json:"description,omitempty"`
	Content     map[string]mediaType `json:"content,omitempty"`
}

type mediaType struct {
	Schema *schema `json:"schema"`
}

// describe builds the OpenAPI document from the router's own table.
func describe(operations []*httpapi.Operation) document {
	s := &schemas{named: map[string]*schema{}, names: map[reflect.Type]string{}}
	doc := document{
		OpenAPI: "3.1.0",
		Info: info{
			Title: "Guildhall", Version: "1",
			Description: "The chat, social and messaging APIs. Chat routes are also served under /api.",
		},
		Paths: map[string]map[string]operation{},
		Components: components{Schemas: s.named, SecuritySchemes: map[string]securityScheme{
			"token":   {Type: "http", Scheme: "bearer"},
			"session": {Type: "apiKey", In: "cookie", Name: dialect.SessionCookie},
			"apiKey":  {Type: "apiKey", In: "header", Name: "X-API-Key"},
		}},
	}
	for _, op := range operations {
		if op.Dialect.Error == nil {
			continue
		}
		template, described := s.operation(op)
		if doc.Paths[template] == nil {
			doc.Paths[template] = map[string]operation{}
		}
		doc.Paths[template][strings.ToLower(op.Method)] = described
	}
	return doc
}

var notInName = regexp.MustCompile(`[^a-z0-9]+`)

func (s *schemas) operation(op *httpapi.Operation) (template string, out operation) {
	out = operation{
		ID:      notInName.ReplaceAllString(strings.ToLower(op.Method+strings.ReplaceAll(op.Path, ":", "by_")), "_"),
		Summary: op.Summary, Tags: []string{op.Dialect.Name},
		Responses: map[string]content{"default": s.json("A refusal.", op.Dialect.Error)},
		Security:  []map[string][]string{{"token": {}}, {"session": {}}},
	}
	if op.Dialect.Name == "messaging" {
		out.Security[1] = map[string][]string{"apiKey": {}}
	}
	if op.Public {
		out.Security = append(out.Security, map[string][]string{})
	}
	segments := strings.Split(op.Path, "/")
	for i, segment := range segments {
		if name := strings.TrimLeft(segment, ":*"); name != segment {
			segments[i] = "{" + name + "}"
			out.Parameters = append(out.Parameters, parameter{name, "path", true, s.of(reflect.TypeFor[string]())})
		}
	}
	switch {
	case op.RawTypes != nil:
		out.Body = &content{Content: map[string]mediaType{}}
		for _, name := range op.RawTypes {
			out.Body.Content[name] = mediaType{&schema{}}
		}
	case isNone(op.Input):
	case op.Method == http.MethodGet || op.Method == http.MethodDelete:
		query := s.object(op.Input)
		for _, name := range slices.Sorted(maps.Keys(query.Properties)) {
			required := slices.Contains(query.Required, name)
			out.Parameters = append(out.Parameters, parameter{name, "query", required, query.Properties[name]})
		}
	default:
		out.Body = new(s.json("", op.Input))
		if op.TakesUploads() {
			out.Body.Content["multipart/form-data"] = mediaType{&schema{
				Type: []string{"object"}, Description: "Every part that has a file name is a file.",
				Properties: map[string]*schema{"payload_json": s.of(op.Input)},
			}}
		}
	}
	for _, status := range op.Statuses {
		out.Responses[strconv.Itoa(status)] = s.json(http.StatusText(status), op.Reply)
	}
	return strings.Join(segments, "/"), out
}

func (s *schemas) json(description string, t reflect.Type) content {
	if isNone(t) {
		return content{Description: description}
	} else if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return content{description, map[string]mediaType{"application/json": {s.of(t)}}}
}

func isNone(t reflect.Type) bool { return t == nil || t == reflect.TypeFor[httpapi.None]() }

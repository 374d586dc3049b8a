package contract

import (
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

var placeholder = regexp.MustCompile(`\{(\w+)\}`)

// operationsOf maps the routes of an OpenAPI document, such as "GET /guilds/{guild}", to their descriptions.
func operationsOf(t *testing.T, document testkit.JSON) map[string]testkit.JSON {
	operations := map[string]testkit.JSON{}
	for path, item := range document.At("paths").Value.(map[string]any) {
		for method, described := range item.(map[string]any) {
			if method != "parameters" {
				operation := testkit.ParseJSON(t, nil)
				operation.Value = described
				operations[strings.ToUpper(method)+" "+path] = operation
			}
		}
	}
	return operations
}

// walk visits every named value in a document.
func walk(value any, visit func(name string, value any)) {
	switch value := value.(type) {
	case map[string]any:
		for name, inner := range value {
			visit(name, inner)
			walk(inner, visit)
		}
	case []any:
		for _, inner := range value {
			walk(inner, visit)
		}
	}
}

func TestOpenAPIDocumentIsSound(t *testing.T) {
	t.Parallel()
	anyone := testkit.Start(t).Anonymous()
	document := anyone.Get("/openapi.json").Like(`{"openapi":"3.1.0","info":{"title":"Guildhall"}}`)
	document.At("info.version")

	metaSchema, err := jsonschema.NewCompiler().Compile("https://json-schema.org/draft/2020-12/schema") // Built in.
	testkit.Must(t, err)
	for _, name := range fieldsOf(document.At("components.schemas")) {
		if !regexp.MustCompile(`^[\w.-]+$`).MatchString(name) {
			t.Errorf("%q cannot name a component", name)
		}
		testkit.Must(t, metaSchema.Validate(document.At("components.schemas."+name).Value))
	}
	walk(document.Value, func(name string, value any) {
		if target, _ := value.(string); name == "$ref" {
			document.At(strings.ReplaceAll(strings.TrimPrefix(target, "#/"), "/", "."))
		} else if name == "schema" {
			testkit.Must(t, metaSchema.Validate(value))
		}
	})

	// OpenAPI forbids paths that differ only in the names of their parameters.
	spellings := map[string]string{}
	for _, path := range fieldsOf(document.At("paths")) {
		if other := spellings[outline(path)]; other != "" {
			t.Errorf("%s and %s are the same path", path, other)
		}
		spellings[outline(path)] = path
	}

	named := map[string]string{}
	for route, operation := range operationsOf(t, document) {
		if other := named[operation.Str("operationId")]; other != "" {
			t.Errorf("%s and %s have the same operationId", route, other)
		}
		named[operation.Str("operationId")] = route
		checkOperation(t, document, route, operation)
		checkRouted(t, anyone, route, operation)
	}
}

func checkOperation(t *testing.T, document testkit.JSON, route string, operation testkit.JSON) {
	if operation.Str("summary") == "" {
		t.Errorf("%s has no summary", route)
	}
	responses := fieldsOf(operation.At("responses"))
	if len(responses) < 2 || !slices.Contains(responses, "default") {
		t.Errorf("%s describes only the replies %v", route, responses)
	}
	for _, status := range responses {
		operation.At("responses." + status + ".description")
	}
	for _, requirement := range operation.List("security") {
		for _, scheme := range fieldsOf(requirement) {
			document.At("components.securitySchemes." + scheme)
		}
	}
	var declared []string
	if operation.Has("parameters") {
		for _, parameter := range operation.List("parameters") {
			if parameter.Matches(`{"in":"path","required":true}`) {
				declared = append(declared, "{"+parameter.Str("name")+"}")
			}
		}
	}
	testkit.Equal(t, declared, placeholder.FindAllString(route, -1))
}

// checkRouted calls a route with no credential. Only a route that exists asks for one.
func checkRouted(t *testing.T, anyone *testkit.Client, route string, operation testkit.JSON) {
	reply := anyone.Do(placeholder.ReplaceAllString(route, "1"), nil, "X-Explain-Errors", "yes")
	public := slices.ContainsFunc(operation.List("security"), func(r testkit.JSON) bool { return len(fieldsOf(r)) == 0 })
	unrouted := reply.Status == http.StatusMethodNotAllowed || strings.Contains(string(reply.Body), "no such route")
	if unrouted || !public && reply.Status != http.StatusUnauthorized {
		t.Errorf("%s: got %d %s", route, reply.Status, reply.Body)
	}
}

// outline drops the names of a route's parameters.
func outline(route string) string { return placeholder.ReplaceAllString(route, "{}") }

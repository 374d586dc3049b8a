package testkit

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

// description is an OpenAPI document against which replies are checked.
type description struct {
	// paths maps a template, and then a method, to an operation.
	paths    map[string]any
	compiler *jsonschema.Compiler

	mu      sync.Mutex
	schemas map[string]*jsonschema.Schema
}

func parseDescription(data []byte) (*description, error) {
	document, err := decode(data)
	if err != nil {
		return nil, err
	}
	d := &description{compiler: jsonschema.NewCompiler(), schemas: map[string]*jsonschema.Schema{}}
	// Discord's docs and replies have the reference type 1, a forward, which its file leaves out.
	referenceType, _ := JSON{Value: document}.find("components.schemas.MessageReferenceType")
	if schema, ok := referenceType.(map[string]any); ok {
		schema["oneOf"] = []any{map[string]any{"enum": []any{json.Number("0"), json.Number("1")}}}
	}
	paths, _ := JSON{Value: document}.find("paths")
	d.paths, _ = paths.(map[string]any)
	return d, d.compiler.AddResource("api.json", document)
}

// DiscordSpec returns Discord's OpenAPI file from GUILDHALL_TEST_DISCORD_SPEC or ../shared/spec, or nil if there is
// none. It is not ours to ship.
var DiscordSpec = sync.OnceValue(func() []byte {
	beside := filepath.Join(suite.root, "..", "shared", "spec", "discord-openapi.json")
	data, err := os.ReadFile(cmp.Or(os.Getenv("GUILDHALL_TEST_DISCORD_SPEC"), beside))
	if err != nil {
		fmt.Fprintln(os.Stderr, "testkit: skipping the check of replies against Discord's OpenAPI file:", err)
	}
	return data
})

var discordDescription = sync.OnceValues(func() (*description, error) {
	if DiscordSpec() == nil {
		return nil, nil
	}
	return parseDescription(DiscordSpec())
})

var native struct {
	sync.Mutex
	*description
}

func nativeDescription(s *Server) (*description, error) {
	native.Lock()
	defer native.Unlock()
	if native.description != nil {
		return native.description, nil
	}
	response, err := httpClient.Get(s.URL + "/openapi.json")
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	if err == nil {
		native.description, err = parseDescription(data)
	}
	return native.description, err
}

var discordMount = regexp.MustCompile(`^(/api/v(9|10)|/discord(/v\d+)?)/|^/api/(webhooks/)`)

// conforms checks a reply against its door's description. Routes that the description lacks pass.
func conforms(s *Server, request *http.Request, reply *Reply) error {
	path, load := request.URL.Path, func() (*description, error) { return nativeDescription(s) }
	if discordMount.MatchString(path) {
		path, load = discordMount.ReplaceAllString(path, "/$4"), discordDescription
		if reply.Status < http.StatusMultipleChoices && request.Header.Get(Incidental) == "" {
			if err := notePerformed(request.Method, path); err != nil {
				return err
			}
		}
	}
	d, err := load()
	if d == nil || request.Method == http.MethodHead || reply.Status >= http.StatusInternalServerError {
		return err
	}
	template := MatchTemplate(maps.Keys(d.paths), path)
	methods, _ := d.paths[template].(map[string]any)
	method := strings.ToLower(request.Method)
	if methods[method] == nil {
		return nil
	}
	operation := JSON{Value: methods[method]}
	pointer := "/paths/" + url.PathEscape(strings.ReplaceAll(template, "/", "~1")) + "/" + method + "/responses/"
	status := strconv.Itoa(reply.Status)
	switch {
	case reply.Status >= http.StatusBadRequest && operation.Has("responses.default"):
		status = "default"
	case reply.Status >= http.StatusBadRequest:
		// Not ErrorResponse: it wants numbers for the codes in an error tree, where Discord's docs and replies have text.
		return d.validate("/components/schemas/Error", reply)
	case reply.Status >= http.StatusMultipleChoices || reply.Status == http.StatusPartialContent:
		return nil
	case !operation.Has("responses." + status):
		return errors.New("that status is not described")
	case !operation.Has("responses." + status + ".content.application/json"):
		return nil
	}
	return d.validate(pointer+status+"/content/application~1json/schema", reply)
}

func (d *description) validate(pointer string, reply *Reply) (err error) {
	d.mu.Lock()
	if d.schemas[pointer] == nil {
		d.schemas[pointer], err = d.compiler.Compile("api.json#" + pointer)
	}
	schema := d.schemas[pointer]
	d.mu.Unlock()
	if err != nil {
		return err
	}
	return schema.Validate(reply.Value)
}

// MatchTemplate returns the template, such as "/guilds/{id}", that fits path most exactly, or "".
func MatchTemplate(templates iter.Seq[string], path string) (best string) {
	segments := strings.Split(path, "/")
	for template := range templates {
		fits := slices.EqualFunc(strings.Split(template, "/"), segments, func(part, segment string) bool {
			return part == segment || strings.HasPrefix(part, "{")
		})
		// A brace sorts after every literal, so the lesser template is the one with the earlier literal.
		if fits && (best == "" || template < best) {
			best = template
		}
	}
	return best
}

// Incidental is a header for a call whose effect the test does not check. It does not make its operation count as tested.
const Incidental = "X-Test-Incidental"

// notePerformed lists a successful Discord call in the file that GUILDHALL_TEST_PERFORMED names, for the table of
// operations in the docs.
func notePerformed(method, path string) error {
	name := os.Getenv("GUILDHALL_TEST_PERFORMED")
	if name == "" {
		return nil
	}
	file, err := os.OpenFile(name, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = fmt.Fprintln(file, method, path)
	return err
}

// Package architecture checks that imports point one way: cmd → native, compat, jobs → internal → models.
package architecture

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const (
	module = "github.com/guildhall-chat/guildhall/"
	root   = "../.."
)

// mayImport lists, for each top folder, the others that it may import.
var mayImport = map[string][]string{
	"cmd":      {"native", "compat", "jobs", "internal", "models", "configs", "bridge"},
	"tests":    {"native", "compat", "jobs", "internal", "models", "configs", "bridge"},
	"native":   {"internal", "models", "configs"},
	"compat":   {"internal", "models", "configs"},
	"jobs":     {"internal", "models", "configs"},
	"internal": {"models", "configs"},
	"models":   {},
	"configs":  {},
	"bridge":   {},
}

var (
	doors       = []string{"native", "compat", "jobs"}
	sqlPackages = []string{"database/sql", "github.com/uptrace/bun"}
)

// objection says why a file in folder may not import a package, or returns "".
func objection(folder, imported string) string {
	from, _, _ := strings.Cut(folder, "/")
	if inside, ours := strings.CutPrefix(imported, module); ours {
		to, _, _ := strings.Cut(inside, "/")
		if to != from && !slices.Contains(mayImport[from], to) {
			return from + " may not depend on " + to
		}
	}
	isSQL := slices.ContainsFunc(sqlPackages, func(p string) bool { return strings.HasPrefix(imported+"/", p+"/") })
	if isSQL && slices.Contains(doors, from) {
		return "a door holds no SQL: call a service in internal"
	}
	return ""
}

// Files are parsed rather than built, so that those for other systems are checked too.
func TestImportsPointOneWay(t *testing.T) {
	checked := 0
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && slices.Contains([]string{".git", "testdata", "node_modules", "bin", "dist"}, entry.Name()) {
			return fs.SkipDir
		}
		if path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, name), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		checked++
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if why := objection(path.Dir(name), imported); why != "" {
				t.Errorf("%s imports %s, but %s", name, imported, why)
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d files: %v", checked, err)
	}
}

func TestRulesTellRightFromWrong(t *testing.T) {
	for _, c := range []struct {
		folder, imported string
		allowed          bool
	}{
		{"cmd/guildhall", module + "native/chat", true},
		{"compat/rest", module + "compat/wire", true},
		{"compat/rest", module + "native/chat", false},
		{"native/chat", module + "jobs", false},
		{"native/chat", "database/sql", false},
		{"jobs", "github.com/uptrace/bun/driver/pgdriver", false},
		{"internal/guild", "github.com/uptrace/bun", true},
		{"internal/guild", module + "configs", true},
		{"internal/guild", module + "compat/wire", false},
		{"internal/testkit", module + "cmd/guildhall", false},
		{"models", module + "configs", false},
		{"configs", module + "models", false},
		{"bridge/bottest", module + "bridge", true},
		{"bridge", module + "configs", false},
		{"unlisted", module + "models", false},
	} {
		if why := objection(c.folder, c.imported); (why == "") != c.allowed {
			t.Errorf("%s importing %s: objection %q, want allowed=%v", c.folder, c.imported, why, c.allowed)
		}
	}
}

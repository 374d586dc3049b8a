// Package testkit runs the real binary for tests, each with its own database and Redis, and talks to it from outside.
//
// Every reply is checked against the server's /openapi.json or, at the Discord door, against Discord's OpenAPI file
// where a copy is at hand. A data race, a panic or a logged error in a server fails the test that started it.
package testkit

import (
	"context"
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"log/slog"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/localstack"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/models"
)

// suite is what the tests of one package share.
var suite struct {
	root     string
	binary   string
	scratch  string
	adminURL string
	admin    *bun.DB
	template string
}

// Main builds the binary and starts a Postgres for a package's tests. Call it from TestMain.
// GUILDHALL_TEST_DATABASE_URL names a running Postgres to use instead, which saves a second or two.
func Main(m *testing.M) {
	stop, err := setUp(context.Background())
	code := 1
	if err != nil {
		fmt.Fprintln(os.Stderr, "testkit:", err)
	} else {
		code = m.Run()
	}
	stop()
	os.Exit(code)
}

// Binary returns the path of the guildhall binary under test.
func Binary() string { return suite.binary }

// Root returns the module's folder.
func Root() string { return suite.root }

func setUp(ctx context.Context) (stop func(), err error) {
	var postgres *localstack.Process
	stop = func() {
		if postgres != nil {
			_ = postgres.Stop()
		}
		_ = os.RemoveAll(suite.scratch)
	}
	// The tests mostly wait for other processes, so more of them than there are cores can run at once.
	flag.Parse()
	if parallel := flag.Lookup("test.parallel"); parallel.Value.String() == parallel.DefValue {
		_ = parallel.Value.Set(strconv.Itoa(runtime.GOMAXPROCS(0) + 1))
	}
	if suite.scratch, err = os.MkdirTemp("", "guildhall-test-"); err != nil {
		return stop, err
	}
	if err := buildBinary(ctx); err != nil {
		return stop, err
	}
	if suite.adminURL = os.Getenv("GUILDHALL_TEST_DATABASE_URL"); suite.adminURL == "" {
		if postgres, err = localstack.StartDisposablePostgres(ctx, filepath.Join(suite.scratch, "postgres")); err != nil {
			return stop, err
		}
		suite.adminURL = postgres.URL
	}
	if suite.admin, err = database.OpenPatient(ctx, suite.adminURL); err != nil {
		return stop, err
	}
	return stop, prepareTemplate(ctx)
}

// buildBinary builds to a fixed place, where Go skips the link if another package's tests have just done it.
func buildBinary(ctx context.Context) error {
	module, err := exec.CommandContext(ctx, "go", "env", "GOMOD").Output()
	if err != nil {
		return err
	}
	suite.root = filepath.Dir(strings.TrimSpace(string(module)))
	args, flavour := []string{"build", "-ldflags=-w"}, "plain"
	if raceEnabled {
		args, flavour = append(args, "-race"), "race"
	}
	suite.binary = filepath.Join(suite.root, "bin", "test", flavour, "guildhall")
	return exclusively(suite.binary+".lock", func() error {
		build := exec.CommandContext(ctx, "go", append(args, "-o", suite.binary, "./cmd/guildhall")...)
		build.Dir, build.Stderr = suite.root, os.Stderr
		return build.Run()
	})
}

// prepareTemplate migrates one database, named after the migrations, for every test to copy.
func prepareTemplate(ctx context.Context) error {
	sum := sha256.New()
	names, _ := fs.Glob(models.Migrations, "migrations/*")
	for _, name := range names {
		script, _ := models.Migrations.ReadFile(name)
		sum.Write(append(script, name...))
	}
	suite.template = fmt.Sprintf("template_%x", sum.Sum(nil)[:8])
	return exclusively(filepath.Join(suite.root, "bin", "test", "template.lock"), func() error {
		exists, err := suite.admin.NewSelect().Table("pg_database").Where("datname = ?", suite.template).Exists(ctx)
		if err != nil || exists {
			return err
		}
		draft := newDatabaseName()
		if _, err := suite.admin.ExecContext(ctx, "CREATE DATABASE ?", bun.Ident(draft)); err != nil {
			return err
		}
		if err := database.Migrate(ctx, databaseURL(draft), slog.New(slog.DiscardHandler)); err != nil {
			return err
		}
		_, err = suite.admin.ExecContext(ctx, "ALTER DATABASE ? RENAME TO ?", bun.Ident(draft), bun.Ident(suite.template))
		if err != nil && strings.Contains(err.Error(), "already exists") {
			return nil
		}
		return err
	})
}

func newDatabaseName() string { return "test_" + strings.ToLower(seal.Random(12)) }

func databaseURL(name string) string {
	u, _ := url.Parse(suite.adminURL)
	u.Path = "/" + name
	return u.String()
}

// NewDatabase returns the URL of a migrated, empty database that lasts as long as the test.
func NewDatabase(t testing.TB) string { return newDatabase(t, suite.template) }

// NewBareDatabase is NewDatabase without the schema.
func NewBareDatabase(t testing.TB) string { return newDatabase(t, "template0") }

func newDatabase(t testing.TB, template string) string {
	t.Helper()
	name := newDatabaseName()
	_, err := suite.admin.Exec("CREATE DATABASE ? TEMPLATE ?", bun.Ident(name), bun.Ident(template))
	Must(t, err)
	t.Cleanup(func() { _, _ = suite.admin.Exec("DROP DATABASE ? (FORCE)", bun.Ident(name)) })
	return databaseURL(name)
}

// Patience is how long a test waits for something that should happen.
const Patience = 30 * time.Second

// Must fails the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Eventually polls until done, for effects that no event announces.
func Eventually(t testing.TB, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(Patience); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

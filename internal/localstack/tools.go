package localstack

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// postgresHomes are where packages put Postgres's programs, off the PATH.
var postgresHomes = []string{
	"/usr/lib/postgresql/*/bin",
	"/usr/pgsql-*/bin",
	"/opt/homebrew/opt/postgresql*/bin",
	"/usr/local/opt/postgresql*/bin",
	"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
	"/Applications/Postgres.app/Contents/Versions/*/bin",
}

var number = regexp.MustCompile(`\d+`)

const installPostgres = "install it (`apt install postgresql` or `brew install postgresql@17`)"

// PostgresTool returns the path of one of Postgres's programs, such as initdb, pg_dump or pgbench:
// the one on the PATH, or else the newest that a Debian, Red Hat or Homebrew package installed.
func PostgresTool(name string) (string, error) {
	found := postgresTools(name)
	if len(found) == 0 {
		return "", fmt.Errorf("%s is missing, which comes with Postgres; %s", name, installPostgres)
	}
	return found[0], nil
}

// postgresTools lists every copy of a program, in order of preference.
func postgresTools(name string) []string {
	var found []string
	for _, home := range postgresHomes {
		matches, _ := filepath.Glob(filepath.Join(home, name))
		found = append(found, matches...)
	}
	slices.SortStableFunc(found, func(a, b string) int { return cmp.Compare(firstNumber(b), firstNumber(a)) })
	if path, err := exec.LookPath(name); err == nil {
		found = slices.Insert(found, 0, path)
	}
	return found
}

// findPostgres returns the folder of the programs that can open a cluster, which only its own major version can.
func findPostgres(ctx context.Context, cluster string) (string, error) {
	content, _ := os.ReadFile(filepath.Join(cluster, "PG_VERSION"))
	wanted, installed := firstNumber(string(content)), 0
	for _, path := range postgresTools("postgres") {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target // initdb lies beside the real file
		}
		if wanted == 0 {
			return filepath.Dir(path), nil
		}
		banner, err := exec.CommandContext(ctx, path, "--version").Output()
		if err != nil {
			return "", fmt.Errorf("cannot run %s (%w); install Postgres again", path, cmp.Or(ctx.Err(), err))
		}
		if installed = firstNumber(string(banner)); installed == wanted {
			return filepath.Dir(path), nil
		}
	}
	if installed == 0 {
		return "", errors.New("Postgres is not installed; " + installPostgres + ", or set GUILDHALL_DATABASE_URL")
	}
	return "", fmt.Errorf("%s was made by Postgres %d, but Postgres %d is installed; "+
		"install version %[2]d beside it, or convert the folder with pg_upgrade", cluster, wanted, installed)
}

func findRedis() (string, error) {
	for _, name := range []string{"redis-server", "valkey-server"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("Redis is not installed; " +
		"install it (`apt install redis-server` or `brew install redis`), or set GUILDHALL_REDIS_URL")
}

// unicodeLocale picks a locale in which Postgres knows the letters beyond ASCII, if the system has one.
func unicodeLocale(ctx context.Context) string {
	listing, err := exec.CommandContext(ctx, "locale", "-a").Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "C.UTF-8" // musl has no locale program, and has this locale built in
	}
	for _, wanted := range []string{"c.utf8", "en_us.utf8", ".utf8"} {
		for name := range strings.FieldsSeq(string(listing)) {
			if strings.HasSuffix(strings.ReplaceAll(strings.ToLower(name), "-", ""), wanted) {
				return name
			}
		}
	}
	return "C"
}

func firstNumber(text string) int {
	n, _ := strconv.Atoi(number.FindString(text))
	return n
}

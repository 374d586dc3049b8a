package admin

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/backup"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

var update = flag.Bool("update", false, "pin new migrations, and write an upgrade fixture if this schema has none")

const (
	checksumFile  = "testdata/migrations.sha256"
	fixtureFolder = "testdata/upgrade"
)

func migrations(t *testing.T) []string {
	t.Helper()
	names, err := fs.Glob(models.Migrations, "migrations/*.sql")
	testkit.Must(t, err)
	return names
}

func TestReleasedMigrationsNeverChange(t *testing.T) {
	t.Parallel()
	pinned, err := os.ReadFile(checksumFile)
	if !*update || !errors.Is(err, fs.ErrNotExist) {
		testkit.Must(t, err)
	}
	present := map[string]bool{}
	for _, name := range migrations(t) {
		script, err := models.Migrations.ReadFile(name)
		testkit.Must(t, err)
		// A checkout may have changed the line ends.
		line := fmt.Sprintf("%x  %s\n", sha256.Sum256(bytes.ReplaceAll(script, []byte("\r"), nil)), path.Base(name))
		present[strings.TrimSpace(line)] = true
		if *update && !bytes.Contains(pinned, []byte(" "+path.Base(name))) {
			pinned = append(pinned, line...)
		}
	}
	for line := range strings.Lines(string(pinned)) {
		if line = strings.TrimSpace(line); !present[line] {
			t.Errorf("a released migration was changed or removed; put it back and add a new one: %s", line)
		}
	}
	if *update {
		testkit.Must(t, os.MkdirAll(filepath.Dir(checksumFile), 0o755))
		testkit.Must(t, os.WriteFile(checksumFile, pinned, 0o644))
	}
}

func TestUpgradeFromEveryReleasedSchema(t *testing.T) {
	t.Parallel()
	if *update {
		writeFixture(t)
	}
	dumps, _ := filepath.Glob(fixtureFolder + "/*.sql")
	if len(dumps) == 0 {
		t.Fatal("there is no upgrade fixture; write one with -update")
	}
	for _, name := range dumps {
		t.Run(filepath.Base(name), func(t *testing.T) {
			dump, err := os.ReadFile(name)
			testkit.Must(t, err)
			described, err := os.ReadFile(strings.TrimSuffix(name, ".sql") + ".json")
			testkit.Must(t, err)
			var w world
			testkit.Must(t, json.Unmarshal(described, &w))

			url := testkit.NewBareDatabase(t)
			db, err := database.OpenPatient(t.Context(), url)
			testkit.Must(t, err)
			_, err = db.DB.Exec(string(dump))
			testkit.Must(t, errors.Join(err, db.Close()))

			// A worker would sweep away what has grown old, and post to the receiver of the day the dump was made.
			s := testkit.Start(t, "DATABASE_URL="+url, "SECRET="+w.Secret, "--no-worker")
			testkit.Equal(t, s.Count("SELECT count(*) FROM bun_migrations"), len(migrations(t)))
			w.check(t, s)
		})
	}
}

// unportable matches the lines of a dump that are comments, are for psql alone, or name a setting of a recent Postgres.
var unportable = regexp.MustCompile(`(?m)^(--.*|\\(un)?restrict .*|SET transaction_timeout.*|)\n`)

// writeFixture dumps a populated server under the number of the last migration, unless that has been done.
func writeFixture(t *testing.T) {
	t.Helper()
	all := migrations(t)
	number, _, _ := strings.Cut(path.Base(all[len(all)-1]), "_")
	name := filepath.Join(fixtureFolder, number)
	if _, err := os.Stat(name + ".sql"); err == nil {
		return
	}
	r := testkit.NewReceiver(t)
	s := testkit.Start(t, r.Allow, "--no-worker")
	w := populate(t, s, r.URL)
	w.Secret = s.Setting("SECRET")
	testkit.Equal(t, s.Stop(), 0)

	db, err := backup.OpenPostgres(t.Context(), s.Setting("DATABASE_URL"))
	testkit.Must(t, err)
	defer db.Close()
	var dump bytes.Buffer
	testkit.Must(t, db.Run(t.Context(), "pg_dump", nil, &dump, "--rows-per-insert=2000"))
	described, err := json.MarshalIndent(w, "", "  ")
	testkit.Must(t, err)
	testkit.Must(t, os.MkdirAll(fixtureFolder, 0o755))
	testkit.Must(t, os.WriteFile(name+".json", append(described, '\n'), 0o644))
	testkit.Must(t, os.WriteFile(name+".sql", unportable.ReplaceAll(dump.Bytes(), nil), 0o644))
}

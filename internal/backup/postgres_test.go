package backup

import (
	"net/url"
	"strings"
	"testing"
)

func TestLibpqGetsTheDriversAddress(t *testing.T) {
	for address, want := range map[string]string{
		"postgres://hall@/hall?host=/data/postgres/.s.PGSQL.5432": "PGHOST=/data/postgres PGPORT=5432",
		"postgres:///hall?host=/run/postgresql&port=5433":         "PGHOST=/run/postgresql PGPORT=5433",
		"unix://hall:word@hall/run/postgresql/.s.PGSQL.5434":      "PGHOST=/run/postgresql PGPORT=5434 PGPASSWORD=word",
		"postgres://hall:a%40b@[::1]:6432/hall?read_timeout=5s":   "PGHOST=::1 PGPORT=6432 PGPASSWORD=a@b",
		"postgres:///hall?host=db.example:6432":                   "PGHOST=db.example PGPORT=6432",
		"postgres://db.example/hall?sslmode=verify-ca&sslrootcert=/ca.pem": "PGHOST=db.example PGSSLMODE=verify-ca " +
			"PGSSLROOTCERT=/ca.pem",
	} {
		parsed, err := url.Parse(address)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(libpqEnviron(parsed), " "); got != want {
			t.Errorf("%s: got %s, want %s", address, got, want)
		}
	}
}

package backup

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/localstack"
)

// systemRoots are where systems keep the certificates that the server's driver trusts without being told to.
var systemRoots = []string{"/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt", "/etc/ssl/cert.pem"}

// Postgres is a connection to a database that can also run Postgres's own programs on it.
type Postgres struct {
	*bun.DB
	major   int
	name    string
	environ []string
}

// OpenPostgres connects to the database at a URL of the server's settings.
func OpenPostgres(ctx context.Context, rawURL string) (*Postgres, error) {
	db, err := database.OpenPatient(ctx, rawURL)
	if err != nil {
		return nil, err
	}
	p, user := &Postgres{DB: db}, ""
	err = db.NewRaw("SELECT current_setting('server_version_num')::int / 10000, current_database(), session_user").
		Scan(ctx, &p.major, &p.name, &user)
	if err != nil {
		db.Close()
		return nil, err
	}
	address, _ := url.Parse(rawURL) // It has just been connected to.
	p.environ = append(libpqEnviron(address), "PGUSER="+user)
	return p, nil
}

// libpqEnviron says to libpq what a URL says to the server's driver. Other users cannot read a password there, as they
// could in an argument.
func libpqEnviron(address *url.URL) (environ []string) {
	query := address.Query()
	host, port := cmp.Or(query.Get("host"), address.Hostname()), cmp.Or(query.Get("port"), address.Port())
	if address.Scheme == "unix" {
		host = address.Path
	}
	if folder, socketPort, isSocket := strings.Cut(host, "/.s.PGSQL."); isSocket {
		host, port = folder, socketPort // The driver names the socket, and libpq its folder.
	} else if name, number, _ := strings.Cut(host, ":"); strings.Count(host, ":") == 1 && !filepath.IsAbs(host) {
		host, port = name, number
	}
	roots := query.Get("sslrootcert")
	for _, path := range systemRoots {
		if _, err := os.Stat(path); err == nil && strings.HasPrefix(query.Get("sslmode"), "verify") {
			roots = cmp.Or(roots, path)
		}
	}
	password, _ := address.User.Password()
	for _, variable := range [][2]string{
		{"PGHOST", cmp.Or(host, os.Getenv("PGHOST"), "localhost")},
		{"PGPORT", port},
		{"PGPASSWORD", password},
		{"PGSSLMODE", query.Get("sslmode")},
		{"PGSSLROOTCERT", roots},
		{"PGSSLCERT", query.Get("sslcert")},
		{"PGSSLKEY", query.Get("sslkey")},
	} {
		if variable[1] != "" {
			environ = append(environ, variable[0]+"="+variable[1])
		}
	}
	return environ
}

// Run runs pg_dump or pg_restore, leaving out owners and privileges, which belong to one cluster.
func (p *Postgres) Run(ctx context.Context, program string, in io.Reader, out io.Writer, args ...string) error {
	path, err := localstack.PostgresClient(ctx, program, p.major)
	if err != nil {
		return err
	}
	common := []string{
		"--dbname=postgresql:///" + url.PathEscape(p.name),
		"--no-password", "--no-owner", "--no-privileges", "--no-comments", "--no-tablespaces",
	}
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, path, append(common, args...)...)
	cmd.Env, cmd.Stdin, cmd.Stdout, cmd.Stderr = append(os.Environ(), p.environ...), in, out, &complaint
	if err = cmd.Run(); err == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	reason, _, _ := strings.Cut(complaint.String(), "\n") // Later lines quote users' rows.
	return fmt.Errorf("%s failed (%w): %q", program, err, reason)
}

// checkCanRestore refuses a database that holds tables, or whose Postgres is older than the archive's.
func (p *Postgres) checkCanRestore(ctx context.Context, m manifest) error {
	var tables int
	err := p.NewRaw(`
		SELECT count(*) FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
		WHERE relkind IN ('r', 'p') AND nspname !~ '^(pg_|information_schema$)'
		AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = c.oid AND deptype = 'e')`).Scan(ctx, &tables)
	switch {
	case err != nil:
		return err
	case tables > 0:
		return fmt.Errorf("the database %q is not empty; create a new one, and name it in GUILDHALL_DATABASE_URL", p.name)
	case m.Postgres > p.major:
		return fmt.Errorf("this backup comes from Postgres %d, which is newer than the %d here; restore it into %[1]d or later",
			m.Postgres, p.major)
	}
	return nil
}

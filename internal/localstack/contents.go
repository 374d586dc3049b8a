package localstack

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
)

// CheckHasPostgres refuses a folder in which no server has made a private Postgres. It creates nothing.
func CheckHasPostgres(dataDir string) error {
	_, err := os.Stat(filepath.Join(slotIn(dataDir, postgresName).home, clusterDir))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("there is no Guildhall database in %s; "+
			"give this command the server's settings, such as its --config, --data-dir or --database-url", dataDir)
	case err != nil:
		return fmt.Errorf("cannot read the data folder (%w); run as the user who owns it", err)
	}
	return nil
}

// ExistingSecret returns a folder's secret, and never generates one.
func ExistingSecret(dataDir string) (string, error) {
	secret, err := readSecret(dataDir)
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("there is no secret in %s; give this command the server's data folder or GUILDHALL_SECRET",
			dataDir)
	}
	return secret, err
}

// PostgresClient returns the path of the oldest copy of a program, such as pg_dump, that can talk to a server of a
// major version. A newer copy writes statements that the server's own version cannot read back.
func PostgresClient(ctx context.Context, name string, major int) (string, error) {
	best, bestMajor := "", 0
	for _, path := range postgresTools(name) {
		banner, _ := exec.CommandContext(ctx, path, "--version").Output() // A broken copy counts as version 0.
		if found := firstNumber(string(banner)); found >= major && (best == "" || found <= bestMajor) {
			best, bestMajor = path, found
		}
	}
	if best == "" {
		return "", fmt.Errorf("%s of Postgres %d or later is missing; "+
			"install it (`apt install postgresql-client-%[2]d` or `brew install postgresql@%[2]d`)", name, major)
	}
	return best, nil
}

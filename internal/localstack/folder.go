// Package localstack owns the data folder, and runs a private Postgres and Redis inside it for a server
// that was given no database URLs. Both listen on unix sockets that only the folder's owner can reach.
package localstack

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const (
	lockFile   = "lock"
	secretFile = "secret"

	// lockPatience outlasts a look by Running, and the last moments of a server that was just killed.
	lockPatience = time.Second
	pollInterval = 10 * time.Millisecond
)

// Folder is a data folder that this process alone may write to.
type Folder struct {
	dir  string
	lock *os.File
}

// Lock creates the data folder if need be and takes it, until Close or the end of the process.
func Lock(dataDir string) (*Folder, error) {
	dir, err := makeDir(dataDir)
	if err != nil {
		return nil, err
	}
	lock, err := os.OpenFile(filepath.Join(dir, lockFile), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, unwritable(err)
	}
	for deadline := time.Now().Add(lockPatience); ; time.Sleep(pollInterval) {
		taken, err := tryLock(lock)
		if taken {
			return &Folder{dir: dir, lock: lock}, nil
		}
		if err == nil && time.Now().After(deadline) {
			err = fmt.Errorf("the data folder %s is in use by another Guildhall server; "+
				"stop that one, or set GUILDHALL_DATA_DIR to another folder", dir)
		}
		if err != nil {
			lock.Close()
			return nil, err
		}
	}
}

// Close gives the folder up. Stop its processes first.
func (f *Folder) Close() error { return f.lock.Close() }

// Secret returns the folder's secret, which is generated on first use and on disk before it is returned.
func (f *Folder) Secret() (string, error) {
	secret, err := readSecret(f.dir)
	if !errors.Is(err, fs.ErrNotExist) {
		return secret, err
	}
	secret = rand.Text() + rand.Text()
	if err := writeDurably(filepath.Join(f.dir, secretFile), []byte(secret+"\n")); err != nil {
		return "", unwritable(err)
	}
	return secret, nil
}

// Running reports whether a server holds the data folder, and how to join it. A value is empty if that server
// takes it from its settings, or has not yet started that database.
func Running(dataDir string) (databaseURL, redisURL, secret string, ok bool) {
	if !isLocked(filepath.Join(dataDir, lockFile)) {
		return "", "", "", false
	}
	secret, _ = readSecret(dataDir)
	return slotIn(dataDir, postgresName).liveURL(), slotIn(dataDir, redisName).liveURL(), secret, true
}

func readSecret(dir string) (string, error) {
	path := filepath.Join(dir, secretFile)
	content, err := os.ReadFile(path)
	if err != nil {
		return "", fmt.Errorf("cannot read the secret (%w); run as the user who owns the data folder", err)
	}
	secret := strings.TrimSpace(strings.TrimPrefix(string(content), "\ufeff"))
	if secret == "" {
		return "", fmt.Errorf("%s is empty; restore it from a backup, "+
			"or delete it to sign everyone out and lose the stored webhook secrets", path)
	}
	return secret, nil
}

func isLocked(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	return lockedElsewhere(file)
}

func makeDir(path string) (string, error) {
	dir, err := filepath.Abs(path)
	if err == nil {
		err = os.MkdirAll(dir, 0o700)
	}
	if err != nil {
		return "", unwritable(err)
	}
	return dir, nil
}

func unwritable(err error) error {
	return fmt.Errorf("cannot write to the data folder (%w); "+
		"run as its owner, or set GUILDHALL_DATA_DIR to a writable folder", err)
}

// writeDurably leaves either the old file or the whole new one, even across a power cut.
func writeDurably(path string, content []byte) error {
	draft, err := os.OpenFile(path+".new", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = draft.Write(content)
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return renameDurably(draft.Name(), path)
}

func renameDurably(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	parent, err := os.Open(filepath.Dir(to))
	if err != nil {
		return err
	}
	defer parent.Close()
	return parent.Sync()
}

package localstack

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

const draftDir = ".restoring"

// Draft is a data folder that is built inside an empty one, whose contents it becomes on Commit. A server never takes
// an unfinished draft for its data.
type Draft struct {
	*Folder
	target *Folder
	// added is what Close removes if nothing was committed: the lock and the folder, unless they were there before.
	added []string
}

// NewDraft takes a data folder, which must be empty or absent, until Close.
func NewDraft(dataDir string) (*Draft, error) {
	if err := checkEmpty(dataDir); err != nil {
		return nil, err
	}
	d := &Draft{added: slices.DeleteFunc([]string{filepath.Join(dataDir, lockFile), dataDir}, exists)}
	var err error
	if d.target, err = Lock(dataDir); err != nil {
		return nil, err
	}
	dir := filepath.Join(d.target.dir, draftDir)
	// A server may have run here before the lock was ours, and a killed restore may have left its draft.
	if err = checkEmpty(dataDir); err == nil {
		err = os.RemoveAll(dir)
	}
	if err == nil {
		d.Folder, err = Lock(dir)
	}
	if err != nil {
		d.target.Close()
		return nil, err
	}
	return d, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func checkEmpty(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return unwritable(err)
	}
	for _, entry := range entries {
		if !slices.Contains([]string{lockFile, draftDir, "lost+found"}, entry.Name()) {
			return fmt.Errorf("the data folder %s is not empty (it holds %q); move it aside, or name another with --data-dir",
				dir, entry.Name())
		}
	}
	return nil
}

// Dir returns the folder to fill.
func (d *Draft) Dir() string { return d.dir }

// SetSecret stores the folder's secret.
func (d *Draft) SetSecret(secret string) error {
	return writeDurably(filepath.Join(d.dir, secretFile), []byte(secret+"\n"))
}

// Commit moves the draft into place. Stop its processes first.
func (d *Draft) Commit() error {
	// With Redis's place made now, a later admin command run by root leaves nothing that the owner cannot open.
	redis := slotIn(d.dir, redisName)
	if err := errors.Join(os.Mkdir(redis.home, 0o700), redis.write(record{})); err != nil {
		return err
	}
	if err := inheritOwner(d.target.dir); err != nil {
		return err
	}
	entries, err := os.ReadDir(d.dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if entry.Name() == lockFile {
			continue
		}
		if err := renameDurably(filepath.Join(d.dir, entry.Name()), filepath.Join(d.target.dir, entry.Name())); err != nil {
			return err
		}
	}
	d.added = nil
	return nil
}

// Close deletes what was not committed, and gives the data folder up.
func (d *Draft) Close() error {
	err := errors.Join(d.Folder.Close(), os.RemoveAll(d.dir))
	for _, path := range d.added {
		err = errors.Join(err, os.Remove(path))
	}
	return errors.Join(err, d.target.Close())
}

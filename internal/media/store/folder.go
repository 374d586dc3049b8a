package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"
)

const (
	// incoming holds files while they are written. It is on the same file system, so that a rename is atomic.
	incoming = ".incoming"
	// abandonedAfter is the age at which a file in incoming can only be what a crash left.
	abandonedAfter = time.Hour
)

type folder struct{ root string }

func openFolder(root string) (Store, error) {
	leftovers, err := os.ReadDir(filepath.Join(root, incoming))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for _, entry := range leftovers {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.Remove(filepath.Join(root, incoming, entry.Name())) // The next start tries again.
		}
	}
	return folder{root}, nil
}

func (f folder) path(key string) (string, error) {
	local, err := filepath.Localize(key)
	if err != nil {
		return "", fmt.Errorf("media key %q: %w", key, err)
	}
	return filepath.Join(f.root, local), nil
}

func (f folder) Put(_ context.Context, key string, content io.Reader, size int64) error {
	target, err := f.path(key)
	if err != nil {
		return err
	}
	if err := errors.Join(makeDir(filepath.Join(f.root, incoming)), makeDir(filepath.Dir(target))); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Join(f.root, incoming), "")
	if err != nil {
		return err
	}
	_, err = io.CopyN(file, content, size)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), target)
	}
	if err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return syncDir(filepath.Dir(target))
}

// makeDir is os.MkdirAll whose new entries survive a power cut.
func makeDir(dir string) error {
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := makeDir(filepath.Dir(dir)); err != nil {
		return err
	}
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return syncDir(filepath.Dir(dir))
}

func syncDir(dir string) error {
	if runtime.GOOS == "windows" { // It cannot sync a folder; NTFS journals the rename.
		return nil
	}
	opened, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(opened.Sync(), opened.Close())
}

func (f folder) Get(_ context.Context, key string) (io.ReadSeekCloser, error) {
	target, err := f.path(key)
	if err != nil {
		return nil, err
	}
	return os.Open(target)
}

func (f folder) Delete(_ context.Context, key string) error {
	target, err := f.path(key)
	if err != nil {
		return err
	}
	if err := os.Remove(target); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func (f folder) Walk(ctx context.Context, visit func(key string, size int64) error) error {
	return fs.WalkDir(os.DirFS(f.root), ".", func(key string, entry fs.DirEntry, err error) error {
		var info fs.FileInfo
		if err == nil {
			info, err = entry.Info()
		}
		switch {
		case errors.Is(err, fs.ErrNotExist): // Nothing was ever stored, or this was deleted meanwhile.
			return nil
		case err != nil:
			return err
		case key == incoming:
			return fs.SkipDir
		case entry.IsDir():
			return ctx.Err()
		}
		return visit(key, info.Size())
	})
}

// Package backup writes an installation's database, media and secret to one file, and restores them from it.
//
// The file is a tar archive in one zstd frame, whose checksum covers all of it. Its entries come in a fixed order:
// manifest.json, secret, database.dump, media/<key> for each stored file, and an empty entry named end.
package backup

import (
	"archive/tar"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"time"

	"github.com/klauspost/compress/zstd"

	"github.com/guildhall-chat/guildhall/models"
)

const (
	// format goes up whenever an older release would misread the archive.
	format = 1

	manifestEntry = "manifest.json"
	secretEntry   = "secret"
	databaseEntry = "database.dump"
	mediaPrefix   = "media/"
	endEntry      = "end"

	maxSmallEntry = 1 << 20
	maxWindow     = 128 << 20
)

var (
	errNotABackup = errors.New("this file is not a Guildhall backup, or is damaged at its start")
	errDamaged    = errors.New("this backup is cut short or damaged; copy it again, or use another")
)

// manifest says what made an archive, and so what can restore it.
type manifest struct {
	Format     int       `json:"format"`
	Release    string    `json:"release"`
	CreatedAt  time.Time `json:"created_at"`
	Postgres   int       `json:"postgres"` // the major version
	Migrations []string  `json:"migrations"`
}

func (m *manifest) check() error {
	if m.Format < 1 {
		return errNotABackup
	} else if m.Format > format {
		return fmt.Errorf("this backup has format %d, which is newer than this release reads; upgrade guildhall to %q",
			m.Format, m.Release)
	}
	files, err := fs.ReadDir(models.Migrations, "migrations")
	if err != nil {
		return err
	}
	known := map[string]bool{}
	for _, file := range files {
		number, _, _ := strings.Cut(file.Name(), "_")
		known[number] = true
	}
	for _, number := range m.Migrations {
		if !known[number] {
			return fmt.Errorf("this backup has a newer schema than this release (migration %q); upgrade guildhall to %q",
				number, m.Release)
		}
	}
	return nil
}

// writer adds entries to an archive.
type writer struct {
	frame   *zstd.Encoder
	entries *tar.Writer
	created time.Time
}

func newWriter(file io.Writer, m manifest, secret string) (*writer, error) {
	encoded, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return nil, err
	}
	// The dump and most media are compressed already.
	frame, err := zstd.NewWriter(file, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderCRC(true))
	if err != nil {
		return nil, err
	}
	w := &writer{frame: frame, entries: tar.NewWriter(frame), created: m.CreatedAt}
	return w, errors.Join(w.addText(manifestEntry, string(encoded)+"\n"), w.addText(secretEntry, secret+"\n"))
}

func (w *writer) add(name string, content io.Reader, size int64) error {
	if err := w.entries.WriteHeader(&tar.Header{Name: name, Size: size, Mode: 0o600, ModTime: w.created}); err != nil {
		return err
	}
	_, err := io.CopyN(w.entries, content, size)
	return err
}

func (w *writer) addText(name, text string) error {
	return w.add(name, strings.NewReader(text), int64(len(text)))
}

func (w *writer) finish() error {
	if err := w.addText(endEntry, ""); err != nil {
		return err
	}
	if err := w.entries.Close(); err != nil {
		return err
	}
	return w.frame.Close()
}

// reader goes through an archive once, from its start.
type reader struct {
	manifest manifest
	secret   string
	frame    *zstd.Decoder
	entries  *tar.Reader
}

// newReader reads as far as the database's dump, which entries then yields. Close its frame afterwards.
func newReader(file io.Reader) (*reader, error) {
	frame, err := zstd.NewReader(file, zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderConcurrency(1))
	if err != nil {
		return nil, err
	}
	r := &reader{frame: frame, entries: tar.NewReader(frame)}
	if err := r.readHead(); err != nil {
		frame.Close()
		return nil, err
	}
	return r, nil
}

func (r *reader) readHead() error {
	encoded, ok := r.small(manifestEntry)
	if !ok || json.Unmarshal(encoded, &r.manifest) != nil {
		return errNotABackup
	}
	if err := r.manifest.check(); err != nil {
		return err
	}
	secret, ok := r.small(secretEntry)
	if r.secret = strings.TrimSpace(string(secret)); !ok || r.secret == "" {
		return errDamaged
	}
	if header, err := r.entries.Next(); err != nil || header.Name != databaseEntry {
		return errDamaged
	}
	return nil
}

func (r *reader) small(name string) (content []byte, ok bool) {
	header, err := r.entries.Next()
	if err != nil || header.Name != name || header.Size > maxSmallEntry {
		return nil, false
	}
	content, err = io.ReadAll(r.entries)
	return content, err == nil
}

// eachFile calls visit for each media file, whose bytes entries then yields, and checks the archive's end.
func (r *reader) eachFile(ctx context.Context, visit func(key string, size int64) error) error {
	for {
		header, err := r.entries.Next()
		if ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			return errDamaged
		}
		if header.Name == endEntry {
			break
		}
		key, isMedia := strings.CutPrefix(header.Name, mediaPrefix)
		if !isMedia || header.Typeflag != tar.TypeReg || !isSafeKey(key) {
			return fmt.Errorf("this backup holds the unsafe entry %q, which Guildhall did not write; use another", header.Name)
		}
		if err := visit(key, header.Size); err != nil {
			return err
		}
	}
	if _, err := r.entries.Next(); !errors.Is(err, io.EOF) {
		return errDamaged
	}
	if _, err := io.Copy(io.Discard, r.frame); err != nil { // The checksum comes last.
		return errDamaged
	}
	return nil
}

// isSafeKey admits the keys that stay inside a store, and out of its hidden folders.
func isSafeKey(key string) bool {
	return fs.ValidPath(key) && !strings.HasPrefix(key, ".") && !strings.Contains(key, `\`)
}

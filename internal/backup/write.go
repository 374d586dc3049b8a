package backup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/media/store"
)

// Write backs up the installation that settings name, with their database URL and secret filled in. Its servers may be
// running. path holds what it did before until the whole archive is on disk.
func Write(ctx context.Context, settings configs.Settings, release, path string, progress io.Writer) error {
	files, err := store.Open(settings.MediaURL, settings.DataDir)
	if err != nil {
		return err
	}
	db, err := OpenPostgres(ctx, settings.DatabaseURL)
	if err != nil {
		return err
	}
	defer db.Close()
	s := &source{db: db, files: files, secret: settings.Secret, progress: progress}
	s.manifest = manifest{Format: format, Release: release, Postgres: db.major}
	return replaceFile(path, func(archive *os.File) error { return s.writeTo(ctx, archive) })
}

// source is an installation that is being backed up.
type source struct {
	db       *Postgres
	files    store.Store
	secret   string
	progress io.Writer

	manifest manifest
	// kept is how many files the dumped database refers to.
	kept int
}

func (s *source) writeTo(ctx context.Context, archive *os.File) error {
	// Stored files never change, so while none is deleted the store holds all that the snapshot refers to.
	conn, err := s.db.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	if err := media.PauseSweeps(ctx, conn); err != nil {
		return err
	}
	// A tar header needs the dump's size first. Without a name, the scratch file cannot be left behind.
	dump, err := os.CreateTemp(filepath.Dir(archive.Name()), ".dump-")
	if err != nil {
		return err
	}
	defer dump.Close()
	if err := os.Remove(dump.Name()); err != nil {
		return err
	}
	size, err := s.dump(ctx, conn, dump)
	if err != nil {
		return err
	}
	w, err := newWriter(archive, s.manifest, s.secret)
	if err != nil {
		return err
	}
	if err := w.add(databaseEntry, io.NewSectionReader(dump, 0, size), size); err != nil {
		return err
	}
	if err := s.copyMedia(ctx, w); err != nil {
		return err
	}
	if err := conn.PingContext(ctx); err != nil {
		return fmt.Errorf("the connection to Postgres broke (%w), so files may have been deleted meanwhile; try again", err)
	}
	return w.finish()
}

// dump completes the manifest and dumps the database, both from one snapshot.
func (s *source) dump(ctx context.Context, conn bun.Conn, to io.Writer) (size int64, err error) {
	step := startStep(ctx, s.progress, "Dumping the database")
	err = conn.RunInTx(ctx, nil, func(ctx context.Context, tx bun.Tx) error {
		_, err := tx.ExecContext(ctx,
			"SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SET LOCAL idle_in_transaction_session_timeout = 0")
		if err != nil {
			return err
		}
		var snapshot string
		if err := tx.NewRaw("SELECT pg_export_snapshot()").Scan(ctx, &snapshot); err != nil {
			return err
		}
		s.manifest.CreatedAt = time.Now().UTC().Truncate(time.Second)
		if err := tx.NewRaw("SELECT name FROM bun_migrations ORDER BY name").Scan(ctx, &s.manifest.Migrations); err != nil {
			return err
		}
		if s.kept, err = media.CountKept(ctx, tx); err != nil {
			return err
		}
		return s.db.Run(ctx, "pg_dump", nil, io.MultiWriter(to, step),
			"--format=custom", "--compress=1", "--snapshot="+snapshot)
	})
	if err == nil {
		step.done()
	}
	return step.bytes, err
}

func (s *source) copyMedia(ctx context.Context, w *writer) error {
	step := startStep(ctx, s.progress, "Copying media")
	err := s.files.Walk(ctx, func(key string, size int64) error {
		if !isSafeKey(key) { // It is not ours: a bucket's folder marker, say.
			return nil
		}
		content, err := s.files.Get(ctx, key)
		if err != nil {
			return err
		}
		defer content.Close()
		step.files++
		return w.add(mediaPrefix+key, step.counting(content), size)
	})
	switch {
	case err != nil:
		return fmt.Errorf("cannot copy the media (%w)", err)
	case step.files == 0 && s.kept > 0:
		return fmt.Errorf("the database refers to %d media file(s) but the store is empty; "+
			"give this command the server's --data-dir or GUILDHALL_MEDIA_URL", s.kept)
	case step.files < s.kept:
		fmt.Fprintf(s.progress, "Warning: the database refers to %d media files, but the store has only %d.\n",
			s.kept, step.files)
	}
	step.done()
	return nil
}

// replaceFile fills a file that only its owner can read, and gives it its name once it is whole and on disk.
func replaceFile(path string, fill func(*os.File) error) error {
	draft, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".partial-")
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write in %s (%w); choose another place for the backup", filepath.Dir(path), cause.Err)
	} else if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	defer draft.Close()
	if err := fill(draft); err != nil {
		return err
	}
	if err := draft.Sync(); err != nil {
		return err
	}
	if err := os.Rename(draft.Name(), path); err != nil {
		return err
	}
	folder, err := os.Open(filepath.Dir(path))
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}

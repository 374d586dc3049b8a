package backup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/localstack"
	"github.com/guildhall-chat/guildhall/internal/media/store"
	"github.com/guildhall-chat/guildhall/internal/platform"
)

var (
	errOtherSecret = errors.New("the settings give another secret than the backup's; " +
		"unset GUILDHALL_SECRET, and the backup's own goes into the data folder")
	errRedisInUse = errors.New("this Redis holds a server's events, which would not match the restored database; " +
		"empty it, or name another in GUILDHALL_REDIS_URL")
	errBucketInUse = errors.New("the media bucket is not empty; name another bucket or prefix in GUILDHALL_MEDIA_URL")
)

// Restore fills the empty stores that settings name from an archive. If it fails, they are as they were.
//
// The database comes back exactly as dumped, which to a server is the state after a crash. Worker leases must stay,
// since they keep new ids clear of the old ones; presence and delivery leases lapse; and the event stream goes on from
// its position, which is why Redis may not hold another.
func Restore(ctx context.Context, settings configs.Settings, path string, log *slog.Logger, progress io.Writer) error {
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("cannot read the backup (%w)", err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a file; name one that \"guildhall admin backup\" wrote", path)
	}
	draft, err := localstack.NewDraft(settings.DataDir)
	if err != nil {
		return err
	}
	defer draft.Close()
	r := &restoration{settings: settings, log: log, progress: progress, draft: draft, file: file, size: info.Size()}
	if err := r.checkTargets(ctx); err != nil {
		return err
	}
	if err := r.verify(ctx); err != nil {
		return err
	}
	if err := r.fill(ctx); err != nil {
		r.removeFromBucket(context.WithoutCancel(ctx))
		return err
	}
	return draft.Commit()
}

// restoration is one run of Restore.
type restoration struct {
	settings configs.Settings
	log      *slog.Logger
	progress io.Writer
	draft    *localstack.Draft
	file     *os.File
	size     int64

	files store.Store
	// uploaded lists the keys that were put in a bucket.
	uploaded []string
}

// open returns the archive from its start.
func (r *restoration) open() io.Reader { return io.NewSectionReader(r.file, 0, r.size) }

func (r *restoration) checkTargets(ctx context.Context) (err error) {
	if r.settings.RedisURL != "" {
		if used, err := platform.RedisInUse(ctx, r.settings.RedisURL, r.log); err != nil || used {
			return cmp.Or(err, errRedisInUse)
		}
	}
	if r.files, err = store.Open(r.settings.MediaURL, r.draft.Dir()); err != nil {
		return err
	}
	return r.files.Walk(ctx, func(key string, _ int64) error {
		if isSafeKey(key) {
			return errBucketInUse
		}
		return nil
	})
}

// verify reads the whole archive before any of it is believed.
func (r *restoration) verify(ctx context.Context) error {
	step := startStep(ctx, r.progress, "Checking the backup")
	archive, err := newReader(step.counting(r.open()))
	if err != nil {
		return err
	}
	defer archive.frame.Close()
	if err := archive.eachFile(ctx, func(string, int64) error { return nil }); err != nil {
		return err
	}
	if r.settings.Secret != "" && r.settings.Secret != archive.secret {
		return errOtherSecret
	}
	step.done()
	return nil
}

// fill leaves the database for last, since its transaction is the one write that cannot be taken back.
func (r *restoration) fill(ctx context.Context) (err error) {
	databaseURL := r.settings.DatabaseURL
	if databaseURL == "" {
		private, startErr := r.draft.StartPostgres(ctx, r.log)
		if startErr != nil {
			return startErr
		}
		defer func() { err = cmp.Or(err, private.Stop()) }()
		databaseURL = private.URL
	}
	db, err := OpenPostgres(ctx, databaseURL)
	if err != nil {
		return err
	}
	defer db.Close()
	archive, err := newReader(r.open())
	if err != nil {
		return err
	}
	defer archive.frame.Close()
	if err := db.checkCanRestore(ctx, archive.manifest); err != nil {
		return err
	}
	if err := r.draft.SetSecret(archive.secret); err != nil {
		return err
	}
	if err := r.fillMedia(ctx); err != nil {
		return err
	}
	step := startStep(ctx, r.progress, "Restoring the database")
	if err := db.Run(ctx, "pg_restore", step.counting(archive.entries), nil, "--single-transaction"); err != nil {
		return err
	}
	_, _ = db.ExecContext(ctx, "ANALYZE") // Only the speed of the first minutes depends on it.
	step.done()
	return nil
}

func (r *restoration) fillMedia(ctx context.Context) error {
	step := startStep(ctx, r.progress, "Restoring media")
	archive, err := newReader(r.open())
	if err != nil {
		return err
	}
	defer archive.frame.Close()
	err = archive.eachFile(ctx, func(key string, size int64) error {
		if step.files++; r.settings.MediaURL != "" {
			r.uploaded = append(r.uploaded, key)
		}
		return r.files.Put(ctx, key, step.counting(archive.entries), size)
	})
	if err != nil {
		return fmt.Errorf("cannot store the media (%w)", err)
	}
	step.done()
	return nil
}

func (r *restoration) removeFromBucket(ctx context.Context) {
	for _, key := range r.uploaded {
		if err := r.files.Delete(ctx, key); err != nil {
			r.log.Warn("restored files are left in the bucket; empty it before the next try", "error", err)
			return
		}
	}
}

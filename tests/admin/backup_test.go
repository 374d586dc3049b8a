package admin

import (
	"archive/tar"
	"bytes"
	"errors"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/media/store"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/testkit"
)

// checkRestored adds to check what an upgrade fixture cannot show: sessions, files and the pending delivery.
func (w *world) checkRestored(t *testing.T, s *testkit.Server, r *testkit.Receiver) {
	t.Helper()
	w.check(t, s)
	s.Anonymous().WithToken(w.session).Get("/auth/me")
	for path, content := range w.files {
		testkit.Equal(t, s.Anonymous().Do("GET "+path, nil).Want(200).Body, content)
	}
	r.Next("/hook").Like(`{"d":{"content":"waiting"}}`)
}

func TestBackupOfARunningServerRestoresIntoAnEmptyFolder(t *testing.T) {
	t.Parallel()
	r, file := testkit.NewReceiver(t), filepath.Join(t.TempDir(), "hall.tar.zst")
	old := with(t, "DATA_DIR="+t.TempDir(), r.Allow)
	s := old.serve("--no-worker")
	w := populate(t, s, r.URL)
	online := s.Person("online")
	online.Identify(testkit.AllIntents)
	awaitStatus := func(status string) {
		testkit.Eventually(t, "the status is "+status, func() bool {
			return online.On(s).Call(200, "POST /presence/query", O{"ids": []string{online.ID}}).Str(online.ID) == status
		})
	}
	awaitStatus("online")

	_, progress, err := old.try("backup", file)
	if err != nil || !strings.Contains(progress, "Dumping the database") || !strings.Contains(progress, "4 file(s)") {
		t.Fatalf("backup: %v\n%s", err, progress)
	}
	info, err := os.Stat(file)
	testkit.Must(t, err)
	testkit.Equal(t, info.Mode(), 0o600)
	old.refused("--force", "backup", file)
	old.refused("is not empty", "restore", file)

	old.run("users", "suspend", "ana")
	testkit.Equal(t, s.Stop(), 0)
	old.json("users", "show", "ana").Like(`{"suspended":true}`)

	restored := with(t, "DATA_DIR="+filepath.Join(t.TempDir(), "new"), r.Allow)
	restored.run("restore", file)
	s = restored.serve()
	w.checkRestored(t, s, r)
	awaitStatus("offline")
}

func TestBackupMovesBetweenOutsideStores(t *testing.T) {
	t.Parallel()
	r, dir := testkit.NewReceiver(t), t.TempDir()
	s := testkit.Start(t, r.Allow, "--no-worker", "MEDIA_URL="+testkit.StartBucket(t))
	w, file := populate(t, s, r.URL), filepath.Join(dir, "hall.tar.zst")
	beside(t, s).refused("the store is empty", "backup", file, "--media-url=")
	wantEmpty(t, dir)
	beside(t, s).run("backup", file)

	bucket := testkit.StartBucket(t)
	target := with(t, "DATA_DIR="+t.TempDir(), "DATABASE_URL="+testkit.NewBareDatabase(t), "MEDIA_URL="+bucket, r.Allow)
	for name, reason := range map[string]string{
		"database-url": "is not empty", "redis-url": "holds a server's events", "media-url": "bucket is not empty",
	} {
		target.refused(reason, "restore", file, "--"+name+"="+s.Setting(strings.ToUpper(strings.ReplaceAll(name, "-", "_"))))
	}
	target.refused("another secret", "restore", file, "--secret=not-the-secret-of-this-backup")
	target.refused("pg_restore failed", "restore", rewritten(t, file, func(entries []entry) []entry {
		entries[2].content = entries[2].content[:len(entries[2].content)-100]
		return entries
	}))
	target.run("restore", file) // Which it could not, had a failure left a table, a file or an object.
	w.checkRestored(t, target.serve(), r)
}

func TestRestoreRefusesBadArchives(t *testing.T) {
	t.Parallel()
	s, file := testkit.Start(t), filepath.Join(t.TempDir(), "hall.tar.zst")
	beside(t, s).run("backup", file)
	good, err := os.ReadFile(file)
	testkit.Must(t, err)
	flipped := slices.Clone(good)
	flipped[len(flipped)/2] ^= 1
	adding := func(header tar.Header) string {
		return rewritten(t, file, func(entries []entry) []entry { return slices.Insert(entries, 3, entry{header, nil}) })
	}
	replacing := func(old, replacement string) string {
		return rewritten(t, file, func(entries []entry) []entry {
			entries[0].content = bytes.Replace(entries[0].content, []byte(old), []byte(replacement), 1)
			return entries
		})
	}

	dir := t.TempDir()
	sh := with(t, "DATA_DIR="+filepath.Join(dir, "new"))
	for _, bad := range []struct{ reason, file string }{
		{"cannot read", file + ".missing"},
		{"is not a file", dir},
		{"not a Guildhall backup", saved(t, nil)},
		{"not a Guildhall backup", saved(t, []byte("a shopping list"))},
		{"damaged", saved(t, good[:len(good)/2])},
		{"damaged", saved(t, good[:len(good)-1])},
		{"damaged", saved(t, flipped)},
		{"damaged", rewritten(t, file, func(entries []entry) []entry { return entries[:3] })},
		{"unsafe entry", adding(tar.Header{Name: "media/../../outside"})},
		{"unsafe entry", adding(tar.Header{Name: filepath.Join(dir, "outside")})},
		{"unsafe entry", adding(tar.Header{Name: "media/link", Typeflag: tar.TypeSymlink, Linkname: dir})},
		{"format 2", replacing(`"format": 1`, `"format": 2`)},
		{"newer schema", replacing(`"0001"`, `"9999"`)},
	} {
		sh.refused(bad.reason, "restore", bad.file)
		wantEmpty(t, dir)
	}
}

func TestRootRestoresForTheFoldersOwner(t *testing.T) {
	t.Parallel()
	if os.Geteuid() != 0 {
		t.Skip("only root can write in another user's folder")
	}
	const owner = 65534
	dir, file := t.TempDir(), filepath.Join(t.TempDir(), "hall.tar.zst")
	beside(t, testkit.Start(t)).run("backup", file)
	testkit.Must(t, os.Chown(dir, owner, owner))
	sh := with(t, "DATA_DIR="+dir)
	sh.run("restore", file)
	sh.run("queues")
	others, err := exec.Command("find", dir, "!", "-uid", strconv.Itoa(owner)).CombinedOutput()
	testkit.Must(t, err)
	testkit.Equal(t, string(others), "")
}

func TestNoAttachmentIsSweptDuringABackup(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t, "--no-worker")
	ana := s.Person("ana")
	messages := "/channels/" + ana.Guild("Hall").General + "/messages"
	form := testkit.Form{Files: []testkit.File{{Name: "a", Data: []byte("a")}}}
	id := ana.Discord.Call(200, "POST "+messages, form).Str("id")
	ana.Discord.Call(204, "DELETE "+messages+"/"+id, nil)

	p, err := platform.Open(t.Context(), configs.Settings{
		DatabaseURL: s.Setting("DATABASE_URL"), RedisURL: s.Setting("REDIS_URL"), Secret: s.Setting("SECRET"),
		DatabaseConnections: 5,
	}, slog.New(slog.DiscardHandler))
	testkit.Must(t, err)
	defer p.Close()
	files, err := store.Open("", s.DataDir)
	testkit.Must(t, err)
	leftBySweep := func() (n int) {
		testkit.Must(t, (&media.Service{Platform: p, Store: files}).SweepAttachments(t.Context()))
		testkit.Must(t, files.Walk(t.Context(), func(string, int64) error { n++; return nil }))
		return n
	}

	// The locked table holds pg_dump up, and so keeps the backup under way.
	blocker, err := p.DB.Begin()
	testkit.Must(t, err)
	_, err = blocker.Exec("LOCK TABLE social_posts")
	testkit.Must(t, err)
	running := testkit.Spawn(t, s.Command("admin", "backup", filepath.Join(t.TempDir(), "hall.tar.zst")))
	running.Await("Dumping the database")
	during := leftBySweep()
	testkit.Must(t, blocker.Rollback())
	testkit.Equal(t, []int{during, running.Wait()}, []int{1, 0})
	testkit.Eventually(t, "the file is swept", func() bool { return leftBySweep() == 0 })
}

type entry struct {
	header  tar.Header
	content []byte
}

// rewritten returns a well-formed copy of an archive whose entries were changed.
func rewritten(t *testing.T, file string, change func([]entry) []entry) string {
	t.Helper()
	original, err := os.ReadFile(file)
	testkit.Must(t, err)
	unpacked, err := zstd.NewReader(bytes.NewReader(original))
	testkit.Must(t, err)
	defer unpacked.Close()
	var entries []entry
	for in := tar.NewReader(unpacked); ; {
		header, err := in.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		testkit.Must(t, err)
		content, err := io.ReadAll(in)
		testkit.Must(t, err)
		entries = append(entries, entry{*header, content})
	}
	var packed bytes.Buffer
	frame, err := zstd.NewWriter(&packed)
	testkit.Must(t, err)
	out := tar.NewWriter(frame)
	for _, e := range change(entries) {
		e.header.Size = int64(len(e.content))
		testkit.Must(t, out.WriteHeader(&e.header))
		_, err = out.Write(e.content)
		testkit.Must(t, err)
	}
	testkit.Must(t, errors.Join(out.Close(), frame.Close()))
	return saved(t, packed.Bytes())
}

func saved(t *testing.T, content []byte) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "copy")
	testkit.Must(t, os.WriteFile(file, content, 0o600))
	return file
}

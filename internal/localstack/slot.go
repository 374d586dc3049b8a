package localstack

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

const (
	// maxSocketPath fits sun_path on macOS (104 bytes) and Linux (108).
	maxSocketPath = 100
	// shortPrefix starts the name of a stand-in socket folder. TMPDIR is no use here: it may be long too.
	shortPrefix = "/tmp/guildhall-sockets-"

	evictionPatience = time.Minute
)

// slot is the place of one database in a data folder: a subfolder, and a run file beside it.
//
// The database and all its children inherit a lock on the run file. The kernel therefore tells us whether
// any of them is alive, which a process id cannot do: ids are reused.
type slot struct {
	home    string
	runFile string
}

// record is the content of a run file.
type record struct {
	PID       int    `json:"pid"`
	URL       string `json:"url"`
	SocketDir string `json:"socketDir"`
}

func slotIn(dir, name string) slot {
	home := filepath.Join(dir, strings.ToLower(name))
	return slot{home: home, runFile: home + ".run"}
}

// read returns the zero record for a missing or torn file, which only a dead database leaves.
func (s slot) read() (r record) {
	if content, err := os.ReadFile(s.runFile); err != nil || json.Unmarshal(content, &r) != nil {
		return record{}
	}
	return r
}

func (s slot) write(r record) error {
	content, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return os.WriteFile(s.runFile, content, 0o600)
}

func (s slot) liveURL() string {
	if !isLocked(s.runFile) {
		return ""
	}
	return s.read().URL
}

// claim returns the locked run file once no earlier process is left, sending halt to one that is.
func (s slot) claim(ctx context.Context, halt syscall.Signal) (*os.File, error) {
	file, err := os.OpenFile(s.runFile, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, unwritable(err)
	}
	deadline := time.Now().Add(evictionPatience)
	for attempt := 0; ; attempt++ {
		taken, err := tryLock(file)
		switch {
		case taken:
			return file, nil
		case err != nil:
		case time.Now().After(deadline):
			err = fmt.Errorf("a process of an earlier run still holds %s; end it (lsof names it) and start again", s.runFile)
		default:
			if attempt == 0 {
				signalOrphan(s.read().PID, halt)
			}
			err = sleep(ctx, pollInterval)
		}
		if err != nil {
			file.Close()
			return nil, err
		}
	}
}

// socketDir picks the folder for a socket: the slot's own, unless that would make the path too long.
func (s slot) socketDir(socket string) (string, error) {
	if len(filepath.Join(s.home, socket)) <= maxSocketPath {
		return s.home, nil
	}
	dir, err := os.MkdirTemp(filepath.Dir(shortPrefix), filepath.Base(shortPrefix))
	if err != nil {
		return "", fmt.Errorf("the data folder's path is too long for a socket and /tmp cannot stand in (%w); "+
			"set GUILDHALL_DATA_DIR to a shorter path", err)
	}
	return dir, nil
}

// removeStandIn deletes a stand-in socket folder, and leaves any other folder alone.
func removeStandIn(dir string) {
	if suffix, ok := strings.CutPrefix(dir, shortPrefix); ok && !strings.Contains(suffix, "/") {
		_ = os.RemoveAll(dir) // a leftover holds no data
	}
}

func sleep(ctx context.Context, wait time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(wait):
		return nil
	}
}

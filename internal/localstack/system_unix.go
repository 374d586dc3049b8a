//go:build unix

package localstack

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

func checkPlatform() error { return nil }

// tryLock takes an exclusive lock without waiting. It lasts until every copy of the descriptor is closed.
func tryLock(file *os.File) (taken bool, err error) {
	err = unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB)
	if err == nil || errors.Is(err, unix.EWOULDBLOCK) {
		return err == nil, nil
	}
	return false, fmt.Errorf("cannot lock %s (%w); set GUILDHALL_DATA_DIR to a folder on a local disk", file.Name(), err)
}

// lockedElsewhere probes with a shared lock, so that two probes do not mistake each other for a holder.
func lockedElsewhere(file *os.File) bool {
	return errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_SH|unix.LOCK_NB), unix.EWOULDBLOCK)
}

func detached(as *account) *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Setsid: true}
	if as != nil {
		attributes.Credential = &syscall.Credential{Uid: uint32(as.uid), Gid: uint32(as.gid)}
	}
	return attributes
}

// signalOrphan signals pid if it leads a session, as all our children do.
func signalOrphan(pid int, signal syscall.Signal) {
	if session, err := unix.Getsid(pid); pid > 1 && err == nil && session == pid {
		_ = unix.Kill(pid, signal) // the caller waits on the lock, whatever comes of this
		_ = unix.Kill(pid, unix.SIGCONT)
	}
}

// unprivilegedOwner returns the user for Postgres, which refuses to run as root, or nil if we are not root.
// That is the owner of dir; a dir that root owns is first handed to postgres, or else to nobody.
func unprivilegedOwner(dir string) (*account, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	var stat unix.Stat_t
	if err := unix.Stat(dir, &stat); err != nil {
		return nil, unwritable(err)
	}
	if stat.Uid != 0 {
		return &account{uid: int(stat.Uid), gid: int(stat.Gid)}, nil
	}
	for _, name := range []string{"postgres", "_postgres", "nobody"} {
		if found, err := user.Lookup(name); err == nil {
			uid, uidErr := strconv.Atoi(found.Uid)
			gid, gidErr := strconv.Atoi(found.Gid)
			if err := errors.Join(uidErr, gidErr); err != nil {
				return nil, err
			}
			owner := &account{uid: uid, gid: gid}
			return owner, handOver(dir, owner)
		}
	}
	return nil, errors.New("Postgres refuses to run as root, and there is no user postgres or nobody; " +
		"run Guildhall as an ordinary user")
}

// handOver changes the owner of dir itself last, so that an interrupted change is taken up again.
func handOver(dir string, to *account) error {
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || path == dir {
			return err
		}
		return os.Lchown(path, to.uid, to.gid)
	})
	if err == nil {
		err = os.Chown(dir, to.uid, to.gid)
	}
	if err != nil {
		return fmt.Errorf("cannot hand Postgres its folder (%w); run Guildhall as an ordinary user", err)
	}
	return nil
}

// inheritOwner gives all that root has written in another user's folder to that user.
func inheritOwner(dir string) error {
	var stat unix.Stat_t
	if err := unix.Stat(dir, &stat); err != nil || os.Geteuid() != 0 || stat.Uid == 0 {
		return err
	}
	return handOver(dir+"/", &account{uid: int(stat.Uid), gid: int(stat.Gid)}) // The slash follows a link.
}

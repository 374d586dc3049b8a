//go:build !unix

package localstack

import (
	"errors"
	"os"
	"syscall"
)

var errPlatform = errors.New("the Guildhall server runs on Linux and macOS only; on Windows, run it under WSL or Docker")

func checkPlatform() error                       { return errPlatform }
func tryLock(*os.File) (bool, error)             { return false, errPlatform }
func lockedElsewhere(*os.File) bool              { return false }
func detached(*account) *syscall.SysProcAttr     { return nil }
func signalOrphan(int, syscall.Signal)           {}
func unprivilegedOwner(string) (*account, error) { return nil, errPlatform }
func inheritOwner(string) error                  { return errPlatform }

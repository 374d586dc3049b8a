//go:build unix && !linux

package process

import "syscall"

// dieWithParent leaves the job to the watchdog on these systems.
func dieWithParent(*syscall.SysProcAttr) {}

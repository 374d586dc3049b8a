package process

import (
	"os"
	"os/exec"
	"unsafe"

	"golang.org/x/sys/windows"
)

var relayed = []os.Signal{os.Interrupt}

type child struct {
	cmd *exec.Cmd
	job windows.Handle
}

func prepare(cmd *exec.Cmd, _ string) *child { return &child{cmd: cmd} }

// stop kills, since Windows has no way to ask a single console process to stop.
func (c *child) stop() error { return c.cmd.Process.Kill() }

// relay has nothing to send: the console gives Ctrl-C to every process attached to it.
func (*child) relay(os.Signal) {}

// adopt puts the child in a job that Windows ends when this process does, or at release. If the system
// refuses, the child runs unguarded.
func (c *child) adopt() {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return
	}
	c.job = job
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, _ = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	_ = c.cmd.Process.WithHandle(func(handle uintptr) {
		_ = windows.AssignProcessToJobObject(job, windows.Handle(handle))
	})
}

func (c *child) release() {
	if c.job != 0 {
		_ = windows.CloseHandle(c.job)
	}
}

package web

import (
	"cmp"
	"net"
	"net/url"
	"os"
	"os/exec"
	"regexp"
	"sync"
)

var plainPath = regexp.MustCompile(`^[\w./-]+/guildhall$`)

// uninstalledPath is where this binary is, if it is not on the PATH (as after "make run") and needs no quoting.
var uninstalledPath = sync.OnceValue(func() string {
	self, _ := os.Executable()
	if _, err := exec.LookPath("guildhall"); err == nil || !plainPath.MatchString(self) {
		return ""
	}
	return self
})

// Launcher returns how the reader's shell finds guildhall. Only an admin at the server's own machine gets its path.
func (f *frame) Launcher() string {
	if base, err := url.Parse(f.BaseURL); err == nil && f.Me != nil && f.Me.IsAdmin {
		if base.Hostname() == "localhost" || net.ParseIP(base.Hostname()).IsLoopback() {
			return cmp.Or(uninstalledPath(), "guildhall")
		}
	}
	return "guildhall"
}

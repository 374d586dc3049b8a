package jail

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

// init takes over a test binary that was started as the inner half of a confined command, so that importing
// this package is all the set-up that a test needs.
func init() {
	if len(os.Args) < 2 || os.Args[1] != enterFlag {
		return
	}
	err := raiseLoopback()
	if err == nil && len(os.Args) > 4 { // with no command, this is only a probe
		err = enter(os.Args[2], strings.Split(os.Args[3], ","), os.Args[4:])
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "jail:", err)
		os.Exit(1)
	}
	os.Exit(0)
}

func raiseLoopback() error {
	socket, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return err
	}
	defer unix.Close(socket)
	request, err := unix.NewIfreq("lo")
	if err != nil {
		return err
	}
	request.SetUint16(unix.IFF_UP | unix.IFF_LOOPBACK | unix.IFF_RUNNING)
	return unix.IoctlIfreq(socket, unix.SIOCSIFFLAGS, request)
}

func enter(doorPath string, addresses, argv []string) error {
	if launcher, err := url.Parse(os.Getenv("HTTPS_PROXY")); err == nil {
		addresses = append(addresses, launcher.Host)
	}
	door, err := unix.Socket(unix.AF_UNIX, unix.SOCK_DGRAM|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return err
	}
	slices.Sort(addresses)
	for _, address := range slices.Compact(addresses) {
		if address == "" {
			continue
		}
		if err := handOver(door, doorPath, address); err != nil {
			return fmt.Errorf("relaying %s: %w", address, err)
		}
	}
	program, err := exec.LookPath(argv[0])
	if err != nil {
		return err
	}
	return unix.Exec(program, argv, os.Environ())
}

// handOver can only succeed for a loopback address, since the namespace has no other to listen on.
func handOver(door int, doorPath, address string) error {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	defer listener.Close()
	raw, err := listener.(*net.TCPListener).SyscallConn()
	if err != nil {
		return err
	}
	var sendErr error
	err = raw.Control(func(descriptor uintptr) {
		sendErr = unix.Sendmsg(door, []byte{0}, unix.UnixRights(int(descriptor)), &unix.SockaddrUnix{Name: doorPath}, 0)
	})
	return errors.Join(err, sendErr)
}

package jail

import (
	"context"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"golang.org/x/sys/unix"
)

// A confined command is `unshare … TEST-BINARY enterFlag SOCKET ADDRESSES COMMAND…`. Inside the new
// namespace the test binary listens on each address, hands the listeners to the test over SOCKET, and
// becomes COMMAND. The test then joins each connection to the same address outside.
const enterFlag = "-guildhall-jail"

var unshare = []string{"unshare", "--user", "--map-root-user", "--net"}

var available = sync.OnceValue(func() bool {
	self, err := os.Executable()
	return err == nil && exec.Command(unshare[0], append(unshare[1:], self, enterFlag)...).Run() == nil
})

// namespace returns the words to put before a command, or nil if this system allows no namespace.
func namespace(t testing.TB, addresses []string) []string {
	t.Helper()
	if !available() {
		return nil
	}
	self, _ := os.Executable()
	folder, err := os.MkdirTemp("", "jail-") // t.TempDir can be too long for a socket's path
	if err != nil {
		t.Fatalf("jail: %v", err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	path := filepath.Join(folder, "socket")
	door, err := net.ListenUnixgram("unixgram", &net.UnixAddr{Name: path})
	if err != nil {
		t.Fatalf("jail: %v", err)
	}

	// The relays outlast t.Context, so that later clean-ups can still stop a bot gracefully.
	ctx, cancel := context.WithCancel(context.Background())
	r := &relay{ctx: ctx}
	t.Cleanup(func() {
		cancel()
		r.work.Wait()
	})
	r.work.Go(func() { r.receive(door) })
	return append(unshare[:len(unshare):len(unshare)], self, enterFlag, path, strings.Join(addresses, ","))
}

type relay struct {
	ctx  context.Context
	work sync.WaitGroup
}

// own closes c when the jail ends or release is called.
func (r *relay) own(c io.Closer) (release func()) {
	stop := context.AfterFunc(r.ctx, func() { _ = c.Close() })
	return func() {
		stop()
		_ = c.Close()
	}
}

func (r *relay) receive(door *net.UnixConn) {
	defer r.own(door)()
	control := make([]byte, unix.CmsgSpace(4))
	for {
		_, size, _, _, err := door.ReadMsgUnix(make([]byte, 1), control)
		if err != nil {
			return
		}
		messages, _ := unix.ParseSocketControlMessage(control[:size])
		for _, message := range messages {
			descriptors, _ := unix.ParseUnixRights(&message)
			for _, descriptor := range descriptors {
				r.work.Go(func() { r.serve(os.NewFile(uintptr(descriptor), "listener")) })
			}
		}
	}
}

func (r *relay) serve(file *os.File) {
	listener, err := net.FileListener(file)
	_ = file.Close()
	if err != nil {
		return
	}
	defer r.own(listener)()
	for {
		inside, err := listener.Accept()
		if err != nil {
			return
		}
		r.work.Go(func() { r.join(inside) })
	}
}

func (r *relay) join(inside net.Conn) {
	defer r.own(inside)()
	outside, err := net.Dial("tcp", inside.LocalAddr().String())
	if err != nil {
		return
	}
	defer r.own(outside)()
	var directions sync.WaitGroup
	for _, ends := range [][2]net.Conn{{inside, outside}, {outside, inside}} {
		directions.Go(func() {
			_, _ = io.Copy(ends[0], ends[1])
			_ = ends[0].(*net.TCPConn).CloseWrite()
		})
	}
	directions.Wait()
}

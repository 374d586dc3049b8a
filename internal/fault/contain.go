package fault

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// Contain runs work and returns its panic, if any, as an error, so that one bad request, frame or event cannot stop
// the node. Every node reads the same events, so one that panicked would stop them all.
func Contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v\n%s", ErrPanic, cause, debug.Stack())
		}
	}()
	return work()
}

// ErrPanic marks what Contain caught.
var ErrPanic = errors.New("panic")

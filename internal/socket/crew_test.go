package socket

import (
	"context"
	"testing"
)

// A frame that is slow to load holds a writer just as a reader that has stalled does.
func TestHeldUpSocketsDoNotKeepTheCrewFromTheRest(t *testing.T) {
	const held, free = 200, 200
	release, reached := make(chan struct{}), make(chan struct{})
	var sockets []*Socket
	for i := range held + free {
		s := &Socket{}
		s.Queue(Frame{Load: func(context.Context) ([]byte, error) {
			if i < held {
				<-release
			}
			reached <- struct{}{}
			return nil, nil
		}})
		sockets = append(sockets, s)
	}
	new(Crew).Flush(sockets)
	for range free {
		<-reached
	}
	close(release)
	for range held {
		<-reached
	}
	for _, s := range sockets {
		if err := s.Drain(t.Context()); err != nil {
			t.Error(err)
		}
	}
}

// Package socket is a server-side WebSocket whose writes never block the caller.
package socket

import (
	"context"
	"errors"
	"io"
	"net/http"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"github.com/guildhall-chat/guildhall/internal/fault"
)

const (
	// maxQueued is how far, in bytes, a reader may fall behind before it is cut off.
	maxQueued = 8 << 20
	// frameOverhead is what a queued frame costs besides its body.
	frameOverhead = 64
	// closeGrace is how long the peer has to take what is queued and to answer a close.
	closeGrace = 3 * time.Second
)

var (
	// ErrClosed reports that the socket takes no more frames.
	ErrClosed = errors.New("the socket is closed")
	// ErrTooLarge reports a message past the limit. The socket can still be closed in good order.
	ErrTooLarge = errors.New("the message is too large")
)

var errNotWebSocket = fault.New(fault.Invalid, "websocket_required", "This route takes only a WebSocket upgrade.")

// The Origin check has been made before a handler runs. Frames are written without gorilla's buffer.
var upgrader = websocket.Upgrader{
	HandshakeTimeout: 10 * time.Second,
	ReadBufferSize:   512,
	WriteBufferPool:  &sync.Pool{},
	CheckOrigin:      func(*http.Request) bool { return true },
	Error:            func(http.ResponseWriter, *http.Request, int, error) {},
}

// Frame is one message.
type Frame struct {
	// Seq, if not 0, is spliced in: the message is the socket's head, Seq and Body. Sockets can so share one Body.
	Seq  int64
	Body []byte
	// Load, if set, makes Body when the frame's turn comes. A nil result sends nothing; an error closes the socket.
	Load func(context.Context) ([]byte, error)
}

// Options is what a dialect decides about its sockets.
type Options struct {
	// Head starts every frame that has a Seq.
	Head string
	// MaxRead is the largest message taken from the peer.
	MaxRead int64
	// RetryCode is the close code that asks the peer to connect again.
	RetryCode int
	// Compress, if set, appends a message's encoding to dst; messages then travel as binary.
	Compress func(dst, message []byte) ([]byte, error)
	// OnSlow is called when a reader is cut off.
	OnSlow func()
}

// Socket queues frames and writes all that are pending at once, on a goroutine that exists only while there are any.
type Socket struct {
	conn    *websocket.Conn
	options Options

	mu      sync.Mutex
	queue   []Frame
	spare   []Frame
	queued  int
	writing bool
	// farewell is the close frame's payload, set once no more frames are taken.
	farewell []byte
	idle     chan struct{}
}

// RequireUpgrade refuses a request that does not ask for a WebSocket.
func RequireUpgrade(r *http.Request) error {
	if !websocket.IsWebSocketUpgrade(r) {
		return errNotWebSocket
	}
	return nil
}

// Accept upgrades a request.
func Accept(w http.ResponseWriter, r *http.Request, options Options) (*Socket, error) {
	conn, err := upgrader.Upgrade(w, r, nil)
	if err != nil {
		return nil, errNotWebSocket
	}
	return &Socket{conn: conn, options: options}, nil
}

// Read returns the next message, or an error if none has come by deadline. One goroutine reads, and calls Release.
func (s *Socket) Read(deadline time.Time) ([]byte, error) {
	if err := s.conn.SetReadDeadline(deadline); err != nil {
		return nil, err
	}
	_, reader, err := s.conn.NextReader()
	if err != nil {
		return nil, err
	}
	message, err := io.ReadAll(io.LimitReader(reader, s.options.MaxRead+1))
	if int64(len(message)) > s.options.MaxRead {
		return nil, ErrTooLarge
	}
	return message, err
}

// Send queues a whole message and starts writing.
func (s *Socket) Send(message []byte) {
	s.Queue(Frame{Body: message})
	s.Flush()
}

// Queue adds a frame for the next Flush. A reader who has fallen too far behind is cut off instead.
func (s *Socket) Queue(frame Frame) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.farewell != nil {
		return
	}
	if s.queued > maxQueued {
		s.abort()
		s.options.OnSlow()
		return
	}
	s.queue = append(s.queue, frame)
	s.queued += len(frame.Body) + frameOverhead
}

// Flush starts writing what is queued.
func (s *Socket) Flush() {
	if s.claim() {
		go s.write()
	}
}

// claim reports whether there are frames with no writer, and makes the caller theirs.
func (s *Socket) claim() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.writing || len(s.queue) == 0 {
		return false
	}
	s.writing = true
	return true
}

// Drain writes what is queued and waits until it has gone.
func (s *Socket) Drain(ctx context.Context) error {
	s.Flush()
	s.mu.Lock()
	if s.writing && s.idle == nil {
		s.idle = make(chan struct{})
	}
	idle := s.idle
	s.mu.Unlock()
	if idle != nil {
		select {
		case <-idle:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	if s.Closing() {
		return ErrClosed
	}
	return nil
}

// Close sends a close frame after what is queued, and takes no more. Only the first call counts.
func (s *Socket) Close(code int, reason string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.farewell != nil {
		return
	}
	s.farewell = websocket.FormatCloseMessage(code, reason)
	time.AfterFunc(closeGrace, func() { s.conn.Close() })
	if !s.writing {
		s.writing = true
		go s.write()
	}
}

// Closing reports whether this end has stopped taking frames.
func (s *Socket) Closing() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.farewell != nil
}

// Release lets a close frame that is on its way go out, then frees the connection.
func (s *Socket) Release() {
	if s.Closing() {
		_ = s.Drain(context.Background()) // Close has set a timer that ends the wait.
	}
	s.Abort()
}

// Abort drops the connection and what is queued.
func (s *Socket) Abort() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.abort()
}

func (s *Socket) abort() {
	s.queue, s.queued, s.farewell = nil, 0, []byte{}
	go s.conn.Close() // Closing waits for a write in progress to give up, which the caller must not.
}

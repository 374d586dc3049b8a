package socket

import (
	"context"
	"encoding/binary"
	"math"
	"strconv"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"github.com/guildhall-chat/guildhall/internal/fault"
)

const (
	// writeChunk is about how much goes into one write, and writeTimeout how long the peer has to take it.
	writeChunk   = 64 << 10
	writeTimeout = 30 * time.Second
	loadTimeout  = 15 * time.Second
	// maxSpare is the longest queue that an idle socket keeps for reuse.
	maxSpare = 32

	finalFrame = 0x80
)

// scratch is a writer's working memory, pooled so that idle sockets hold none.
type scratch struct{ out, plain, packed []byte }

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// write sends frames until none is queued.
func (s *Socket) write() {
	buffers := scratches.Get().(*scratch)
	var sent []Frame
	for {
		frames := s.take(sent)
		if frames == nil {
			break
		}
		if err := s.writeFrames(buffers, frames); err != nil {
			s.Abort()
		}
		sent = frames
	}
	if cap(buffers.out)+cap(buffers.plain) <= 4*writeChunk {
		scratches.Put(buffers)
	}
}

// take swaps the frames just sent for those now queued. With none left it says any farewell and ends the writer.
func (s *Socket) take(sent []Frame) []Frame {
	s.mu.Lock()
	defer s.mu.Unlock()
	if clear(sent); sent != nil && cap(sent) <= maxSpare {
		s.spare = sent[:0]
	}
	if frames := s.queue; len(frames) > 0 {
		s.queue, s.spare, s.queued = s.spare, nil, 0
		return frames
	}
	if farewell := s.farewell; len(farewell) > 0 {
		s.farewell = []byte{}
		s.mu.Unlock()
		_ = s.conn.WriteControl(websocket.CloseMessage, farewell, time.Now().Add(closeGrace))
		s.mu.Lock()
	}
	s.writing = false
	if s.idle != nil {
		close(s.idle)
		s.idle = nil
	}
	return nil
}

// writeFrames frames the messages itself, because gorilla makes a system call for each. A write to the connection is
// atomic, so gorilla's pongs cannot land inside one.
func (s *Socket) writeFrames(b *scratch, frames []Frame) (err error) {
	b.out = b.out[:0]
	for _, frame := range frames {
		if frame.Load != nil {
			if frame.Body, err = load(frame); err != nil {
				s.abandon()
				break
			} else if frame.Body == nil {
				continue
			}
		}
		if err := s.appendFrame(b, frame); err != nil {
			return err
		}
		if len(b.out) >= writeChunk {
			if err := s.writeOut(b); err != nil {
				return err
			}
		}
	}
	return s.writeOut(b)
}

func load(frame Frame) (body []byte, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), loadTimeout)
	defer cancel()
	err = fault.Contain(func() (err error) {
		body, err = frame.Load(ctx)
		return err
	})
	return body, err
}

// abandon closes without sending the frames behind one that could not be made, so that the peer never sees a gap.
func (s *Socket) abandon() {
	s.Close(s.options.RetryCode, "Try again.")
	s.mu.Lock()
	defer s.mu.Unlock()
	s.queue = nil
}

func (s *Socket) appendFrame(b *scratch, frame Frame) (err error) {
	b.plain = b.plain[:0]
	if frame.Seq != 0 {
		b.plain = strconv.AppendInt(append(b.plain, s.options.Head...), frame.Seq, 10)
	}
	if s.options.Compress == nil {
		b.out = appendHeader(b.out, websocket.TextMessage, len(b.plain)+len(frame.Body))
		b.out = append(append(b.out, b.plain...), frame.Body...)
		return nil
	}
	b.plain = append(b.plain, frame.Body...)
	b.packed, err = s.options.Compress(b.packed[:0], b.plain)
	b.out = append(appendHeader(b.out, websocket.BinaryMessage, len(b.packed)), b.packed...)
	return err
}

// appendHeader appends the header of an unmasked frame (RFC 6455, section 5.2).
func appendHeader(out []byte, opcode byte, length int) []byte {
	switch {
	case length < 126:
		return append(out, finalFrame|opcode, byte(length))
	case length <= math.MaxUint16:
		return binary.BigEndian.AppendUint16(append(out, finalFrame|opcode, 126), uint16(length))
	}
	return binary.BigEndian.AppendUint64(append(out, finalFrame|opcode, 127), uint64(length))
}

func (s *Socket) writeOut(b *scratch) error {
	if len(b.out) == 0 {
		return nil
	}
	conn := s.conn.NetConn()
	if err := conn.SetWriteDeadline(time.Now().Add(writeTimeout)); err != nil {
		return err
	}
	_, err := conn.Write(b.out)
	b.out = b.out[:0]
	return err
}

package gateway

import (
	"bytes"
	"sync/atomic"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zstd"
)

// compressor appends one message's share of a socket's compressed stream to dst.
type compressor = func(dst, message []byte) ([]byte, error)

// zlibStream compresses each message without reference to earlier ones, so a socket holds no compressor's memory.
// Together they are one zlib stream, and each ends in the sync marker that clients look for.
func zlibStream() compressor {
	header := []byte{0x78, 0x9c}
	return func(dst, message []byte) ([]byte, error) {
		out := bytes.NewBuffer(append(dst, header...))
		header = nil
		err := flate.StatelessDeflate(out, message, false, nil)
		return out.Bytes(), err
	}
}

const (
	zstdWindow = 32 << 10
	// zstdHeader opens a frame of unknown length with that window and no checksum (RFC 8878, section 3.1.1).
	zstdHeader = "\x28\xb5\x2f\xfd\x00\x28"
)

// zstdStream is one endless zstd frame, flushed after each message. Its encoder takes a few hundred kilobytes, so until
// the socket has identified, its few small messages go as raw blocks.
func zstdStream(identified *atomic.Bool) compressor {
	var (
		encoder *zstd.Encoder
		sink    struct{ *bytes.Buffer }
		header  = zstdHeader
	)
	return func(dst, message []byte) (_ []byte, err error) {
		dst, header = append(dst, header...), ""
		if !identified.Load() {
			size := len(message) << 3
			return append(append(dst, byte(size), byte(size>>8), byte(size>>16)), message...), nil
		}
		first := encoder == nil
		if first {
			encoder, err = zstd.NewWriter(&sink, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
				zstd.WithWindowSize(zstdWindow), zstd.WithLowerEncoderMem(true), zstd.WithEncoderCRC(false))
			if err != nil {
				return nil, err
			}
		}
		sink.Buffer = bytes.NewBuffer(dst)
		defer func() { sink.Buffer = nil }()
		if _, err := encoder.Write(message); err != nil {
			return nil, err
		}
		err = encoder.Flush()
		out := sink.Bytes()
		if first && err == nil { // The encoder opens the frame again, in the same words.
			out = append(out[:len(dst)], out[len(dst)+len(zstdHeader):]...)
		}
		return out, err
	}
}

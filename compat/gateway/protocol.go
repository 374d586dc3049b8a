package gateway

import (
	"context"
	"encoding/json"
	"fmt"
	"time"
)

// Opcodes.
const (
	opHeartbeat      = 1
	opIdentify       = 2
	opPresence       = 3
	opVoiceState     = 4
	opResume         = 6
	opReconnect      = 7
	opRequestMembers = 8
	opInvalidSession = 9
	opHello          = 10
	opHeartbeatAck   = 11
	opSoundboard     = 31
	opChannelInfo    = 43

	dispatchHead = `{"op":0,"s":`
)

const (
	heartbeatInterval = 41250 * time.Millisecond
	silenceLimit      = 2 * heartbeatInterval
	// identifyLimit is how long a socket may stay anonymous. Libraries queue shards for five seconds each.
	identifyLimit = 30 * time.Second
	maxFrame      = 16 << 10
	frameTimeout  = 2 * time.Minute
)

// closing is a close code with its reason.
type closing struct {
	code   int
	reason string
}

func (c closing) Error() string { return c.reason }

var (
	closeRetry          = closing{4000, "Reconnect and resume."}
	closeBadOpcode      = closing{4001, "Unknown opcode."}
	closeBadFrame       = closing{4002, "Error while decoding payload."}
	closeBadEncoding    = closing{4002, "Guildhall speaks only JSON: connect with encoding=json, not ETF."}
	closeBadCompression = closing{4002, "Unknown compression: use zlib-stream or zstd-stream."}
	closeAnonymous      = closing{4003, "Not authenticated."}
	closeBadToken       = closing{4004, "Authentication failed."}
	closeIdentified     = closing{4005, "Already authenticated."}
	closeFlood          = closing{4008, "Rate limited."}
	closeTimedOut       = closing{4009, "Session timed out."}
	closeBadShard       = closing{4010, "Invalid shard."}
	closeBadVersion     = closing{4012, "Invalid API version."}
	closeBadIntents     = closing{4013, "Invalid intent(s)."}
)

// control encodes a frame that is not a dispatch.
func control(op int, data string) []byte {
	return fmt.Appendf(nil, `{"op":%d,"s":null,"t":null,"d":%s}`, op, data)
}

var (
	helloFrame          = control(opHello, fmt.Sprintf(`{"heartbeat_interval":%d}`, heartbeatInterval.Milliseconds()))
	ackFrame            = control(opHeartbeatAck, "null")
	reconnectFrame      = control(opReconnect, "null")
	invalidSessionFrame = control(opInvalidSession, "false")
)

// command is what a client may send under one opcode.
type command struct {
	needs state
	run   handler
}

type handler func(c *connection, ctx context.Context, data json.RawMessage) error

type state int

const (
	anyState state = iota
	anonymous
	identified
)

var commands = map[int]command{
	opHeartbeat:      {anyState, (*connection).heartbeat},
	opIdentify:       {anonymous, decoded((*connection).identify)},
	opResume:         {anonymous, decoded((*connection).resume)},
	opPresence:       {identified, decoded((*connection).updatePresence)},
	opVoiceState:     {identified, decoded((*connection).updateVoiceState)},
	opRequestMembers: {identified, decoded((*connection).requestMembers)},
	opSoundboard:     unsupported(opSoundboard),
	opChannelInfo:    unsupported(opChannelInfo),
}

// decoded gives a command its data as a T.
func decoded[T any](run func(*connection, context.Context, T) error) handler {
	return func(c *connection, ctx context.Context, data json.RawMessage) error {
		var in T
		if json.Unmarshal(data, &in) != nil {
			return closeBadFrame
		}
		return run(c, ctx, in)
	}
}

package socket

import "github.com/guildhall-chat/guildhall/internal/shape"

// Tail encodes the part of a dispatch that follows its sequence number, which both gateways spell alike.
// It panics if body cannot be encoded, which only a mistake in its type can cause.
func Tail(name string, body any) []byte {
	tail, err := shape.AppendJSON(append(make([]byte, 0, 1024), `,"t":"`+name+`","d":`...), body)
	if err != nil {
		panic(err)
	}
	return append(tail, '}')
}

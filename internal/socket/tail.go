package socket

import (
	"bytes"
	"encoding/json"
)

// Tail encodes the part of a dispatch that follows its sequence number, which both gateways spell alike.
// It panics if body cannot be encoded, which only a mistake in its type can cause.
func Tail(name string, body any) []byte {
	tail := bytes.NewBuffer(make([]byte, 0, 1024))
	tail.WriteString(`,"t":"` + name + `","d":`)
	encoder := json.NewEncoder(tail)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(body); err != nil {
		panic(err)
	}
	tail.Bytes()[tail.Len()-1] = '}'
	return tail.Bytes()
}

// Package models holds the stored rows, their SQL migrations, ids and permission bits.
package models

import (
	"bytes"
	"errors"
	"strconv"
	"time"
)

// ID is a snowflake: 42 bits of milliseconds since Discord's epoch, 10 of worker number and 12 of sequence.
// Zero means "none" and travels as JSON null.
type ID int64

const (
	epochMillis = 1420070400000
	timeShift   = 22
)

// ErrMalformedID reports text that is not a snowflake.
var ErrMalformedID = errors.New("not a snowflake id")

// ParseID reads a decimal id.
func ParseID(text string) (ID, error) {
	n, err := strconv.ParseUint(text, 10, 63)
	if err != nil {
		return 0, ErrMalformedID
	}
	return ID(n), nil
}

// FirstIDAt returns the smallest id that can be made at t.
func FirstIDAt(t time.Time) ID { return ID(max(t.UnixMilli()-epochMillis, 0) << timeShift) }

// Time returns when the id was made.
func (id ID) Time() time.Time { return time.UnixMilli(int64(id)>>timeShift + epochMillis).UTC() }

// Shard returns the gateway shard, out of count, that carries the guild with this id.
func (id ID) Shard(count int) int { return int(int64(id) >> timeShift % int64(count)) }

func (id ID) String() string { return strconv.FormatInt(int64(id), 10) }

// MarshalJSON writes a string, because JavaScript numbers cannot hold an id.
func (id ID) MarshalJSON() ([]byte, error) { return id.AppendTo(make([]byte, 0, maxQuoted)), nil }

// AppendTo appends the id's JSON.
func (id ID) AppendTo(out []byte) []byte {
	if id == 0 {
		return append(out, "null"...)
	}
	return appendQuoted(out, int64(id))
}

// UnmarshalJSON takes a string or a number; null and "" mean none.
func (id *ID) UnmarshalJSON(data []byte) error {
	n, err := unquoteInt[ID](data)
	*id = n
	return err
}

// maxQuoted is the length of the longest int64 in quotes.
const maxQuoted = 21

func appendQuoted(out []byte, n int64) []byte {
	return append(strconv.AppendInt(append(out, '"'), n, 10), '"')
}

func unquoteInt[T ~int64](data []byte) (T, error) {
	digits := bytes.Trim(data, `"`)
	if len(digits) == 0 || string(data) == "null" {
		return 0, nil
	}
	n, err := strconv.ParseUint(string(digits), 10, 63)
	if err != nil {
		return 0, typeError[T]()
	}
	return T(n), nil
}

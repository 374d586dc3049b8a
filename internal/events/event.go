// Package events carries changes from the transaction that makes them to every node.
//
// A change and its events commit together, the events as a row of the outbox. The relay moves outbox rows in order
// onto one Redis stream, and each node's feed reads that stream. Nothing is announced before it commits, nothing that
// committed goes unannounced, and everyone sees the same order.
package events

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"

	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Event is something that happened, and who may hear of it. Its methods are not safe for concurrent use.
type Event struct {
	ID       models.ID `json:"id"`
	Name     string    `json:"name,omitempty"`
	Audience Audience  `json:"to,omitzero"`
	// Stale lists the subjects whose cached state the transaction outdated.
	Stale []models.ID `json:"stale,omitempty"`

	data    []byte
	decoded any
	memos   []memo
}

type memo struct{ key, value any }

// Kind is a kind of event whose payload is a T.
type Kind[T any] struct{ Name string }

// Define names a kind. Payloads travel as JSON between nodes that may run neighbouring releases.
func Define[T any](name string) Kind[T] { return Kind[T]{Name: name} }

// Emit announces data to an audience if, and when, tx commits.
func (k Kind[T]) Emit(tx *Tx, to Audience, data T) {
	tx.pending.add(&Event{Name: k.Name, Audience: to}, data)
}

// Of returns the payload, and false if e is of another kind. The payload is shared: do not change it.
func (k Kind[T]) Of(e *Event) (*T, bool) {
	if e.Name != k.Name {
		return nil, false
	}
	if e.decoded == nil {
		data := new(T)
		if json.Unmarshal(e.data, data) != nil {
			return nil, false
		}
		e.decoded = data
	}
	data, ok := e.decoded.(*T)
	return data, ok
}

// Memo returns what build returned for this event and key the first time, so that an event is encoded once per view.
func Memo[K comparable, V any](e *Event, key K, build func() V) V {
	for _, m := range e.memos {
		if other, ok := m.key.(K); ok && other == key {
			return m.value.(V)
		}
	}
	value := build()
	e.memos = append(e.memos, memo{key, value})
	return value
}

// pending is events that are waiting for their commit.
type pending struct {
	nextID func() models.ID
	first  models.ID
	lines  []byte
	events []*Event
	err    error
}

// add appends one line: the envelope, a tab and the payload. Compact JSON holds neither tabs nor line breaks.
func (p *pending) add(e *Event, data any) {
	e.ID = p.nextID()
	if p.first == 0 {
		p.first = e.ID
	}
	lines, err := shape.AppendJSON(p.lines, e)
	if err == nil {
		lines, err = shape.AppendJSON(append(lines, '\t'), data)
	}
	p.lines, p.err = append(lines, '\n'), cmp.Or(p.err, err)
}

// Batch is the events of one stream entry. A position counts the bytes of all events ever relayed, so a batch starts
// where the one before it ends and a reader can prove that it has missed nothing.
type Batch struct {
	Start, End int64
	Events     []*Event
}

// copyEvents is for consumers, which run beside the listeners that keep the batch.
func (b *Batch) copyEvents() []*Event {
	return shape.List(b.Events, func(e *Event) *Event { return new(*e) })
}

func parseBatch(start int64, lines []byte) (*Batch, error) {
	batch := &Batch{Start: start, End: start + int64(len(lines))}
	for line := range bytes.Lines(lines) {
		envelope, data, _ := bytes.Cut(line, []byte{'\t'})
		e := &Event{data: data}
		if err := json.Unmarshal(envelope, e); err != nil {
			return nil, fmt.Errorf("event batch at %d: %w", start, err)
		}
		batch.Events = append(batch.Events, e)
	}
	return batch, nil
}

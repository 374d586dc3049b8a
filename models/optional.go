package models

import (
	"encoding/json"
	"reflect"
)

// Optional is one field of a partial update. An absent field leaves Set false; null sets the zero value.
type Optional[T any] struct {
	Value T
	Set   bool
}

// Some returns a field that is set to value.
func Some[T any](value T) Optional[T] { return Optional[T]{Value: value, Set: true} }

// Apply stores the value in target if the field was given.
func (o Optional[T]) Apply(target *T) {
	if o.Set {
		*target = o.Value
	}
}

// Or returns the value, or fallback if the field was absent.
func (o Optional[T]) Or(fallback T) T {
	o.Apply(&fallback)
	return fallback
}

// UnmarshalJSON records that the field was present.
func (o *Optional[T]) UnmarshalJSON(data []byte) error {
	o.Set = true
	return json.Unmarshal(data, &o.Value)
}

// MarshalJSON writes the value; tag the field omitzero to leave an absent one out.
func (o Optional[T]) MarshalJSON() ([]byte, error) { return json.Marshal(o.Value) }

// ValueType lets API descriptions show the field as a nullable T.
func (Optional[T]) ValueType() reflect.Type { return reflect.TypeFor[*T]() }

// typeError is the error to which encoding/json adds the path of the offending field.
func typeError[T any]() error {
	return &json.UnmarshalTypeError{Value: "value", Type: reflect.TypeFor[T]()}
}

// Package shape has the small conversions that every door needs to render JSON.
package shape

// List converts each item. The result is never nil, because clients break on null where they expect a list.
func List[T, U any](items []T, convert func(T) U) []U {
	list := make([]U, len(items))
	for i, item := range items {
		list[i] = convert(item)
	}
	return list
}

// OrEmpty returns items, or an empty list in place of nil.
func OrEmpty[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

// OrNull returns a pointer to value, or nil in place of the zero value.
func OrNull[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return new(value)
}

// One returns a function that renders a service's result, or passes its error on.
func One[T, U any](render func(T) U) func(T, error) (U, error) {
	return func(value T, err error) (rendered U, _ error) {
		if err != nil {
			return rendered, err
		}
		return render(value), nil
	}
}

// Many is One for a service that returns a list.
func Many[T, U any](render func(T) U) func([]T, error) ([]U, error) {
	return One(func(items []T) []U { return List(items, render) })
}

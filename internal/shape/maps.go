package shape

// Map converts each value. The result is nil for an empty map.
func Map[K comparable, T, U any](items map[K]T, convert func(T) U) map[K]U {
	if len(items) == 0 {
		return nil
	}
	converted := make(map[K]U, len(items))
	for key, item := range items {
		converted[key] = convert(item)
	}
	return converted
}

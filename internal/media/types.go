package media

import (
	"maps"
	"slices"
)

// Types returns the content types that Upload takes.
func Types() []string { return slices.Sorted(maps.Keys(extensions)) }

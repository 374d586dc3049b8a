package shape

import (
	"strings"
	"time"
)

// ParseTime reads ISO 8601, with or without an offset. What it cannot read is the zero time.
func ParseTime(text string) (time.Time, bool) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05", time.DateOnly} {
		if parsed, err := time.Parse(layout, strings.Replace(text, " ", "T", 1)); err == nil {
			return parsed, true
		}
	}
	return time.Time{}, false
}

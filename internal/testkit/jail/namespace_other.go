//go:build !linux

package jail

import "testing"

func namespace(testing.TB, []string) []string { return nil }

package cache

import (
	"testing"

	"github.com/guildhall-chat/guildhall/models"
)

func TestAValueLastsUntilItsSubjectChanges(t *testing.T) {
	var (
		clock      Clock
		loads      int
		duringLoad = func() {}
	)
	kept := New[string, int](&clock, 8)
	want := func(value int) {
		t.Helper()
		got, _ := kept.Get("key", func() (int, []models.ID, error) {
			loads++
			duringLoad()
			return loads, []models.ID{1}, nil
		})
		if got != value {
			t.Fatalf("got load %d, want %d", got, value)
		}
	}
	want(1)
	clock.Invalidate(2)
	want(1)
	clock.Invalidate(1)
	want(2)
	clock.Reset()

	// A change that commits while the value is being read must not be hidden by it.
	duringLoad = func() { clock.Invalidate(1) }
	want(3)
	duringLoad = func() {}
	want(4)
	want(4)
}

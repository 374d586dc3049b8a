package bottest

import (
	"cmp"
	"fmt"
	"strings"
	"sync"
)

// transcript is the conversation as a failed test prints it.
type transcript struct {
	lines tail
	// rooms maps ids to names. shown holds the versions written so far, since several people see each one.
	// latest maps a message's id to its last description.
	rooms, shown, latest sync.Map
}

func (t *transcript) String() string { return t.lines.String() }

func (t *transcript) name(roomID, name string) { t.rooms.Store(roomID, name) }

func (t *transcript) nameOf(roomID string) string {
	stored, _ := t.rooms.Load(roomID)
	name, _ := stored.(string)
	return cmp.Or(name, "channel "+roomID)
}

func (t *transcript) note(format string, args ...any) {
	fmt.Fprintln(&t.lines, strings.ReplaceAll(fmt.Sprintf(format, args...), "\n", "\n    "))
}

func (t *transcript) noteIn(roomID, format string, args ...any) {
	t.note("[%s] %s", t.nameOf(roomID), fmt.Sprintf(format, args...))
}

func (t *transcript) show(v version) {
	m := &v.message
	if _, repeated := t.shown.LoadOrStore(fmt.Sprint(v.deleted, m.key()), true); repeated {
		return
	}
	switch before, known := t.latest.Swap(m.ID, m.String()); {
	case v.deleted && known:
		t.noteIn(m.roomID(), "(deleted) %s", before)
	case v.deleted:
		t.noteIn(m.roomID(), "(deleted) message %s", m.ID)
	case known:
		t.noteIn(m.roomID(), "(edited) %s", m)
	default:
		t.noteIn(m.roomID(), "%s", m)
	}
}

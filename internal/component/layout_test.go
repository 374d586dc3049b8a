package component

import (
	"encoding/json"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// A layout that passes is stored as the check returns it, and an edit checks it again.
func FuzzCheck(f *testing.F) {
	f.Add(`[{"type":1,"components":[{"type":2,"style":1,"custom_id":"a","label":"A"}]}]`, false)
	f.Add(`[{"type":17,"components":[{"type":9,"components":[{"type":10,"content":"a"}],
		"accessory":{"type":11,"media":{"url":"attachment://a"}}},{"type":13,"file":{"url":"attachment://a"}}]}]`, true)
	f.Add(`[{"type":18,"label":"A","component":{"type":3,"custom_id":"a","options":[{"label":"b","value":"c"}]}}]`, true)
	f.Fuzz(func(t *testing.T, body string, v2 bool) {
		var layout []models.Component
		if json.Unmarshal([]byte(body), &layout) != nil {
			t.Skip()
		}
		CheckModal(new(fault.Check), models.Modal{CustomID: "a", Title: "A", Components: layout})
		var first, again fault.Check
		if checked := Check(&first, layout, v2); first.Err() == nil {
			Text(checked)
			if Check(&again, checked, v2); again.Err() != nil {
				t.Errorf("refused the second time: %v", again.Err())
			}
		}
	})
}

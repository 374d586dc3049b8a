package automod

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/guildhall-chat/guildhall/models"
)

// Matches are found in one spelling of a text and cut from another, so their offsets must agree.
func FuzzFilter(f *testing.F) {
	f.Add("İ ｃａｔs\u200b and\u3000Ⱥ catalog", "cat*", "catalog", "a.d")
	f.Fuzz(func(t *testing.T, written, word, allowed, pattern string) {
		if !utf8.ValidString(written+" "+word+" "+allowed) ||
			keywordProblem(word)+keywordProblem(allowed)+patternProblem(pattern) != "" {
			t.Skip()
		}
		filter, err := newFilter(models.AutomodMetadata{
			Keywords: []string{word}, Allowed: []string{allowed}, Patterns: []string{pattern},
		})
		if err != nil {
			t.Fatalf("a pattern that passed its check does not compile: %v", err)
		}
		said := newText(written)
		if found, _ := filter.find(said); !utf8.ValidString(found.content) || !strings.Contains(said.plain, found.content) {
			t.Errorf("matched %q in %q", found.content, said.plain)
		}
	})
}

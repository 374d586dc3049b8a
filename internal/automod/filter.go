package automod

import (
	"iter"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// text is what a member wrote, without invisible characters and with styled letters made plain.
// An offset means the same in both spellings.
type text struct{ plain, folded string }

func newText(written string) text {
	plain := norm.NFKC.String(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, written))
	return text{plain, strings.Map(func(r rune) rune {
		folded := unicode.ToLower(r)
		if unicode.IsSpace(r) {
			folded = ' '
		}
		if utf8.RuneLen(folded) != utf8.RuneLen(r) {
			return r
		}
		return folded
	}, plain)}
}

func inWord(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// splitsWord reports whether an offset lies inside a word.
func (t text) splitsWord(at int) bool {
	before, _ := utf8.DecodeLastRuneInString(t.folded[:at])
	after, _ := utf8.DecodeRuneInString(t.folded[at:])
	return inWord(before) && inWord(after)
}

// widen returns a stretch with the whole of the words that it begins and ends in.
func (t text) widen(start, end int) (int, int) {
	if t.splitsWord(start) {
		start = len(strings.TrimRightFunc(t.folded[:start], inWord))
	}
	if t.splitsWord(end) {
		end = len(t.folded) - len(strings.TrimLeftFunc(t.folded[end:], inWord))
	}
	return start, end
}

// keyword matches whole words, except on a side where it has a wildcard.
type keyword struct {
	written, core      string
	openStart, openEnd bool
}

func newKeyword(written string) keyword {
	folded := strings.TrimSpace(newText(written).folded)
	return keyword{written, strings.Trim(folded, "* "), strings.HasPrefix(folded, "*"), strings.HasSuffix(folded, "*")}
}

// in yields the start and end of each match.
func (k keyword) in(t text) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for from := 0; from < len(t.folded); {
			found := strings.Index(t.folded[from:], k.core)
			if found < 0 {
				return
			}
			start, end := from+found, from+found+len(k.core)
			if (k.openStart || !t.splitsWord(start)) && (k.openEnd || !t.splitsWord(end)) && !yield(start, end) {
				return
			}
			from = start + 1
		}
	}
}

// maxExcused is how many of one pattern's matches the allow list may cover, since each costs another search.
const maxExcused = 50

// filter is a keyword rule, ready to run.
type filter struct {
	keywords, allowed []keyword
	patterns          []*regexp.Regexp
	written           []string
}

func newFilter(metadata models.AutomodMetadata) (filter, error) {
	f := filter{
		keywords: shape.List(metadata.Keywords, newKeyword), allowed: shape.List(metadata.Allowed, newKeyword),
		written: metadata.Patterns,
	}
	for _, pattern := range metadata.Patterns {
		compiled, err := regexp.Compile("(?i)" + pattern)
		if err != nil {
			return filter{}, err
		}
		f.patterns = append(f.patterns, compiled)
	}
	return f, nil
}

// match is the keyword or pattern that matched, and the words that it was found in.
type match struct{ keyword, content string }

// find returns the first match that the allow list does not cover.
func (f filter) find(t text) (match, bool) {
	var reach []int
	allowed := func(start, end int) bool {
		if reach == nil {
			reach = f.allowedReach(t)
		}
		return reach[start] >= end
	}
	for _, k := range f.keywords {
		for start, end := range k.in(t) {
			if !allowed(start, end) {
				start, end = t.widen(start, end)
				return match{k.written, t.plain[start:end]}, true
			}
		}
	}
	searches := 1
	if len(f.allowed) > 0 {
		searches += maxExcused
	}
	for i, pattern := range f.patterns {
		for excused, at := range pattern.FindAllStringIndex(t.plain, searches) {
			if excused == maxExcused || !allowed(at[0], at[1]) {
				return match{f.written[i], t.plain[at[0]:at[1]]}, true
			}
		}
	}
	return match{}, false
}

// allowedReach returns, for each offset, where the longest allowed stretch that starts there or earlier ends.
func (f filter) allowedReach(t text) []int {
	reach := make([]int, len(t.folded)+1)
	for _, k := range f.allowed {
		covered := 0
		for start, end := range k.in(t) {
			if end > covered {
				start, covered = t.widen(start, end)
				reach[start] = max(reach[start], covered)
			}
		}
	}
	for i := 1; i < len(reach); i++ {
		reach[i] = max(reach[i], reach[i-1])
	}
	return reach
}

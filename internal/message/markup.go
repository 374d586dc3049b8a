package message

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/guildhall-chat/guildhall/models"
)

// markup finds what may be a mention or an emote. Code, links and escapes match too, so that they are passed over.
var markup = regexp.MustCompile("(?s)```.*?```|``.*?``|`[^`]+`" + `|https?://[^\s<]+|\\[@<:]` +
	`|<@[!&]?\d+>|<a?:\w+:\d+>|<t:-?\d+(?::\w)?>|</[^<>:]+:\d+>|@[\w.]+|:\w{2,32}:`)

type tokenKind int

const (
	userByID tokenKind = iota
	roleByID
	emoteByID
	// byName is "@name", which natively is a handle or else a role.
	byName
	emoteByName
	everyone
)

// token is a mention or an emote, at text[start:end].
type token struct {
	kind       tokenKind
	start, end int
	id         models.ID
	name       string
}

func tokenize(text string) (tokens []token) {
	if !strings.ContainsAny(text, "@:") {
		return nil
	}
	for _, span := range markup.FindAllStringIndex(text, -1) {
		t := token{start: span[0], end: span[1]}
		if t.read(text) {
			tokens = append(tokens, t)
		}
	}
	return tokens
}

// read fills the token in, and reports whether its span is one.
func (t *token) read(text string) bool {
	match := text[t.start:t.end]
	inner := match[1 : len(match)-1]
	var digits string
	switch {
	case strings.HasPrefix(match, "<@&"):
		t.kind, digits = roleByID, inner[2:]
	case strings.HasPrefix(match, "<@"):
		t.kind, digits = userByID, strings.TrimLeft(inner, "@!")
	case strings.HasPrefix(match, "<:") || strings.HasPrefix(match, "<a:"):
		parts := strings.Split(inner, ":")
		t.kind, t.name, digits = emoteByID, parts[1], parts[2]
	case match[0] == ':':
		t.kind, t.name = emoteByName, inner
		return true
	case match[0] == '@':
		t.kind, t.name = byName, strings.ToLower(match[1:])
		if word := strings.TrimRight(t.name, "."); word == "everyone" || word == "here" {
			t.kind = everyone
		}
		// In an email address the sign follows a letter or a digit.
		before, _ := utf8.DecodeLastRuneInString(text[:t.start])
		return before >= utf8.RuneSelf || !unicode.IsLetter(before) && !unicode.IsDigit(before)
	default:
		return false
	}
	id, err := models.ParseID(digits)
	t.id = id
	return err == nil
}

// readings returns what "@name" may mean, longest first: a dot at its end can also be the end of a sentence.
func (t *token) readings() []string {
	return slices.Compact([]string{t.name, strings.TrimSuffix(t.name, "."), strings.TrimRight(t.name, ".")})
}

// respell returns the text with each token replaced by what spell returns for it. "" leaves a token as it is.
func respell(text string, tokens []token, spell func(token) string) string {
	var out strings.Builder
	done := 0
	for _, t := range tokens {
		if spelling := spell(t); spelling != "" {
			out.WriteString(text[done:t.start])
			out.WriteString(spelling)
			done = t.end
		}
	}
	if done == 0 {
		return text
	}
	return out.String() + text[done:]
}

func emoteMarkup(emote *models.Emote) string {
	opening := "<:"
	if emote.Image.Animated() {
		opening = "<a:"
	}
	return opening + emote.Name + ":" + emote.ID.String() + ">"
}

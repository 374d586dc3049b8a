package message

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// Whatever is typed, tokens lie in order within the text, and a code block hides them all.
func TestTokenize(t *testing.T) {
	pieces := strings.Fields(`< > @ ! & : a . \ 12 99999999999999999999 é <@1> <a:x:2> :ok: @here https:// </`)
	texts := rapid.Custom(func(t *rapid.T) string {
		return strings.Join(rapid.SliceOf(rapid.SampledFrom(append(pieces, " ", "\n"))).Draw(t, "pieces"), "")
	})
	for seed := range 500 {
		text := texts.Example(seed + 1)
		if same := respell(text, tokenize(text), func(k token) string { return text[k.start:k.end] }); same != text {
			t.Fatalf("%q was respelled as %q", text, same)
		}
		if tokens := tokenize("```" + text + "```"); len(tokens) > 0 {
			t.Fatalf("found %v in a code block of %q", tokens, text)
		}
	}
}

func FuzzMarkup(f *testing.F) {
	f.Add("<@!1> <@&2> <a:x:3> :ok: @ana. `@no` a@b \\@c 👍🏽 x:4")
	f.Fuzz(func(t *testing.T, text string) {
		if same := respell(text, tokenize(text), func(k token) string { return text[k.start:k.end] }); same != text {
			t.Errorf("%q was respelled as %q", text, same)
		}
		_, _ = parseEmoji(text) // It must not panic.
	})
}

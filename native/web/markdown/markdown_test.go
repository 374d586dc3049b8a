package markdown

import (
	"flag"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"
	"pgregory.net/rapid"
)

func names(ref Reference) Target {
	if ref.ID != 1 {
		return Target{}
	}
	return Target{Name: "<ana>", Path: "/one"}
}

func TestRender(t *testing.T) {
	link := func(address, label string) string {
		return `<a href="` + address + `" title="` + address + `" target="_blank" rel="noopener noreferrer nofollow">` +
			label + "</a>"
	}
	for _, c := range [][2]string{
		{"**a** *b* __c__ ~~d~~ `*e*`", "<p><strong>a</strong> <em>b</em> <u>c</u> <s>d</s> <code>*e*</code></p>"},
		{"**Score:**10 snake_case_name 2 * 3 ~x~", "<p><strong>Score:</strong>10 snake_case_name 2 * 3 ~x~</p>"},
		{"||a||", `<p><span class="spoiler" tabindex="0" role="button" aria-label="Spoiler">a</span></p>`},
		{"a\r\nb", "<p>a<br>b</p>"},
		{`\*a\* &amp; 100%s`, "<p>*a* &amp;amp; 100%s</p>"},
		{"> a\nb", "<blockquote><p>a</p></blockquote><p>b</p>"},
		{">>> a\nb", "<blockquote><p>a<br>b</p></blockquote>"},
		{">.<\n+ 1\n-\n3.", "<p>&gt;.&lt;<br>+ 1<br>-<br>3.</p>"},
		{"      indented", "<p>indented</p>"},
		{"# a\n-# b", `<p class="heading-1">a</p><p class="heading-6">b</p>`},
		{"- a\n- b\nc", "<ul><li>a</li><li>b</li></ul><p>c</p>"},
		{"see ```go\n<b>\n``` ok", "<p>see</p><pre><code>&lt;b&gt;</code></pre><p>ok</p>"},
		{"<@1> <@&2>", `<p><span class="mention">@&lt;ana&gt;</span> <span class="mention">@unknown-role</span></p>`},
		{"<#1>", `<p><a class="mention" href="/one">#&lt;ana&gt;</a></p>`},
		{"<:x:1><a:y:2>", `<p><img class="emote" src="/one" alt=":x:" title=":x:">:y:</p>`},
		{"<t:0:R>", `<p><time datetime="1970-01-01T00:00:00Z" data-format="R">1 Jan 1970 00:00 UTC</time></p>`},
		{"[a](https://example.com)", "<p>" + link("https://example.com", "a") + "</p>"},
		{"at https://example.com/a_b_c.", "<p>at " + link("https://example.com/a_b_c", "https://example.com/a_b_c") + ".</p>"},
		{"[a](javascript:alert(1))", "<p>[a](javascript:alert(1))</p>"},
		{"<script>x</script>", "<p>&lt;script&gt;x&lt;/script&gt;</p>"},
	} {
		if got := string(Render(c[0], names)); got != c[1] {
			t.Errorf("%q:\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestPlain(t *testing.T) {
	if got, want := Plain("**a** <@1>\n> ||hidden|| `<b>`", names), "a @<ana> … <b>"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNoTextBecomesForeignMarkup(t *testing.T) {
	pieces := strings.Split("< > \" ' [ ]( ) ! * __ || ` ``` \n \\ & # - @ script img onerror= javascript: "+
		"https://example.com/ <@1> <#1> <:x:1> <t:1> %s", " ")
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		_ = seed.Value.Set("1")
	}
	rapid.Check(t, func(t *rapid.T) {
		source := strings.Join(rapid.SliceOf(rapid.SampledFrom(append(pieces, " "))).Draw(t, "pieces"), "")
		wantOwnMarkup(t, source)
	})
}

func FuzzRender(f *testing.F) {
	f.Add("# a\n> **b** ||c|| [d](https://example.com/ \"e\") <t:1:R> <@1> <:x:1>\n-# f\n1. g\n```js\nh```")
	f.Fuzz(func(t *testing.T, source string) { wantOwnMarkup(t, source) })
}

var ownLink = regexp.MustCompile(`^(?i:https?:|mailto:|/one$)`)

func wantOwnMarkup(t rapid.TB, source string) {
	tags := strings.Fields("p br a span img time pre code em strong u s blockquote ul ol li")
	attributes := strings.Fields("class href title target rel src alt datetime data-format tabindex role aria-label start")
	for z := html.NewTokenizer(strings.NewReader(string(Render(source, names)))); z.Next() != html.ErrorToken; {
		token := z.Token()
		if token.Type != html.TextToken && !slices.Contains(tags, token.Data) {
			t.Fatalf("%q made %s", source, token)
		}
		for _, a := range token.Attr {
			if a.Key == "href" && !ownLink.MatchString(a.Val) || !slices.Contains(attributes, a.Key) {
				t.Fatalf("%q made %s", source, token)
			}
		}
	}
}

// Package markdown renders Discord's flavour of markdown. goldmark parses it, and every byte of the source reaches
// the output escaped: there is no raw HTML, and a link needs a web or mail address.
package markdown

import (
	"cmp"
	"fmt"
	"html"
	"html/template"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/guildhall-chat/guildhall/models"
)

// Kind is what a reference names.
type Kind int

// The kinds.
const (
	User Kind = iota
	Role
	Channel
	Emote
)

// Reference is a mention or a custom emoji.
type Reference struct {
	Kind Kind
	ID   models.ID
}

// Target is what a reference stands for. It is zero for something unknown.
type Target struct {
	Name string
	// Path is a channel's page or an emote's picture.
	Path string
}

// codeBlock differs from CommonMark's in that it may start and end anywhere in a line.
var codeBlock = regexp.MustCompile("(?s)```(?:[\\w+#.-]*\n)?(.+?)```")

var safeAddress = regexp.MustCompile(`^(?i:https?://|mailto:)\S`)

// Render returns the HTML for a text. With a nil resolve, every reference is unknown.
func Render(source string, resolve func(Reference) Target) template.HTML {
	w := &writer{resolve: resolve}
	source, done := strings.ReplaceAll(source, "\r\n", "\n"), 0
	for _, span := range codeBlock.FindAllStringSubmatchIndex(source, -1) {
		w.prose(source[done:span[0]])
		w.format("<pre><code>%s</code></pre>", strings.Trim(source[span[2]:span[3]], "\n"))
		done = span[1]
	}
	w.prose(source[done:])
	return template.HTML(w.out.String())
}

var (
	spoiler = regexp.MustCompile(`(?s)\|\|.+?\|\|`)
	// lineEnd and tag are for this package's own output, in which only a tag has a bare "<".
	lineEnd = regexp.MustCompile(`<br>|</p>|</li>|</pre>|<img`)
	tag     = regexp.MustCompile(`<[^>]*>`)
)

// Plain returns a text as one line, without its markup or what its spoilers hide.
func Plain(source string, resolve func(Reference) Target) string {
	rendered := string(Render(spoiler.ReplaceAllString(source, "…"), resolve))
	bare := tag.ReplaceAllString(lineEnd.ReplaceAllString(rendered, " $0"), "")
	return strings.Join(strings.Fields(html.UnescapeString(bare)), " ")
}

// Time returns a moment that the browser shows in its own zone, in the style of one of Discord's timestamp letters.
func Time(style string, at time.Time) template.HTML {
	var w writer
	w.format(`<time datetime="%s" data-format="%s">%s</time>`,
		at.UTC().Format(time.RFC3339), style, at.UTC().Format("2 Jan 2006 15:04 UTC"))
	return template.HTML(w.out.String())
}

type writer struct {
	out     strings.Builder
	source  []byte
	resolve func(Reference) Target
}

// format writes markup with its values escaped.
func (w *writer) format(markup string, values ...string) {
	escaped := make([]any, len(values))
	for i, value := range values {
		escaped[i] = html.EscapeString(value)
	}
	fmt.Fprintf(&w.out, markup, escaped...)
}

func (w *writer) prose(source string) {
	w.source = []byte(respellBlocks(source))
	w.children(grammar.Parse(text.NewReader(w.source)))
}

func (w *writer) children(parent ast.Node) {
	for child := parent.FirstChild(); child != nil; child = child.NextSibling() {
		w.node(child)
	}
}

func (w *writer) wrap(n ast.Node, tag, attributes string, values ...string) {
	w.format("<"+tag+attributes+">", values...)
	w.children(n)
	w.out.WriteString("</" + tag + ">")
}

const linkAttributes = ` href="%[1]s" title="%[1]s" target="_blank" rel="noopener noreferrer nofollow"`

func (w *writer) node(n ast.Node) {
	switch n := n.(type) {
	case *ast.Text:
		w.text(n)
	case *ast.Paragraph:
		w.wrap(n, "p", "")
	case *ast.Heading: // A message's headings are not the page's.
		w.wrap(n, "p", ` class="heading-%s"`, strconv.Itoa(n.Level))
	case *ast.Blockquote:
		w.wrap(n, "blockquote", "")
	case *ast.List:
		if n.IsOrdered() {
			w.wrap(n, "ol", ` start="%s"`, strconv.Itoa(n.Start))
		} else {
			w.wrap(n, "ul", "")
		}
	case *ast.ListItem:
		w.wrap(n, "li", "")
	case *ast.CodeSpan:
		w.wrap(n, "code", "")
	case *ast.Link:
		w.link(n, string(n.Destination))
	case *ast.Image:
		w.link(n, string(n.Destination))
	case *ast.AutoLink:
		w.address(string(n.URL(w.source)), string(n.Label(w.source)))
	case *styled:
		w.wrap(n, n.tag, n.attributes)
	case *token:
		w.token(n.match)
	default:
		w.children(n)
	}
}

func (w *writer) text(n *ast.Text) {
	value := n.Segment.Value(w.source)
	if !n.IsRaw() {
		value = util.UnescapePunctuations(value)
	}
	w.format("%s", string(value))
	if n.SoftLineBreak() || n.HardLineBreak() {
		w.out.WriteString("<br>")
	}
}

func (w *writer) link(label ast.Node, address string) {
	if safeAddress.MatchString(address) {
		w.wrap(label, "a", linkAttributes, address)
		return
	}
	w.out.WriteString("[")
	w.children(label)
	w.format("](%s)", address)
}

func (w *writer) address(address, label string) {
	if safeAddress.MatchString(address) {
		w.format("<a"+linkAttributes+">%[2]s</a>", address, label)
	} else {
		w.format("%s", label)
	}
}

func (w *writer) target(kind Kind, digits string) Target {
	id, err := models.ParseID(digits)
	if err != nil || w.resolve == nil {
		return Target{}
	}
	return w.resolve(Reference{kind, id})
}

func (w *writer) token(match []string) {
	const mention = `<span class="mention">%s</span>`
	part := func(name string) string { return match[tokenPattern.SubexpIndex(name)] }
	switch {
	case part("user") != "":
		w.format(mention, "@"+cmp.Or(w.target(User, part("user")).Name, "unknown-user"))
	case part("role") != "":
		w.format(mention, "@"+cmp.Or(w.target(Role, part("role")).Name, "unknown-role"))
	case part("channel") != "":
		if channel := w.target(Channel, part("channel")); channel.Name != "" {
			w.format(`<a class="mention" href="%s">#%s</a>`, channel.Path, channel.Name)
		} else {
			w.format(mention, "#unknown-channel")
		}
	case part("emote") != "":
		if emote := w.target(Emote, part("emote")); emote.Path != "" {
			w.format(`<img class="emote" src="%s" alt="%[2]s" title="%[2]s">`, emote.Path, part("name"))
		} else {
			w.format("%s", part("name"))
		}
	case part("seconds") != "":
		seconds, _ := strconv.ParseInt(part("seconds"), 10, 64) // The pattern admits only numbers that fit.
		w.out.WriteString(string(Time(cmp.Or(part("style"), "f"), time.Unix(seconds, 0))))
	case part("address") != "":
		w.address(part("address"), part("address"))
	default:
		w.format(mention, cmp.Or(part("command"), match[0]))
	}
}

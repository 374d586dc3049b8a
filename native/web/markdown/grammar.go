package markdown

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// grammar leaves out what Discord lacks: HTML, indented code, rules, underlined headings and link definitions.
var grammar = parser.NewParser(
	parser.WithBlockParsers(inOrder(
		parser.NewListParser(), parser.NewListItemParser(), parser.NewATXHeadingParser(),
		parser.NewBlockquoteParser(), indentedParagraphs{parser.NewParagraphParser()},
	)...),
	parser.WithInlineParsers(inOrder(
		parser.NewCodeSpanParser(), parser.NewLinkParser(), tokenParser{},
		style('*'), style('_'), style('~'), style('|'), extension.NewLinkifyParser(),
	)...),
)

func inOrder(parsers ...any) (ranked []util.PrioritizedValue) {
	for i, p := range parsers {
		ranked = append(ranked, util.Prioritized(p, i))
	}
	return ranked
}

// indentedParagraphs keeps the lines that CommonMark would take for code.
type indentedParagraphs struct{ parser.BlockParser }

func (indentedParagraphs) CanAcceptIndentedLine() bool { return true }

var (
	// blockLine starts a quote or a list item.
	blockLine = regexp.MustCompile(`^(> |>$| *([-*]|\d+\.) +\S)`)
	// plainLine would start a block in CommonMark and does not on Discord.
	plainLine = regexp.MustCompile(`^ *(>[^ ]|\+|#{4}|[-*#]+ *$)`)
	// plainNumber is the same for a number, whose mark comes after it.
	plainNumber = regexp.MustCompile(`^( *\d+)(\. *$|\))`)
)

// respellBlocks turns Discord's line-by-line blocks into CommonMark. Small print becomes the lowest heading.
func respellBlocks(source string) string {
	var out strings.Builder
	var quoteRest, inBlock bool
	for line := range strings.SplitSeq(source, "\n") {
		if rest, found := strings.CutPrefix(line, ">>> "); found && !quoteRest {
			line, quoteRest = rest, true
		}
		if rest, small := strings.CutPrefix(line, "-# "); small {
			line = "###### " + rest
		} else if plainLine.MatchString(line) {
			line = `\` + strings.TrimLeft(line, " ")
		} else {
			line = plainNumber.ReplaceAllString(line, `$1\$2`)
		}
		if quoteRest {
			line = "> " + line
		}
		wasInBlock := inBlock
		if inBlock = blockLine.MatchString(line); wasInBlock && !inBlock {
			out.WriteString("\n")
		}
		out.WriteString(line + "\n")
	}
	return out.String()
}

var (
	styledKind = ast.NewNodeKind("Styled")
	tokenKind  = ast.NewNodeKind("Token")
)

// styled is text between a pair of marks.
type styled struct {
	ast.BaseInline
	tag, attributes string
}

func (*styled) Kind() ast.NodeKind              { return styledKind }
func (n *styled) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }

// style parses the runs of one mark.
type style byte

func (s style) Trigger() []byte                                   { return []byte{byte(s)} }
func (s style) IsDelimiter(b byte) bool                           { return b == byte(s) }
func (style) CanOpenCloser(opener, closer *parser.Delimiter) bool { return opener.Char == closer.Char }

func (s style) OnMatch(marks int) ast.Node {
	switch {
	case s == '~':
		return &styled{tag: "s"}
	case s == '|':
		return &styled{tag: "span", attributes: ` class="spoiler" tabindex="0" role="button" aria-label="Spoiler"`}
	case marks == 1:
		return &styled{tag: "em"}
	case s == '_':
		return &styled{tag: "u"}
	}
	return &styled{tag: "strong"}
}

func (s style) Parse(_ ast.Node, block text.Reader, context parser.Context) ast.Node {
	line, segment := block.PeekLine()
	shortest := 1
	if s == '~' || s == '|' {
		shortest = 2
	}
	run := parser.ScanDelimiter(line, block.PrecendingCharacter(), shortest, s)
	if run == nil {
		return nil
	}
	// Doubled marks pair up whatever stands beside them, as in "**Score:**10".
	if run.OriginalLength > 1 {
		run.CanOpen, run.CanClose = true, true
	}
	run.Segment = segment.WithStop(segment.Start + run.OriginalLength)
	block.Advance(run.OriginalLength)
	context.PushDelimiter(run)
	return run
}

var tokenPattern = regexp.MustCompile(`^(?:@everyone\b|@here\b|<(?:` +
	`@!?(?P<user>\d+)|@&(?P<role>\d+)|#(?P<channel>\d+)|a?(?P<name>:\w+:)(?P<emote>\d+)|` +
	`t:(?P<seconds>-?\d{1,11})(?::(?P<style>[tTdDfFsSR]))?|(?P<command>/[^<>:]+):\d+|(?P<address>https?://[^\s<>]+))>)`)

// token is a mention, an emote, a timestamp or an address in angle brackets.
type token struct {
	ast.BaseInline
	match []string
}

func (*token) Kind() ast.NodeKind              { return tokenKind }
func (n *token) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }

type tokenParser struct{}

func (tokenParser) Trigger() []byte { return []byte("<@") }

func (tokenParser) Parse(_ ast.Node, block text.Reader, _ parser.Context) ast.Node {
	line, _ := block.PeekLine()
	match := tokenPattern.FindStringSubmatch(string(line))
	if match == nil {
		return nil
	}
	block.Advance(len(match[0]))
	return &token{match: match}
}

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/rivo/uniseg"
)

// maxCell is how many characters of a text a table shows.
const maxCell = 48

// printRows prints a list of structs as a table, and one struct as a line for each field. Fields are named by their
// JSON tags, and those tagged `table:"-"` are left out of tables.
func printRows(out io.Writer, result any) error {
	value := reflect.ValueOf(result)
	var lines [][]string
	switch {
	case value.Kind() == reflect.Struct:
		for field, content := range value.Fields() {
			lines = append(lines, []string{field.Tag.Get("json") + ":", printable(cell(content))})
		}
	case value.Len() == 0:
		lines = [][]string{{"None."}}
	default:
		lines = make([][]string, 1+value.Len())
		for field := range value.Type().Elem().Fields() {
			if field.Tag.Get("table") == "-" {
				continue
			}
			lines[0] = append(lines[0], strings.ToUpper(field.Tag.Get("json")))
			for i := range value.Len() {
				lines[1+i] = append(lines[1+i], printable(shorten(cell(value.Index(i).FieldByIndex(field.Index)))))
			}
		}
	}
	_, err := io.WriteString(out, align(lines))
	return err
}

func cell(value reflect.Value) string {
	switch content := value.Interface().(type) {
	case bool:
		return map[bool]string{true: "yes", false: "no"}[content]
	case int:
		return strconv.Itoa(content)
	case *time.Time:
		if content != nil {
			return content.UTC().Format("2006-01-02T15:04:05Z")
		}
	}
	if value.IsZero() {
		return "-"
	}
	return cmp.Or(fmt.Sprint(reflect.Indirect(value)), "-")
}

func shorten(text string) string {
	if runes := []rune(text); len(runes) > maxCell {
		return string(runes[:maxCell-1]) + "…"
	}
	return text
}

// align pads by width on the screen, which text/tabwriter gets wrong for emoji and East Asian text.
func align(lines [][]string) string {
	widths := make([]int, len(lines[0]))
	for _, line := range lines {
		for i, text := range line {
			widths[i] = max(widths[i], uniseg.StringWidth(text))
		}
	}
	var table strings.Builder
	for _, line := range lines {
		for i, text := range line[:len(line)-1] {
			table.WriteString(text + strings.Repeat(" ", widths[i]-uniseg.StringWidth(text)+2))
		}
		table.WriteString(line[len(line)-1] + "\n")
	}
	return table.String()
}

// printable spells out the characters with which a user's text could command a terminal or forge a line.
func printable(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			fmt.Fprintf(&safe, `\u%04x`, r)
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// printJSON is safe for a terminal too: what printable spells out is a JSON escape for the same character.
func printJSON(out io.Writer, result any) error {
	encoded, err := json.MarshalIndent(result, "", "  ")
	if err != nil {
		return err
	}
	for line := range strings.SplitSeq(string(encoded), "\n") {
		if _, err := fmt.Fprintln(out, printable(line)); err != nil {
			return err
		}
	}
	return nil
}

// moment is a time in a row: in UTC, and null if it is zero.
func moment(t time.Time) *time.Time {
	if t.IsZero() {
		return nil
	}
	return new(t.UTC())
}

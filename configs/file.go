package configs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/knadh/koanf/parsers/toml/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const maxFileBytes = 1 << 20

// fileLayer reads the TOML file at path, if one is named.
func fileLayer(path string) (layer, error) {
	values := layer{}
	if path == "" {
		return values, nil
	}
	content, err := readText(path)
	if err != nil {
		return nil, err
	}
	document, err := toml.Parser().Unmarshal(content)
	if err != nil {
		return nil, syntaxError(path, err)
	}
	for _, written := range slices.Sorted(maps.Keys(document)) {
		origin := fmt.Sprintf("%q in %s", written, path)
		key := strings.ReplaceAll(strings.ToLower(strings.TrimSpace(written)), "-", "_")
		key = strings.TrimPrefix(key, strings.ToLower(variablePrefix))
		value, plain := flatten(document[written])
		switch {
		case !plain:
			return nil, fmt.Errorf("%s is a section or a date; write each setting as key = \"value\", in no section", origin)
		case !slices.Contains(keys(), key):
			return nil, fmt.Errorf("%s is not a setting; %s", origin,
				suggest(key, keys(), "remove it, or see `guildhall serve --help` for the list"))
		case values[key] != nil:
			return nil, fmt.Errorf("%s is set twice, in two spellings; keep one", origin)
		}
		values.put(key, value, origin)
	}
	return values, nil
}

// readText returns a file as UTF-8 with LF line ends, decoding by its byte-order mark if it has one.
func readText(path string) ([]byte, error) {
	var content []byte
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		content, err = io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the settings file (%w); check --config or GUILDHALL_CONFIG", err)
	}
	if len(content) > maxFileBytes {
		return nil, fmt.Errorf("%s is over 1 MiB, too large for a settings file; check --config or GUILDHALL_CONFIG", path)
	}
	content, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), content)
	if err != nil || !utf8.Valid(content) || bytes.IndexByte(content, 0) >= 0 {
		return nil, fmt.Errorf("%s is not UTF-8 text; save it again as UTF-8", path)
	}
	return []byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(content))), nil
}

// syntaxError leaves out the parser's own words, which may quote part of a secret.
func syntaxError(path string, err error) error {
	var located interface{ Position() (line, column int) }
	if errors.As(err, &located) {
		line, _ := located.Position()
		path = fmt.Sprintf("line %d of %s", line, path)
	}
	return fmt.Errorf(`%s is not valid TOML; write each setting once, as key = "value" with straight quotes`, path)
}

// flatten spells a TOML value as a variable would hold it, so that one parser serves every source.
func flatten(value any) (spelt string, ok bool) {
	switch value := value.(type) {
	case string, bool, int64, float64:
		return fmt.Sprint(value), true
	case []any:
		items := make([]string, len(value))
		for i, item := range value {
			if items[i], ok = flatten(item); !ok {
				return "", false
			}
		}
		return strings.Join(items, ","), true
	default:
		return "", false
	}
}

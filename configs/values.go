package configs

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/robfig/cron/v3"
)

// No error in this file repeats the value that it refuses: a secret can be pasted into any setting.

func text(value string) (string, error) {
	if strings.ContainsFunc(value, unicode.IsControl) {
		return "", errors.New("holds a line break or another control character; write it on one line")
	}
	return value, nil
}

func folder(value string) (string, error) {
	if _, err := text(value); err != nil {
		return "", err
	}
	path, err := filepath.Abs(value)
	if err != nil {
		return "", fmt.Errorf("cannot be resolved (%w); give an absolute path", err)
	}
	return path, nil
}

func oneOf[T ~string](choices ...T) func(string) (T, error) {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
	}
	return func(value string) (T, error) {
		value = strings.ToLower(value)
		if !slices.Contains(names, value) {
			return "", fmt.Errorf("must be %s; %s", alternatives(names), suggest(value, names, "choose one of those"))
		}
		return T(value), nil
	}
}

func alternatives(names []string) string {
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

func onOff(value string) (bool, error) {
	switch strings.ToLower(value) {
	case "true", "yes", "1":
		value = "on"
	case "false", "no", "0":
		value = "off"
	}
	choice, err := oneOf("on", "off")(value)
	return choice == "on", err
}

func logLevel(value string) (level slog.Level, err error) {
	if strings.EqualFold(value, "warning") {
		value = "warn"
	}
	if value, err = oneOf("debug", "info", "warn", "error")(value); err == nil {
		err = level.UnmarshalText([]byte(value))
	}
	return level, err
}

func poolSize(value string) (int, error) {
	size, err := strconv.Atoi(value)
	if err != nil || size < 2 || size > 1000 {
		return 0, errors.New("must be a whole number from 2 to 1000, such as 16")
	}
	return size, nil
}

func backoff(value string) (time.Duration, error) {
	wait, err := time.ParseDuration(strings.ToLower(strings.ReplaceAll(value, " ", "")))
	if err != nil || wait < time.Millisecond || wait > time.Hour {
		return 0, errors.New("must be a time from 1ms to 1h with its unit, such as 500ms or 2s")
	}
	return wait, nil
}

func schedule(value string) (string, error) {
	value = strings.Join(strings.Fields(value), " ")
	if strings.HasPrefix(value, "@") {
		value = strings.ToLower(value)
	}
	// The parser panics on a time zone with nothing after it, so a lone word must be a descriptor.
	if strings.HasPrefix(value, "@") || strings.Contains(value, " ") {
		if _, err := cron.ParseStandard(value); err == nil {
			return value, nil
		}
	}
	return "", errors.New(`is not a schedule; write five cron fields, or a form such as "@hourly" or "@every 10m"`)
}

func listOf(parse func(string) (string, error)) func(string) ([]string, error) {
	return func(value string) (items []string, err error) {
		items = strings.FieldsFunc(value, func(r rune) bool { return r == ',' || r == ';' || unicode.IsSpace(r) })
		for i := range items {
			if items[i], err = parse(items[i]); err != nil {
				return nil, fmt.Errorf("(entry %d) %w", i+1, err)
			}
		}
		return items, nil
	}
}

func addressRange(value string) (string, error) {
	if address, err := netip.ParseAddr(value); err == nil && address.Zone() == "" {
		return address.String(), nil
	}
	if prefix, err := netip.ParsePrefix(value); err == nil {
		return prefix.String(), nil
	}
	return "", errors.New("must be an IP address or a CIDR range, such as 10.0.0.1 or 10.0.0.0/8")
}

func hostPort(value string) (host string, port uint64, ok bool) {
	host, digits, err := net.SplitHostPort(strings.ToLower(value))
	if err == nil {
		port, err = strconv.ParseUint(digits, 10, 16)
	}
	return host, port, err == nil && !strings.ContainsAny(host, "/@*?#\"' \t")
}

func listenAddress(value string) (string, error) {
	host, port, ok := hostPort(value)
	if !ok {
		return "", errors.New("must be host:port, such as 127.0.0.1:8080, or :8080 for every interface")
	}
	return net.JoinHostPort(host, strconv.FormatUint(port, 10)), nil
}

func receiver(value string) (string, error) {
	host, port, ok := hostPort(value)
	if !ok || host == "" || port == 0 {
		return "", errors.New("must be host:port with no scheme, path or wildcard, such as hooks.internal:8443")
	}
	return net.JoinHostPort(host, strconv.FormatUint(port, 10)), nil
}

// parseURL checks a URL's scheme and syntax. It also returns the URL as written, but for the scheme's case.
func parseURL(value string, schemes ...string) (*url.URL, string, error) {
	scheme, rest, found := strings.Cut(value, "://")
	scheme = strings.ToLower(scheme)
	if !found || !slices.Contains(schemes, scheme) {
		prefixes := make([]string, len(schemes))
		for i, name := range schemes {
			prefixes[i] = name + "://"
		}
		return nil, "", fmt.Errorf("must start with %s; %s", alternatives(prefixes),
			suggest(scheme+"://", prefixes, "write it as a full URL"))
	}
	value = scheme + "://" + rest
	parsed, err := url.Parse(value)
	if err != nil || rest == "" || parsed.Fragment != "" {
		return nil, "", errors.New("is not a valid URL; check its host and port, and percent-encode any password")
	}
	return parsed, value, nil
}

// baseURL parses a URL to which paths get appended.
func baseURL(schemes ...string) func(string) (string, error) {
	return func(value string) (string, error) {
		parsed, _, err := parseURL(value, schemes...)
		if err != nil {
			return "", err
		}
		if parsed.Hostname() == "" || parsed.User != nil || parsed.RawQuery != "" {
			return "", fmt.Errorf("must name a host, with no user or query, such as %s://example.org", schemes[0])
		}
		return parsed.Scheme + "://" + strings.ToLower(parsed.Host) + strings.TrimRight(parsed.EscapedPath(), "/"), nil
	}
}

func publicURL(value string) (string, error) {
	value, err := baseURL("https", "http")(value)
	if err == nil && strings.Count(value, "/") > 2 {
		return "", errors.New("has a path, but Guildhall is served from the root of its host; remove the path")
	}
	return value, err
}

func databaseURL(value string) (string, error) {
	_, value, err := parseURL(value, "postgres", "postgresql", "unix")
	return value, err
}

func redisURL(value string) (string, error) {
	_, value, err := parseURL(value, "redis", "rediss", "unix", "redis-sentinel", "rediss-sentinel")
	return value, err
}

func mediaURL(value string) (string, error) {
	parsed, value, err := parseURL(value, "s3")
	if err == nil && parsed.Host == "" {
		return "", errors.New("names no store; write its host or bucket after s3://")
	}
	return value, err
}

// Package configs holds Guildhall's typed settings and loads them from flags, GUILDHALL_* variables,
// a TOML file and defaults, in that order of precedence.
package configs

import (
	"log/slog"
	"time"
)

// Registration says who may create an account.
type Registration string

// The registration policies.
const (
	RegistrationOpen   Registration = "open"
	RegistrationInvite Registration = "invite"
	RegistrationClosed Registration = "closed"
)

// Settings is a validated configuration; docs/configuration.md describes each field.
// It holds secrets, so it must not be logged.
type Settings struct {
	Listen      string // host:port; port 0 picks a free one
	PublicURL   string // no trailing slash; empty means derive it from the listener
	DataDir     string // absolute
	DatabaseURL string // empty means a private Postgres
	RedisURL    string // empty means a private Redis
	Secret      string // empty means the one kept in DataDir
	SetupToken  string // empty means generate one

	Registration   Registration
	RateLimits     bool
	TrustedProxies []string      // IP addresses or CIDR ranges
	WebhookAllow   []string      // lower-case host:port
	WebhookBackoff time.Duration // the wait before the first retry

	XAPIURL       string // no trailing slash
	XBearerToken  string
	ClaimCron     string
	LiveKitURL    string // no trailing slash
	LiveKitKey    string
	LiveKitSecret string
	MediaURL      string

	DatabaseConnections int // the size of this process's pool
	LogLevel            slog.Level
	LogFormat           string // text or json
}

// option is one setting. Its key names it in the file, and its flag and variable derive from the key.
type option struct {
	key      string
	fallback string
	help     string
	// set parses a value into its field. Its error completes a sentence that starts with the setting's name.
	set func(value string) error
}

// options lists every setting, bound to the fields of s.
func (s *Settings) options() []option {
	return []option{
		{"listen", "127.0.0.1:8080", "`host:port` to serve on", into(&s.Listen, listenAddress)},
		{"public_url", "", "`URL` at which people and bots reach this server", into(&s.PublicURL, publicURL)},
		{"data_dir", "", "`folder` for the private databases, media and secret", into(&s.DataDir, folder)},
		{"database_url", "", "Postgres `URL` (empty: run a private one)", into(&s.DatabaseURL, databaseURL)},
		{"redis_url", "", "Redis `URL` (empty: run a private one)", into(&s.RedisURL, redisURL)},
		{"secret", "", "signs sessions and seals webhook secrets (empty: generate one)", into(&s.Secret, text)},
		{"setup_token", "", "makes the first admin (empty: generate one)", into(&s.SetupToken, text)},
		{
			"registration", string(RegistrationInvite), "who may register: open, invite or closed",
			into(&s.Registration, oneOf(RegistrationOpen, RegistrationInvite, RegistrationClosed)),
		},
		{"rate_limits", "on", "request-rate limits, `on|off`", into(&s.RateLimits, onOff)},
		{
			"trusted_proxies", "", "`list` of IPs or CIDR ranges whose X-Forwarded-For is believed",
			into(&s.TrustedProxies, listOf(addressRange)),
		},
		{
			"webhook_allow", "", "`list` of host:port receivers exempt from the public-HTTPS rule",
			into(&s.WebhookAllow, listOf(receiver)),
		},
		{"webhook_backoff", "1s", "`wait` before a webhook's first retry", into(&s.WebhookBackoff, backoff)},
		{"x_api_url", "https://api.x.com", "`URL` of X's API", into(&s.XAPIURL, baseURL("https", "http"))},
		{"x_bearer_token", "", "token for X's API, to verify claims", into(&s.XBearerToken, text)},
		{"claim_cron", "@hourly", "`schedule` for verifying claims", into(&s.ClaimCron, schedule)},
		{"livekit_url", "", "LiveKit's `URL`, for voice", into(&s.LiveKitURL, baseURL("wss", "ws", "https", "http"))},
		{"livekit_key", "", "LiveKit API key", into(&s.LiveKitKey, text)},
		{"livekit_secret", "", "LiveKit API secret", into(&s.LiveKitSecret, text)},
		{"media_url", "", "s3:// `URL` for media (empty: the data folder)", into(&s.MediaURL, mediaURL)},
		{"database_connections", "16", "`size` of the Postgres pool", into(&s.DatabaseConnections, poolSize)},
		{"log_level", "info", "debug, info, warn or error", into(&s.LogLevel, logLevel)},
		{"log_format", "text", "text or json", into(&s.LogFormat, oneOf("text", "json"))},
	}
}

// into stores what parse returns. An empty value leaves the field at its zero value.
func into[T any](field *T, parse func(string) (T, error)) func(string) error {
	return func(value string) (err error) {
		if value != "" {
			*field, err = parse(value)
		}
		return err
	}
}

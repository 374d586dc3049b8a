package configs_test

import (
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/pflag"
	"golang.org/x/text/encoding/unicode"

	"github.com/guildhall-chat/guildhall/configs"
)

// sources is what an operator supplies.
type sources struct {
	args, env []string
	file      string
}

func (s sources) load(t *testing.T) (configs.Settings, error) {
	t.Helper()
	flags := pflag.NewFlagSet("serve", pflag.ContinueOnError)
	configs.AddFlags(flags)
	if err := flags.Parse(s.args); err != nil {
		t.Fatal(err)
	}
	env := append([]string{"HOME=/home/ana", "XDG_DATA_HOME=/data"}, s.env...)
	if s.file != "" {
		path := filepath.Join(t.TempDir(), "my settings.toml")
		if err := os.WriteFile(path, []byte(s.file), 0o600); err != nil {
			t.Fatal(err)
		}
		env = append(env, "GUILDHALL_CONFIG="+path)
	}
	return configs.Load(flags, env)
}

// expect checks that the sources give the defaults, as altered by change.
func (s sources) expect(t *testing.T, change func(*configs.Settings)) {
	t.Helper()
	want := configs.Settings{
		Listen: "127.0.0.1:8080", DataDir: "/data/guildhall", Registration: configs.RegistrationInvite,
		RateLimits: true, WebhookBackoff: time.Second, XAPIURL: "https://api.x.com", ClaimCron: "@hourly",
		DatabaseConnections: 16, LogLevel: slog.LevelInfo, LogFormat: "text",
	}
	change(&want)
	got, err := s.load(t)
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("error %v, settings (-want +got):\n%s", err, diff)
	}
}

func variables(entries ...string) sources {
	var s sources
	for _, entry := range entries {
		s.env = append(s.env, "GUILDHALL_"+entry)
	}
	return s
}

func TestVariablesThatAreNotSettingsLeaveTheDefaults(t *testing.T) {
	variables("SERVER=x", "TOKEN=x", "BIN=x", "TEST_X=x", "BRIDGE_X=x", "LISTEN=", "CONFIG=").
		expect(t, func(*configs.Settings) {})
}

func TestFlagsBeatVariablesBeatTheFile(t *testing.T) {
	sources{
		args: []string{"--listen", ":0"},
		env:  []string{"GUILDHALL_LISTEN=:2", "guildhall_secret=variable", "GUILDHALL_SETUP_TOKEN="},
		file: "listen = ':3'\nsecret = 'file'\nSetup-Token = 'file'",
	}.expect(t, func(s *configs.Settings) { s.Listen, s.Secret, s.SetupToken = ":0", "variable", "file" })
}

func TestValuesAsPeopleTypeThem(t *testing.T) {
	variables("PUBLIC_URL=HTTPS://Chat.Example.org/ ", "DATA_DIR=~/my hall", "REGISTRATION= Open\r", "RATE_LIMITS=False",
		"WEBHOOK_ALLOW=Hooks.internal:80, [::1]:9,", "TRUSTED_PROXIES=10.0.0.0/8 ::1", "LOG_LEVEL=WARNING",
		"WEBHOOK_BACKOFF=50 MS", "CLAIM_CRON=@Every  2s", "REDIS_URL=Redis-Sentinel://a:1,b:2/0?master=m",
		"DATABASE_URL=postgres://u@/d?host=/run/pg", "MEDIA_URL=s3://k:s@store/bucket",
	).expect(t, func(s *configs.Settings) {
		s.PublicURL, s.DataDir = "https://chat.example.org", "/home/ana/my hall"
		s.Registration, s.RateLimits, s.LogLevel = configs.RegistrationOpen, false, slog.LevelWarn
		s.WebhookAllow, s.TrustedProxies = []string{"hooks.internal:80", "[::1]:9"}, []string{"10.0.0.0/8", "::1"}
		s.WebhookBackoff, s.ClaimCron = 50*time.Millisecond, "@every 2s"
		s.RedisURL, s.DatabaseURL = "redis-sentinel://a:1,b:2/0?master=m", "postgres://u@/d?host=/run/pg"
		s.MediaURL = "s3://k:s@store/bucket"
	})
}

func TestExampleFileInEveryEncoding(t *testing.T) {
	example := read(t, "guildhall.example.toml")
	windows := strings.ReplaceAll(example, "\n", "\r\n")
	little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	big, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(example)
	for _, file := range []string{example, "\ufeff" + windows, little, big} {
		sources{file: file}.expect(t, func(s *configs.Settings) {
			s.PublicURL, s.DataDir, s.LogFormat = "https://chat.example.org", "/var/lib/guildhall", "json"
			s.TrustedProxies = []string{"127.0.0.1", "::1"}
		})
	}
}

func TestMistakesGetOneSentenceWithoutTheSecret(t *testing.T) {
	const secret = "hunter2"
	for want, s := range map[string]sources{
		"GUILDHALL_LISTN is not a setting; did you mean GUILDHALL_LISTEN?": variables("LISTN=" + secret),
		"did you mean GUILDHALL_DATABASE_URL?":                             variables("DATABASE_URI=" + secret),

		"GUILDHALL_COLOUR is not a setting; unset it":   variables("COLOUR=red"),
		"open, invite or closed; did you mean invite?":  variables("REGISTRATION=invte"),
		"GUILDHALL_RATE_LIMITS must be on or off":       variables("RATE_LIMITS=" + secret),
		"did you mean postgres://?":                     variables("DATABASE_URL=postgress://u:" + secret + "@db"),
		"GUILDHALL_REDIS_URL is not a valid URL":        variables("REDIS_URL=redis://u:" + secret + "/x@cache"),
		"GUILDHALL_PUBLIC_URL must start with https://": variables("PUBLIC_URL=example.org"),
		"remove the path":                               variables("PUBLIC_URL=https://example.org/chat"),
		"(entry 2) must be host:port":                   variables("WEBHOOK_ALLOW=a:1,https://b"),
		"must be an IP address":                         variables("TRUSTED_PROXIES=10.0.0.0/33"),
		"with its unit":                                 variables("WEBHOOK_BACKOFF=5"),
		"is not a schedule":                             variables("CLAIM_CRON=TZ=UTC"),
		"set GUILDHALL_LIVEKIT_KEY too":                 variables("LIVEKIT_URL=wss://v", "LIVEKIT_SECRET="+secret),
		"check --config":                                variables("CONFIG=absent.toml"),

		"--listen must be host:port": {args: []string{"--listen=:80800"}},
		"did you mean secret?":       {file: "secert = '" + secret + "'"},
		"line 2 of":                  {file: "\nsecret = " + secret},
		"is a section":               {file: "[livekit]\nsecret = '" + secret + "'"},
		"is set twice":               {file: "secret = 'a'\nSECRET = 'b'"},
		"must be a whole number":     {file: "database_connections = 0"},
		"is not UTF-8":               {file: "secret = 'caf\xe9'"},
		"is over 1 MiB":              {file: strings.Repeat("#", 1<<20+1)},
	} {
		_, err := s.load(t)
		if err == nil || !strings.Contains(err.Error(), want) ||
			strings.Contains(err.Error(), secret) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want one line with %q and no secret", err, want)
		}
	}
}

func TestManualListsEverySetting(t *testing.T) {
	manual := read(t, "../docs/configuration.md")
	flags := pflag.NewFlagSet("serve", pflag.ContinueOnError)
	configs.AddFlags(flags)
	flags.VisitAll(func(flag *pflag.Flag) {
		if name := strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_")); !strings.Contains(manual, name+"`") {
			t.Errorf("the manual leaves out %s", name)
		}
	})
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

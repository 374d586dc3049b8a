package configs

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os/user"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/knadh/koanf/v2"
	"github.com/spf13/pflag"
)

const variablePrefix = "GUILDHALL_"

// Variables that other parts of Guildhall read, and that are therefore not misspelt settings.
var (
	otherVariables = []string{"GUILDHALL_CONFIG", "GUILDHALL_SERVER", "GUILDHALL_TOKEN", "GUILDHALL_BIN"}
	otherPrefixes  = []string{"GUILDHALL_TEST_", "GUILDHALL_BRIDGE_"}
)

// AddFlags declares --config and one flag for each setting.
func AddFlags(flags *pflag.FlagSet) {
	flags.String("config", "", "TOML `file` of settings")
	for _, o := range new(Settings).options() {
		flags.String(flagName(o.key), o.fallback, o.help)
	}
}

// Load reads and validates the settings. flags may be nil, and environ has the form of os.Environ.
// An error is one sentence for the operator, and never holds a secret.
func Load(flags *pflag.FlagSet, environ []string) (Settings, error) {
	env := parseEnviron(environ)
	fromEnv, err := variableLayer(env)
	if err != nil {
		return Settings{}, err
	}
	fromFile, err := fileLayer(expandHome(cmp.Or(flagValue(flags, "config"), env["GUILDHALL_CONFIG"]), env))
	if err != nil {
		return Settings{}, err
	}
	merged := koanf.New(".")
	for _, source := range []layer{fromFile, fromEnv, flagLayer(flags)} {
		if err := merged.Load(source, nil); err != nil {
			return Settings{}, fmt.Errorf("merge settings: %w", err)
		}
	}

	var s Settings
	for _, o := range s.options() {
		value := cmp.Or(merged.String(o.key+".value"), o.fallback)
		if o.key == "data_dir" {
			value = cmp.Or(expandHome(value, env), defaultDataDir(env))
		}
		if err := o.set(value); err != nil {
			return Settings{}, fmt.Errorf("%s %w", merged.String(o.key+".origin"), err)
		}
	}
	if err := s.checkTogether(); err != nil {
		return Settings{}, err
	}
	return s, nil
}

// checkTogether holds the rules that no single value can break alone.
func (s *Settings) checkTogether() error {
	if s.DataDir == "" {
		return errors.New("there is no home folder to keep data under; set GUILDHALL_DATA_DIR")
	}
	voice := []string{s.LiveKitURL, s.LiveKitKey, s.LiveKitSecret}
	if missing := slices.Index(voice, ""); missing >= 0 && cmp.Or(voice...) != "" {
		return fmt.Errorf("voice needs LiveKit's URL, key and secret together; set GUILDHALL_LIVEKIT_%s too",
			[]string{"URL", "KEY", "SECRET"}[missing])
	}
	return nil
}

// layer is one source of settings, as a koanf.Provider. Each value carries its origin for error messages.
type layer map[string]any

func (l layer) put(key, value, origin string) {
	l[key] = map[string]any{"value": strings.TrimSpace(value), "origin": origin}
}

func (l layer) Read() (map[string]any, error) { return l, nil }
func (l layer) ReadBytes() ([]byte, error)    { return nil, errors.ErrUnsupported }

func flagLayer(flags *pflag.FlagSet) layer {
	values := layer{}
	for _, key := range keys() {
		if name := flagName(key); flags != nil && flags.Changed(name) {
			values.put(key, flagValue(flags, name), "--"+name)
		}
	}
	return values
}

func flagValue(flags *pflag.FlagSet, name string) string {
	if flags == nil || !flags.Changed(name) {
		return ""
	}
	return strings.TrimSpace(flags.Lookup(name).Value.String())
}

// variableLayer treats an empty variable as unset, since compose files and units pass those on freely.
func variableLayer(env map[string]string) (layer, error) {
	values, known := layer{}, slices.Clone(otherVariables)
	for _, key := range keys() {
		name := variablePrefix + strings.ToUpper(key)
		known = append(known, name)
		if env[name] != "" {
			values.put(key, env[name], name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(env)) {
		elsewhere := slices.ContainsFunc(otherPrefixes, func(p string) bool { return strings.HasPrefix(name, p) })
		if strings.HasPrefix(name, variablePrefix) && !elsewhere && !slices.Contains(known, name) {
			return nil, fmt.Errorf("%s is not a setting; %s", name,
				suggest(name, known, "unset it, or see `guildhall serve --help` for the list"))
		}
	}
	return values, nil
}

// parseEnviron trims names and values, and puts the names of our own variables in upper case.
func parseEnviron(environ []string) map[string]string {
	env := make(map[string]string, len(environ))
	for _, entry := range environ {
		name, value, _ := strings.Cut(strings.TrimPrefix(entry, "\ufeff"), "=")
		if upper := strings.ToUpper(strings.TrimSpace(name)); strings.HasPrefix(upper, variablePrefix) {
			name = upper
		}
		env[name] = strings.TrimSpace(value)
	}
	return env
}

func keys() []string {
	var all []string
	for _, o := range new(Settings).options() {
		all = append(all, o.key)
	}
	return all
}

func flagName(key string) string { return strings.ReplaceAll(key, "_", "-") }

func homeDir(env map[string]string) string {
	if home := cmp.Or(env["HOME"], env["USERPROFILE"]); home != "" {
		return home
	}
	if account, err := user.Current(); err == nil {
		return account.HomeDir
	}
	return ""
}

// expandHome does what no shell has done for a path in a file or after "--flag=".
func expandHome(path string, env map[string]string) string {
	if home := homeDir(env); home != "" && (path == "~" || strings.HasPrefix(path, "~/")) {
		return filepath.Join(home, path[1:])
	}
	return path
}

func defaultDataDir(env map[string]string) string {
	switch home := homeDir(env); {
	case filepath.IsAbs(env["XDG_DATA_HOME"]):
		return filepath.Join(env["XDG_DATA_HOME"], "guildhall")
	case home == "":
		return ""
	case runtime.GOOS == "darwin":
		return filepath.Join(home, "Library", "Application Support", "guildhall")
	case runtime.GOOS == "windows":
		return filepath.Join(home, "AppData", "Local", "guildhall")
	default:
		return filepath.Join(home, ".local", "share", "guildhall")
	}
}

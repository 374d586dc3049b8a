package hooks

import (
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/bridge/internal/route"
)

//go:embed redirect.cjs sitecustomize.py
var sources embed.FS

// settings is guildhall.json, which both hooks read from their own folder.
type settings struct {
	Hosts     string `json:"hosts"`
	Port      string `json:"port"`
	Authority string `json:"authority"`
}

// Redirect writes the hooks into the empty folder scratch, and changes e so that a bot started with it in
// workDir takes its Discord traffic to proxy and trusts authority (PEM) besides the roots that it had.
func (e Env) Redirect(scratch, workDir string, proxy *url.URL, authority []byte) error {
	scratch, err := filepath.Abs(scratch)
	if err != nil {
		return err
	}
	config, err := json.Marshal(settings{Hosts: route.HostPattern, Port: proxy.Port(), Authority: string(authority)})
	if err != nil {
		return err
	}
	err = errors.Join(os.CopyFS(scratch, sources), os.WriteFile(filepath.Join(scratch, "guildhall.json"), config, 0o600))
	for name, roots := range e.bundles(workDir) {
		e[name] = filepath.Join(scratch, strings.ToLower(name)+".pem")
		err = errors.Join(err, os.WriteFile(e[name], slices.Concat(roots, []byte("\n"), authority), 0o600))
	}
	e.useProxy(proxy)

	// Ours come first, so that nothing connects, or keeps a reference to a function, before it is wrapped.
	hook := strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(filepath.Join(scratch, "redirect.cjs"))
	e.prepend("NODE_OPTIONS", `--require "`+hook+`"`, " ")
	e.prepend("PYTHONPATH", scratch, string(os.PathListSeparator))
	return err
}

func (e Env) prepend(name, value, separator string) {
	if e[name] != "" {
		value += separator + e[name]
	}
	e[name] = value
}

// Roots returns, as PEM, the certificates in the environment's SSL_CERT_FILE.
func (e Env) Roots(workDir string) []byte { return readBundle(workDir, e["SSL_CERT_FILE"]) }

// bundles returns, for each variable that can name our authority without hiding other roots, those roots.
func (e Env) bundles(workDir string) map[string][]byte {
	bundles := map[string][]byte{"NODE_EXTRA_CA_CERTS": readBundle(workDir, e["NODE_EXTRA_CA_CERTS"])}
	for _, name := range []string{"SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"} {
		if roots := readBundle(workDir, e[name]); len(roots) > 0 {
			bundles[name] = roots
		}
	}
	// macOS and Windows keep their roots in a store that a file cannot stand in for.
	if bundles["SSL_CERT_FILE"] == nil && runtime.GOOS != "darwin" && runtime.GOOS != "windows" {
		// httpx stops reading SSL_CERT_DIR once SSL_CERT_FILE is set.
		bundles["SSL_CERT_FILE"] = append(systemBundle(), readFolders(workDir, e["SSL_CERT_DIR"])...)
	}
	return bundles
}

func systemBundle() []byte {
	for _, path := range []string{
		"/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt", "/etc/ssl/ca-bundle.pem",
		"/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem", "/etc/ssl/cert.pem", "/usr/local/etc/ssl/cert.pem",
	} {
		if roots := readBundle("", path); len(roots) > 0 {
			return roots
		}
	}
	return nil
}

func readFolders(workDir, list string) (roots []byte) {
	for _, folder := range filepath.SplitList(list) {
		entries, _ := os.ReadDir(resolve(workDir, folder))
		for _, entry := range entries {
			roots = append(roots, readBundle(workDir, filepath.Join(folder, entry.Name()))...)
		}
	}
	return roots
}

// readBundle returns nothing for a file that is missing or holds no certificate: the bot had no roots from it.
func readBundle(workDir, path string) []byte {
	content, err := os.ReadFile(resolve(workDir, path))
	if err != nil || !bytes.Contains(content, []byte("CERTIFICATE-----")) {
		return nil
	}
	return append(content, '\n')
}

func resolve(workDir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(workDir, path)
}

package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io/fs"
	"net/http"
	"path"
	"time"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
)

//go:embed static
var staticFiles embed.FS

// staticVersion returns a digest of all static files.
func staticVersion() string {
	digest := sha256.New()
	_ = fs.WalkDir(staticFiles, "static", func(name string, _ fs.DirEntry, _ error) error {
		content, _ := staticFiles.ReadFile(name) // Only a folder fails, and it has no content.
		digest.Write(content)
		return nil
	})
	return hex.EncodeToString(digest.Sum(nil)[:6])
}

// staticTypes is used in place of the system's table, since browsers refuse a module of the wrong type.
var staticTypes = map[string]string{
	".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8", ".svg": "image/svg+xml",
}

func (a *api) serveStatic(c *httpapi.Call) error {
	content, err := staticFiles.ReadFile("static/" + c.Param("file"))
	if err != nil {
		return fault.ErrNotFound
	}
	header := c.Writer.Header()
	protect(header, staticTypes[path.Ext(c.Param("file"))])
	// During an upgrade a page may ask this node for another's version, which must not be kept.
	if c.Param("version") == path.Base(a.static) {
		header.Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	http.ServeContent(c.Writer, c.Request, "", time.Time{}, bytes.NewReader(content))
	return nil
}

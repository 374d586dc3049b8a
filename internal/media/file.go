package media

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"mime"
	"net/http"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	cacheForever = "public, max-age=31536000, immutable"
	// cachePrivately keeps an attachment out of shared caches, where it would outlive its message.
	cachePrivately  = "private, max-age=86400"
	longestDownload = 10 * time.Minute
)

// File is an open file. Serve closes it.
type File struct {
	content     io.ReadSeekCloser
	id          models.ID
	contentType string
	name        string
	caching     string
}

func (s *Service) open(ctx context.Context, key string, file File) (_ *File, err error) {
	if file.content, err = s.Store.Get(ctx, key); errors.Is(err, fs.ErrNotExist) {
		return nil, fault.ErrNotFound
	}
	return &file, s.storeFault(err)
}

// Serve answers a GET or HEAD, with ranges and conditions, in such a way that no browser runs the file as a page.
func (f *File) Serve(w http.ResponseWriter, r *http.Request) {
	defer f.content.Close()
	contentType, disposition := presentation(f.contentType)
	if f.name != "" {
		disposition = mime.FormatMediaType(disposition, map[string]string{"filename": f.name})
	}
	header := w.Header()
	header.Set("Content-Type", contentType)
	header.Set("Content-Disposition", disposition)
	header.Set("Content-Security-Policy", "default-src 'none'; sandbox")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Access-Control-Allow-Origin", "*")
	header.Set("Cache-Control", f.caching)
	header.Set("ETag", `"`+f.id.String()+`"`)
	if strings.Contains(r.Header.Get("Range"), ",") { // Many ranges would each cost a request to the store.
		r.Header.Del("Range")
	}
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(longestDownload))
	http.ServeContent(w, r, "", time.Time{}, f.content)
}

// presentation lets a browser show only the types that cannot carry a script, and has it download the rest.
func presentation(stored string) (contentType, disposition string) {
	name := bareType(stored)
	family, _, _ := strings.Cut(name, "/")
	switch {
	case name == "text/plain":
		return "text/plain; charset=utf-8", "inline"
	case name == "application/pdf" || name == "application/json":
		return name, "attachment"
	case extensions[name] != "" || name == "image/apng" || family == "audio" || family == "video":
		return name, "inline"
	}
	return "application/octet-stream", "attachment"
}

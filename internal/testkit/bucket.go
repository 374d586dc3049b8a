package testkit

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"
)

// StartBucket stands in for S3's PutObject, GetObject, HeadObject, DeleteObject and ListObjectsV2.
func StartBucket(t testing.TB) (mediaURL string) {
	var objects sync.Map
	mux := http.NewServeMux()
	mux.HandleFunc("PUT /files/{key...}", func(_ http.ResponseWriter, r *http.Request) {
		data, _ := io.ReadAll(r.Body)
		objects.Store(r.PathValue("key"), data)
	})
	mux.HandleFunc("DELETE /files/{key...}", func(w http.ResponseWriter, r *http.Request) {
		objects.Delete(r.PathValue("key"))
		w.WriteHeader(http.StatusNoContent)
	})
	mux.HandleFunc("GET /files/{key...}", func(w http.ResponseWriter, r *http.Request) {
		data, found := objects.Load(r.PathValue("key"))
		if !found {
			http.Error(w, "<Error><Code>NoSuchKey</Code></Error>", http.StatusNotFound)
			return
		}
		w.Header().Set("ETag", `"1"`)
		http.ServeContent(w, r, "", time.Now(), bytes.NewReader(data.([]byte)))
	})
	mux.HandleFunc("GET /files/{$}", func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprint(w, "<ListBucketResult>")
		for key, data := range objects.Range {
			if strings.HasPrefix(key.(string), r.FormValue("prefix")) {
				fmt.Fprintf(w, "<Contents><Key>%s</Key><Size>%d</Size></Contents>", key, len(data.([]byte)))
			}
		}
		fmt.Fprint(w, "</ListBucketResult>")
	})
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasPrefix(r.Header.Get("Authorization"), "AWS4-HMAC-SHA256 Credential=key/") {
			t.Errorf("%s %s is not signed", r.Method, r.URL)
		}
		mux.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return "s3://key:secret@files/hall?region=test-1&endpoint=" + server.URL
}

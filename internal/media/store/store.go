// Package store keeps uploaded bytes, in a folder or in an S3 bucket.
package store

import (
	"context"
	"io"
	"path/filepath"
)

// Store holds objects under slash-separated keys.
type Store interface {
	// Put stores size bytes. The object is whole and durable when it returns, and absent if it fails.
	Put(ctx context.Context, key string, content io.Reader, size int64) error
	// Get opens an object. A missing one is fs.ErrNotExist.
	Get(ctx context.Context, key string) (io.ReadSeekCloser, error)
	// Delete removes an object, if it is there.
	Delete(ctx context.Context, key string) error
	// Walk calls visit for every object, and stops at its first error.
	Walk(ctx context.Context, visit func(key string, size int64) error) error
}

// Open returns the bucket that mediaURL names or, if it is empty, the data folder's store.
func Open(mediaURL, dataDir string) (Store, error) {
	if mediaURL != "" {
		return openBucket(mediaURL)
	}
	return openFolder(filepath.Join(dataDir, "media"))
}

package models

import (
	"fmt"
	"path"
	"strconv"
	"strings"
)

// Asset is the key of an uploaded image, "u/<uploader>/<id>.<extension>". Empty means none.
// Rows hold keys rather than URLs, so that a server can move to another address.
type Asset string

// MediaPath is where assets are served, below the public URL.
const MediaPath = "/api/media/"

// URL returns where the asset is served, or "" for none.
func (a Asset) URL(publicURL string) string {
	if a == "" {
		return ""
	}
	return publicURL + MediaPath + string(a)
}

// Animated reports whether the asset is a GIF.
func (a Asset) Animated() bool { return path.Ext(string(a)) == ".gif" }

// Hash returns what Discord objects carry in place of an image URL: the asset's id as 32 hex digits. It is "" for none.
func (a Asset) Hash() string {
	if a == "" {
		return ""
	}
	if a.Animated() {
		return fmt.Sprintf("a_%032x", int64(a.ID()))
	}
	return fmt.Sprintf("%032x", int64(a.ID()))
}

// ID returns the id in the asset's key, or 0.
func (a Asset) ID() ID {
	name, _, _ := strings.Cut(path.Base(string(a)), ".")
	id, _ := ParseID(name)
	return id
}

// AssetID returns the id that a Hash carries, or 0.
func AssetID(hash string) ID {
	id, err := strconv.ParseUint(strings.TrimPrefix(hash, "a_"), 16, 63)
	if err != nil {
		return 0
	}
	return ID(id)
}

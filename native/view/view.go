// Package view has the objects of the native chat API, as its routes, sockets and webhooks show them.
package view

import (
	"time"

	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Renderer turns domain values into objects.
type Renderer struct {
	// PublicURL starts the address of every asset.
	PublicURL string
}

func (r Renderer) asset(asset models.Asset) *string { return shape.OrNull(asset.URL(r.PublicURL)) }

// millis returns a time as milliseconds since 1970, or nil for the zero time.
func millis(t time.Time) *int64 {
	if t.IsZero() {
		return nil
	}
	return new(t.UnixMilli())
}

// Package web serves the web routes.
package web

import (
	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
)

// Mount registers the routes.
func Mount(*httpapi.Server, *core.Services) {}

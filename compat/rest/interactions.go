package rest

import "github.com/guildhall-chat/guildhall/internal/httpapi"

func (a *api) interactionRoutes(r *httpapi.Router) { a.commandRoutes(r) }

package rest

import "github.com/guildhall-chat/guildhall/internal/httpapi"

func (a *api) cdnRoutes(*httpapi.Router) {}

package rest

import "github.com/guildhall-chat/guildhall/internal/httpapi"

func (a *api) communityRoutes(*httpapi.Router) {}

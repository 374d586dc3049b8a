package chat

import "github.com/guildhall-chat/guildhall/internal/httpapi"

func (a *api) mediaRoutes(*httpapi.Router) {}

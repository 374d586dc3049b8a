package chat

import "github.com/guildhall-chat/guildhall/internal/httpapi"

func (a *api) channelRoutes(*httpapi.Router) {}

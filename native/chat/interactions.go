package chat

import (
	"strings"

	"github.com/guildhall-chat/guildhall/internal/httpapi"
)

func (a *api) interactionRoutes(r *httpapi.Router, room string) {
	httpapi.Handle(r, "GET "+room+"/commands", a.usableCommands, httpapi.Doc("List the commands that you can use here."))
	if strings.HasPrefix(room, "/guilds/") { // The other routes name no room, so they are registered once.
		a.commandRoutes(r)
	}
}

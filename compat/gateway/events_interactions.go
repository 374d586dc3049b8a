package gateway

import (
	appcommand "github.com/guildhall-chat/guildhall/internal/command"
	"github.com/guildhall-chat/guildhall/internal/interaction"
	"github.com/guildhall-chat/guildhall/models"
)

// interactionEvents need no intent.
func (t *table) interactionEvents() {
	on(t, interaction.Created, 0, func(out *output, i *interaction.Invocation) {
		out.dispatch("INTERACTION_CREATE", out.Interaction(i))
	})
	on(t, appcommand.PermissionsUpdated, 0, func(out *output, p *models.CommandPermissions) {
		out.dispatch("APPLICATION_COMMAND_PERMISSIONS_UPDATE", out.CommandPermissions(p))
	})
}

package gateway

import (
	"github.com/guildhall-chat/guildhall/internal/command"
	"github.com/guildhall-chat/guildhall/internal/interaction"
	"github.com/guildhall-chat/guildhall/models"
)

func (t *Table) interactionEvents() {
	on(t, interaction.Created, func(out *output, i *interaction.Invocation) {
		room := guildFeed
		if i.Guild == nil {
			room = dmFeed
		}
		out.add(room, "INTERACTION_CREATE", t.view.Interaction(i))
	})
	on(t, command.PermissionsUpdated, func(out *output, p *models.CommandPermissions) {
		out.guild("COMMAND_PERMISSIONS_UPDATE", t.view.CommandPermissions(p))
	})
}

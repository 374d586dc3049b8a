package gateway

import (
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/presence"
	"github.com/guildhall-chat/guildhall/models"
)

func (t *table) peopleEvents() {
	on(t, presence.Changed, intentPresences, func(out *output, change *presence.Change) {
		out.dispatch("PRESENCE_UPDATE", out.Presence(change.GuildID, change.Presence))
	})
	on(t, identity.ProfileUpdated, always, func(out *output, own *models.Account) {
		out.dispatch("USER_UPDATE", out.CurrentUser(own))
	})
}

package gateway

import (
	"github.com/guildhall-chat/guildhall/internal/friend"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/presence"
	"github.com/guildhall-chat/guildhall/models"
)

type presenceUpdate struct {
	AccountID models.ID       `json:"accountId"`
	Status    presence.Status `json:"status"`
}

type friendRequested struct {
	ID models.ID `json:"id"`
}

type friendAccepted struct {
	AccountID models.ID `json:"accountId"`
}

func (t *Table) peopleEvents() {
	on(t, presence.Changed, func(out *output, change *presence.Change) {
		if !change.SameStatus {
			out.guild("PRESENCE_UPDATE", presenceUpdate{change.AccountID, change.Status})
		}
	})
	on(t, identity.CastChanged, func(out *output, cast *identity.Cast) {
		out.guild("GUILD_IDENTITIES_UPDATE", t.view.Cast(cast))
	})
	on(t, friend.Requested, func(out *output, id *models.ID) { out.account("FRIEND_REQUEST", friendRequested{*id}) })
	on(t, friend.Accepted, func(out *output, id *models.ID) { out.account("FRIEND_ACCEPT", friendAccepted{*id}) })
}

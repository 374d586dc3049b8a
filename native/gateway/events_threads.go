package gateway

import (
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/thread"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/view"
)

type threadMembersUpdate struct {
	ID          models.ID   `json:"id"`
	GuildID     models.ID   `json:"guildId"`
	MemberCount int         `json:"memberCount"`
	AddedIDs    []models.ID `json:"addedIds"`
	RemovedIDs  []models.ID `json:"removedIds"`
}

func (t *Table) threadEvents() {
	forAnyone := func(c models.Channel) view.Channel {
		c.Membership = nil
		return t.view.Channel(&c)
	}
	on(t, thread.Created, func(out *output, c *models.Channel) { out.guild("THREAD_CREATE", forAnyone(*c)) })
	on(t, thread.Shown, func(out *output, c *models.Channel) {
		if c.Type == models.PrivateThread { // A public one was in sight already.
			out.guild("THREAD_CREATE", forAnyone(*c))
		}
	})
	on(t, thread.Updated, func(out *output, c *models.Channel) { out.guild("THREAD_UPDATE", t.view.Channel(c)) })
	on(t, thread.Deleted, func(out *output, c *models.Channel) {
		out.guild("THREAD_DELETE", channelGone{c.ID, c.GuildID, c.ParentID})
	})
	on(t, thread.MembersChanged, func(out *output, change *thread.MemberChange) {
		added := shape.List(change.Added, func(p *models.Participant) models.ID { return p.AccountID })
		out.guild("THREAD_MEMBERS_UPDATE",
			threadMembersUpdate{change.ThreadID, change.GuildID, change.MemberCount, added, shape.OrEmpty(change.Removed)})
	})
}

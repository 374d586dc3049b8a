package gateway

import (
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/conversation"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/view"
)

type channelGone struct {
	ID       models.ID `json:"id"`
	GuildID  models.ID `json:"guildId,omitzero"`
	ParentID models.ID `json:"parentId,omitzero"`
}

type threadListSync struct {
	GuildID   models.ID      `json:"guildId"`
	ChannelID models.ID      `json:"channelId"`
	Threads   []view.Channel `json:"threads"`
}

func (t *Table) channelEvents() {
	t.threadEvents()
	for kind, name := range map[events.Kind[models.Channel]]string{
		channel.Created: "CHANNEL_CREATE", channel.Updated: "CHANNEL_UPDATE",
	} {
		on(t, kind, func(out *output, c *models.Channel) { out.guild(name, t.view.Channel(c)) })
	}
	on(t, channel.Deleted, func(out *output, c *models.Channel) {
		out.guild("CHANNEL_DELETE", channelGone{ID: c.ID, GuildID: c.GuildID})
	})
	on(t, channel.ThreadsShown, func(out *output, shown *channel.ShownThreads) {
		out.guild("THREAD_LIST_SYNC", threadListSync{shown.GuildID, shown.ChannelID, shape.List(shown.Threads, t.view.Channel)})
	})

	on(t, conversation.Created, func(out *output, c *models.Channel) { out.account("DM_CREATED", t.view.DMSummary(c)) })
	on(t, conversation.Updated, func(out *output, c *models.Channel) { out.account("DM_UPDATED", t.view.DMSummary(c)) })
	on(t, conversation.Removed, func(out *output, c *models.Channel) { out.account("DM_REMOVED", channelGone{ID: c.ID}) })
}

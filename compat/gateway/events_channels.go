package gateway

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/conversation"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

type threadListSync struct {
	GuildID    models.ID   `json:"guild_id"`
	ChannelIDs []models.ID `json:"channel_ids"`
	wire.ThreadList
}

func (t *table) channelEvents() {
	t.threadEvents()
	for kind, name := range map[events.Kind[models.Channel]]string{
		channel.Created: "CHANNEL_CREATE", channel.Updated: "CHANNEL_UPDATE", channel.Deleted: "CHANNEL_DELETE",
	} {
		on(t, kind, intentGuilds, func(out *output, c *models.Channel) { out.dispatch(name, out.Channel(c)) })
	}
	on(t, channel.ThreadsShown, intentGuilds, func(out *output, shown *channel.ShownThreads) {
		out.dispatch("THREAD_LIST_SYNC",
			threadListSync{shown.GuildID, []models.ID{shown.ChannelID}, out.ThreadList(shown.Threads)})
	})

	// Discord tells bots nothing of a new conversation, and libraries take a CHANNEL_CREATE for a guild's.
	for kind, name := range map[events.Kind[models.Channel]]string{
		conversation.Updated: "CHANNEL_UPDATE", conversation.Removed: "CHANNEL_DELETE", conversation.Closed: "CHANNEL_DELETE",
	} {
		onVariants(t, kind, eachParticipant, func(out *output, c *models.Channel) {
			out.dispatch(name, out.ChannelFor(models.ID(out.variant), c))
		})
	}
}

// eachParticipant makes the session's account the variant, since recipients leave the reader out.
func eachParticipant(v *viewer, _ *events.Audience, _ *models.Channel) variant {
	if !v.Intents.has(intentDirectMessages) {
		return hidden
	}
	return variant(v.AccountID)
}

package gateway

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/schedule"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/stage"
	"github.com/guildhall-chat/guildhall/internal/sticker"
	"github.com/guildhall-chat/guildhall/internal/voice"
	"github.com/guildhall-chat/guildhall/models"
)

type voiceChannelStatus struct {
	ID      models.ID `json:"id"`
	GuildID models.ID `json:"guild_id"`
	Status  *string   `json:"status"`
}

type guildStickers struct {
	GuildID  models.ID      `json:"guild_id"`
	Stickers []wire.Sticker `json:"stickers"`
}

type scheduledEventUser struct {
	EventID models.ID `json:"guild_scheduled_event_id"`
	UserID  models.ID `json:"user_id"`
	GuildID models.ID `json:"guild_id"`
}

func (t *table) voiceEvents() {
	on(t, voice.StateChanged, intentVoiceStates, func(out *output, state *models.VoiceState) {
		out.dispatch("VOICE_STATE_UPDATE", out.VoiceState(state))
	})
	on(t, voice.StatusChanged, intentGuilds, func(out *output, s *voice.Status) {
		out.dispatch("VOICE_CHANNEL_STATUS_UPDATE", voiceChannelStatus{s.ChannelID, s.GuildID, shape.OrNull(s.Text)})
	})
	on(t, sticker.Updated, intentExpressions, func(out *output, set *sticker.Set) {
		out.dispatch("GUILD_STICKERS_UPDATE", guildStickers{set.GuildID, shape.List(set.Stickers, out.Sticker)})
	})
	for verb, kind := range map[string]events.Kind[models.Stage]{
		"CREATE": stage.Opened, "UPDATE": stage.Updated, "DELETE": stage.Closed,
	} {
		on(t, kind, intentGuilds, func(out *output, s *models.Stage) {
			out.dispatch("STAGE_INSTANCE_"+verb, out.StageInstance(s))
		})
	}
	for verb, kind := range map[string]events.Kind[models.ScheduledEvent]{
		"CREATE": schedule.Created, "UPDATE": schedule.Updated, "DELETE": schedule.Deleted,
	} {
		on(t, kind, intentScheduledEvents, func(out *output, e *models.ScheduledEvent) {
			out.dispatch("GUILD_SCHEDULED_EVENT_"+verb, out.ScheduledEvent(e))
		})
	}
	for verb, kind := range map[string]events.Kind[models.EventInterest]{
		"ADD": schedule.Subscribed, "REMOVE": schedule.Unsubscribed,
	} {
		on(t, kind, intentScheduledEvents, func(out *output, i *models.EventInterest) {
			out.dispatch("GUILD_SCHEDULED_EVENT_USER_"+verb, scheduledEventUser{i.EventID, i.AccountID, i.GuildID})
		})
	}
}

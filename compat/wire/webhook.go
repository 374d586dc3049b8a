package wire

import (
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/webhook"
	"github.com/guildhall-chat/guildhall/models"
)

// Webhook is an incoming webhook, or a follower.
type Webhook struct {
	ID            models.ID          `json:"id"`
	Type          models.WebhookType `json:"type"`
	GuildID       models.ID          `json:"guild_id"`
	ChannelID     models.ID          `json:"channel_id"`
	ApplicationID models.ID          `json:"application_id"`
	Name          string             `json:"name"`
	Avatar        *string            `json:"avatar"`
	User          *User              `json:"user,omitempty"`
	Token         string             `json:"token,omitempty"`
	URL           string             `json:"url,omitempty"`
	SourceGuild   *SourceGuild       `json:"source_guild,omitempty"`
	SourceChannel *Source            `json:"source_channel,omitempty"`
}

// Source names what a follower follows.
type Source struct {
	ID   models.ID `json:"id"`
	Name string    `json:"name"`
}

// SourceGuild is the guild of a followed channel.
type SourceGuild struct {
	Source
	Icon *string `json:"icon"`
}

// WebhookWithoutToken renders a webhook for a reader who may not use it.
func (r Renderer) WebhookWithoutToken(w *models.ChannelWebhook) Webhook {
	return Webhook{
		ID: w.ID, Type: w.Type(), GuildID: w.GuildID, ChannelID: w.ChannelID, ApplicationID: w.ApplicationID,
		Name: w.Name, Avatar: shape.OrNull(w.Avatar.Hash()), User: r.userIfLoaded(w.Creator),
	}
}

// Webhook renders a webhook of the server at baseURL.
func (r Renderer) Webhook(baseURL string, w *webhook.Webhook) Webhook {
	out := r.WebhookWithoutToken(w.ChannelWebhook)
	out.Token = w.Token
	if from := w.Source; from.Channel != nil {
		out.SourceGuild = &SourceGuild{Source{from.Guild.ID, from.Guild.Name}, shape.OrNull(from.Guild.Icon.Hash())}
		out.SourceChannel = &Source{from.Channel.ID, from.Channel.Name}
	} else {
		out.URL = baseURL + "/api/webhooks/" + w.ID.String() + "/" + w.Token
	}
	return out
}

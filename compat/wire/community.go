package wire

import (
	"cmp"

	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/welcome"
	"github.com/guildhall-chat/guildhall/models"
)

// WidgetSettings is how a guild's widget is set.
type WidgetSettings struct {
	Enabled   bool      `json:"enabled"`
	ChannelID models.ID `json:"channel_id"`
}

// WidgetSettings renders a guild's.
func (Renderer) WidgetSettings(g *models.Guild) WidgetSettings {
	return WidgetSettings{g.WidgetEnabled, g.WidgetChannelID}
}

// Widget is what a guild shows to anyone.
type Widget struct {
	ID            models.ID       `json:"id"`
	Name          string          `json:"name"`
	InstantInvite *string         `json:"instant_invite"`
	Channels      []widgetChannel `json:"channels"`
	Members       []widgetMember  `json:"members"`
	PresenceCount int             `json:"presence_count"`
}

type widgetChannel struct {
	ID       models.ID `json:"id"`
	Name     string    `json:"name"`
	Position int       `json:"position"`
}

// widgetMember has its place in the list as its id.
type widgetMember struct {
	ID            int    `json:"id,string"`
	Username      string `json:"username"`
	Discriminator string `json:"discriminator"`
	Avatar        Null   `json:"avatar"`
	Status        string `json:"status"`
	AvatarURL     string `json:"avatar_url"`
}

// Widget renders a widget.
func (r Renderer) Widget(w *guild.Widget) Widget {
	out := Widget{ID: w.Guild.ID, Name: w.Guild.Name, PresenceCount: w.Present, Members: []widgetMember{}}
	if w.InviteCode != "" {
		out.InstantInvite = new(r.PublicURL + "/invite/" + w.InviteCode)
	}
	out.Channels = shape.List(w.Channels, func(c *models.Channel) widgetChannel {
		return widgetChannel{c.ID, c.Name, c.Position}
	})
	for i, member := range w.Members {
		out.Members = append(out.Members, widgetMember{
			ID: i, Username: member.Name, Discriminator: "0000", Status: member.Status,
			AvatarURL: r.PublicURL + "/discord/cdn/embed/avatars/0.png",
		})
	}
	return out
}

// NewMemberWelcome is what a guild's newcomers are shown.
type NewMemberWelcome struct {
	GuildID   models.ID         `json:"guild_id"`
	Enabled   bool              `json:"enabled"`
	Message   *welcomeMessage   `json:"welcome_message,omitempty"`
	Actions   [0]Null           `json:"new_member_actions"`
	Resources []resourceChannel `json:"resource_channels"`
}

type welcomeMessage struct {
	AuthorIDs []models.ID `json:"author_ids"`
	Message   string      `json:"message"`
}

type resourceChannel struct {
	ChannelID   models.ID          `json:"channel_id"`
	Title       string             `json:"title"`
	Description string             `json:"description"`
	Emoji       models.PromptEmoji `json:"emoji,omitzero"`
}

// NewMemberWelcome renders a welcome screen in this other form.
func (Renderer) NewMemberWelcome(g welcome.Greeting) NewMemberWelcome {
	screen := cmp.Or(g.Screen, &models.WelcomeScreen{})
	out := NewMemberWelcome{GuildID: g.Guild.ID, Enabled: g.Screen != nil}
	if screen.Description != nil {
		out.Message = &welcomeMessage{[]models.ID{g.Guild.OwnerID}, *screen.Description}
	}
	out.Resources = shape.List(screen.Channels, func(c models.WelcomeChannel) resourceChannel {
		emoji := models.PromptEmoji{ID: c.EmojiID, Name: c.EmojiName}
		return resourceChannel{c.ChannelID, g.Guild.Channel(c.ChannelID).Name, c.Description, emoji}
	})
	return out
}

package view

import (
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Channel is a guild channel.
type Channel struct {
	ID       models.ID `json:"id"`
	GuildID  models.ID `json:"guildId"`
	Name     string    `json:"name"`
	Type     string    `json:"type"`
	Topic    *string   `json:"topic"`
	Position int       `json:"position"`
	ParentID models.ID `json:"parentId"`
}

var channelTypes = map[models.ChannelType]string{
	models.TextChannel: "text", models.VoiceChannel: "voice", models.CategoryChannel: "category",
}

// Channel renders a guild channel.
func (Renderer) Channel(c *models.Channel) Channel {
	return Channel{
		ID: c.ID, GuildID: c.GuildID, Name: c.Name, Type: channelTypes[c.Type], Topic: shape.OrNull(c.Topic),
		Position: c.Position, ParentID: c.ParentID,
	}
}

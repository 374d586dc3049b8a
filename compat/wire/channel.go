package wire

import "github.com/guildhall-chat/guildhall/models"

// Channel is a guild channel.
type Channel struct {
	ID       models.ID          `json:"id"`
	Type     models.ChannelType `json:"type"`
	GuildID  models.ID          `json:"guild_id,omitzero"`
	Name     string             `json:"name"`
	Position int                `json:"position"`
	Flags    int                `json:"flags"`
}

// Channel renders a channel.
func (Renderer) Channel(c *models.Channel) Channel {
	return Channel{ID: c.ID, Type: c.Type, GuildID: c.GuildID, Name: c.Name, Position: c.Position}
}

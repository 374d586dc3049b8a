package wire

import "github.com/guildhall-chat/guildhall/models"

// guildSticker is the type of every sticker here; the other type is Discord's own packs.
const guildSticker = 2

// Sticker is a guild's sticker.
type Sticker struct {
	ID          models.ID            `json:"id"`
	GuildID     models.ID            `json:"guild_id"`
	Name        string               `json:"name"`
	Description string               `json:"description"`
	Tags        string               `json:"tags"`
	Type        int                  `json:"type"`
	Format      models.StickerFormat `json:"format_type"`
	Available   bool                 `json:"available"`
	User        *User                `json:"user,omitempty"`
}

// Sticker renders a sticker, with its creator if loaded.
func (r Renderer) Sticker(s *models.Sticker) Sticker {
	out := Sticker{
		ID: s.ID, GuildID: s.GuildID, Name: s.Name, Description: s.Description, Tags: s.Tags, Type: guildSticker,
		Format: s.Format, Available: true,
	}
	if s.Creator != nil {
		out.User = new(r.User(s.Creator))
	}
	return out
}

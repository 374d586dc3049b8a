package wire

import (
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/models"
)

// Message is a message.
type Message struct {
	ID              models.ID   `json:"id"`
	ChannelID       models.ID   `json:"channel_id"`
	GuildID         models.ID   `json:"guild_id,omitzero"`
	Type            int         `json:"type"`
	Author          User        `json:"author"`
	Member          *Member     `json:"member,omitempty"`
	Content         string      `json:"content"`
	Timestamp       Time        `json:"timestamp"`
	EditedTimestamp Time        `json:"edited_timestamp"`
	TTS             bool        `json:"tts"`
	MentionEveryone bool        `json:"mention_everyone"`
	Mentions        []User      `json:"mentions"`
	MentionRoles    []models.ID `json:"mention_roles"`
	Attachments     [0]Null     `json:"attachments"`
	Embeds          [0]Null     `json:"embeds"`
	Components      [0]Null     `json:"components"`
	Pinned          bool        `json:"pinned"`
	Flags           int         `json:"flags"`
}

// Message renders a message.
func (r Renderer) Message(m *message.Posted) Message {
	out := Message{
		ID: m.ID, ChannelID: m.ChannelID, GuildID: m.GuildID, Author: r.Author(m.Author), Content: m.Content,
		Timestamp: Time(m.ID.Time()), EditedTimestamp: Time(m.EditedAt), Mentions: []User{}, MentionRoles: []models.ID{},
	}
	if m.Member != nil {
		out.Member = new(r.Member(m.Member))
	}
	return out
}

package view

import (
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Message is a guild message, with ChannelID and GuildID, or a direct message, with DMID.
type Message struct {
	ID          models.ID `json:"id"`
	ChannelID   models.ID `json:"channelId,omitzero"`
	GuildID     models.ID `json:"guildId,omitzero"`
	DMID        models.ID `json:"dmId,omitzero"`
	Author      Author    `json:"author"`
	Content     string    `json:"content"`
	ReplyToID   models.ID `json:"replyToId"`
	CreatedAt   int64     `json:"createdAt"`
	EditedAt    *int64    `json:"editedAt"`
	ClientNonce *string   `json:"clientNonce"`
}

// Author is a message's sender, as they looked then.
type Author struct {
	IdentityID  models.ID          `json:"identityId"`
	AccountID   models.ID          `json:"accountId"`
	DisplayName string             `json:"displayName"`
	AvatarURL   *string            `json:"avatarUrl"`
	Color       *string            `json:"color"`
	Type        models.AccountType `json:"type"`
}

// Message renders a message.
func (r Renderer) Message(m *message.Posted) Message {
	out := Message{
		ID: m.ID, ChannelID: m.ChannelID, GuildID: m.GuildID, Content: m.Content, ReplyToID: m.ReplyToID,
		CreatedAt: m.ID.Time().UnixMilli(), EditedAt: millis(m.EditedAt), ClientNonce: shape.OrNull(m.Nonce),
		Author: Author{
			IdentityID: m.Author.IdentityID, AccountID: m.Author.AccountID, DisplayName: m.Author.Name,
			AvatarURL: r.asset(m.Author.Avatar), Color: shape.OrNull(m.Author.Color), Type: m.Author.Type,
		},
	}
	if m.GuildID == 0 {
		out.DMID, out.ChannelID = m.ChannelID, 0
	}
	return out
}

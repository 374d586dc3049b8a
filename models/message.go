package models

import (
	"cmp"
	"reflect"
	"slices"
	"time"
)

// MessageType has Discord's numbering.
type MessageType int

// The message types.
const (
	PlainMessage           MessageType = 0
	RecipientAddMessage    MessageType = 1
	RecipientRemoveMessage MessageType = 2
	CallMessage            MessageType = 3
	ChannelNameMessage     MessageType = 4
	ChannelIconMessage     MessageType = 5
	PinMessage             MessageType = 6
	MemberJoinMessage      MessageType = 7
	ChannelFollowMessage   MessageType = 12
	ThreadCreatedMessage   MessageType = 18
	ReplyMessage           MessageType = 19
	CommandMessage         MessageType = 20
	ThreadStarterMessage   MessageType = 21
	ContextMenuMessage     MessageType = 23
	AutomodMessage         MessageType = 24
	PollResultMessage      MessageType = 46
)

// IsSystem reports whether the server, rather than its author, wrote the message.
func (t MessageType) IsSystem() bool {
	return t != PlainMessage && t != ReplyMessage && t != CommandMessage && t != ContextMenuMessage
}

// Deletable reports whether anyone may delete such a message.
func (t MessageType) Deletable() bool {
	return (t < RecipientAddMessage || t > ChannelIconMessage) && t != ThreadStarterMessage
}

// MessageFlags has Discord's bits.
type MessageFlags int

// The message flags.
const (
	Crossposted           MessageFlags = 1 << 0
	IsCrosspost           MessageFlags = 1 << 1
	SuppressEmbeds        MessageFlags = 1 << 2
	SourceDeleted         MessageFlags = 1 << 3
	HasThread             MessageFlags = 1 << 5
	Ephemeral             MessageFlags = 1 << 6
	Loading               MessageFlags = 1 << 7
	SuppressNotifications MessageFlags = 1 << 12
	VoiceMessage          MessageFlags = 1 << 13
	HasSnapshot           MessageFlags = 1 << 14
	ComponentsV2          MessageFlags = 1 << 15
)

// Has reports whether f holds every bit of flags.
func (f MessageFlags) Has(flags MessageFlags) bool { return f&flags == flags }

// MaxDiscordNonce is the longest nonce of the Discord door. A native one, being a UUID, is always longer.
const MaxDiscordNonce = 25

// Message is a message in a channel, thread or conversation. Its id tells when it was sent.
type Message struct {
	ID        ID     `bun:",pk"`
	ChannelID ID     `bun:",pk"`
	GuildID   ID     `bun:",nullzero" json:",omitzero"`
	Author    Author `bun:"embed:author_"`
	// Content is in Discord's spelling; see NativeContent.
	Content   string
	Type      MessageType  `json:",omitzero"`
	Flags     MessageFlags `json:",omitzero"`
	ReplyToID ID           `bun:",nullzero" json:",omitzero"`
	// RecipientID is the one account that can see an ephemeral message.
	RecipientID ID `bun:",nullzero" json:",omitzero"`
	// Nonce is unique among its author's messages in the channel, so that a retried send is stored once.
	Nonce       string       `bun:",nullzero" json:",omitempty"`
	EditedAt    time.Time    `bun:",nullzero" json:",omitzero"`
	PinnedAt    time.Time    `bun:",nullzero" json:",omitzero"`
	Attachments []Attachment `bun:",type:jsonb,nullzero" json:",omitempty"`
	Extra       MessageExtra `bun:",type:jsonb,nullzero" json:",omitzero"`
	Tally       Tally        `bun:",type:jsonb,nullzero" json:",omitzero"`
}

// NativeContent returns the text with "@handle" and ":emote:" in place of Discord's markup.
func (m *Message) NativeContent() string { return cmp.Or(m.Extra.NativeContent, m.Content) }

// ClientNonce returns the nonce of a native send, or "".
func (m *Message) ClientNonce() string {
	if len(m.Nonce) <= MaxDiscordNonce {
		return ""
	}
	return m.Nonce
}

// VisibleTo reports whether an account that can see the channel can see the message.
func (m *Message) VisibleTo(accountID ID) bool {
	return m.RecipientID == 0 || m.RecipientID == accountID
}

// ShownEmbeds returns the embeds, unless they are suppressed.
func (m *Message) ShownEmbeds() []Embed {
	if m.Flags.Has(SuppressEmbeds) {
		return nil
	}
	return m.Extra.Embeds
}

// MessageExtra is all that a plain message lacks. It shares one column, so that plain rows stay cheap.
type MessageExtra struct {
	// NativeContent is set where the native spelling differs from Discord's.
	NativeContent string `json:"native,omitempty"`
	Mentions
	TTS        bool          `json:"tts,omitempty"`
	Embeds     []Embed       `json:"embeds,omitempty"`
	Components []Component   `json:"components,omitempty"`
	Stickers   []StickerItem `json:"stickers,omitempty"`
	Poll       *Poll         `json:"poll,omitempty"`
	// Reference is the source of a forward or crosspost, or the subject of a system message.
	Reference *MessageReference `json:"reference,omitempty"`
	// Snapshot marks a forward, whose content, files, embeds, components and stickers are its source's.
	Snapshot *Snapshot `json:"snapshot,omitempty"`
	Origin
}

// IsZero lets the column be NULL.
func (e MessageExtra) IsZero() bool { return reflect.ValueOf(&e).Elem().IsZero() }

// Mentions is whom a message notifies.
type Mentions struct {
	// Users is how each looked when they were mentioned.
	Users    []Author `json:"mentions,omitempty"`
	RoleIDs  []ID     `json:"roles,omitempty"`
	Everyone bool     `json:"everyone,omitempty"`
	// RepliedTo is the one among Users who is there as the author of the message answered.
	RepliedTo ID `json:"replied_to,omitzero"`
}

// Names reports whether the account is mentioned as itself.
func (m *Mentions) Names(accountID ID) bool {
	return slices.ContainsFunc(m.Users, func(user Author) bool { return user.AccountID == accountID })
}

// Origin tells of the webhook or interaction that a message came through.
type Origin struct {
	// WebhookID is the application's id in an answer to an interaction.
	WebhookID     ID `json:"webhook,omitzero"`
	ApplicationID ID `json:"application,omitzero"`
	// AvatarURL is a picture on the web that a webhook chose for this message.
	AvatarURL   string              `json:"avatar_url,omitempty"`
	Interaction *MessageInteraction `json:"interaction,omitempty"`
}

// MessageReference points at a message, or with no MessageID at a channel.
type MessageReference struct {
	GuildID   ID `json:"guild_id,omitzero"`
	ChannelID ID `json:"channel_id"`
	MessageID ID `json:"message_id,omitzero"`
}

// Snapshot is what a forward keeps of its source beside the body.
type Snapshot struct {
	Type     MessageType  `json:"type"`
	Flags    MessageFlags `json:"flags"`
	EditedAt time.Time    `json:"edited_at,omitzero"`
	Mentions
}

// StickerItem is a sticker as it was when it was sent.
type StickerItem struct {
	ID     ID            `json:"id"`
	Name   string        `json:"name"`
	Format StickerFormat `json:"format"`
	Image  Asset         `json:"image"`
}

// Author is how a message's sender looked when it was sent.
type Author struct {
	AccountID ID
	// IdentityID is the account's own id when it speaks as its profile.
	IdentityID ID
	Type       AccountType
	Handle     string `json:",omitempty"`
	Name       string
	Avatar     Asset  `json:",omitempty"`
	Color      string `json:",omitempty"`
}

// Author returns the account speaking as its profile.
func (a *Account) Author() Author {
	return Author{
		AccountID: a.ID, IdentityID: a.ID, Type: a.Type, Handle: a.Handle, Name: a.DisplayName(), Avatar: a.Avatar,
		Color: a.Color,
	}
}

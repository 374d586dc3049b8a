package view

import (
	"cmp"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Message is a guild message, with ChannelID and GuildID, or a direct message, with DMID.
// The fields after Reactions are there only when the message has them.
type Message struct {
	ID models.ID `json:"id"`
	MessageRoom
	Author      Author     `json:"author"`
	Content     string     `json:"content"`
	ReplyToID   models.ID  `json:"replyToId"`
	CreatedAt   int64      `json:"createdAt"`
	EditedAt    *int64     `json:"editedAt"`
	ClientNonce *string    `json:"clientNonce"`
	Reactions   []Reaction `json:"reactions"`

	// System names the kind of a system message.
	System          string              `json:"system,omitempty"`
	Flags           models.MessageFlags `json:"flags,omitzero"`
	Ephemeral       bool                `json:"ephemeral,omitempty"`
	Loading         bool                `json:"loading,omitempty"`
	Pinned          bool                `json:"pinned,omitempty"`
	TTS             bool                `json:"tts,omitempty"`
	Mentions        []Mention           `json:"mentions,omitempty"`
	MentionRoleIDs  []models.ID         `json:"mentionRoleIds,omitempty"`
	MentionEveryone bool                `json:"mentionEveryone,omitempty"`
	Embeds          []Embed             `json:"embeds,omitempty"`
	Attachments     []Attachment        `json:"attachments,omitempty"`
	Components      []Component         `json:"components,omitempty"`
	Stickers        []MessageSticker    `json:"stickers,omitempty"`
	Poll            *Poll               `json:"poll,omitempty"`
	ReplyTo         *Excerpt            `json:"replyTo,omitempty"`
	// Reference is the source of a forward or crosspost, or the subject of a system message.
	Reference     *MessageLink        `json:"reference,omitempty"`
	Forwarded     bool                `json:"forwarded,omitempty"`
	Thread        *Channel            `json:"thread,omitempty"`
	WebhookID     models.ID           `json:"webhookId,omitzero"`
	ApplicationID models.ID           `json:"applicationId,omitzero"`
	Interaction   *MessageInteraction `json:"interaction,omitempty"`
}

// MessageRoom names a guild's channel, or a conversation.
type MessageRoom struct {
	ChannelID models.ID `json:"channelId,omitzero"`
	GuildID   models.ID `json:"guildId,omitzero"`
	DMID      models.ID `json:"dmId,omitzero"`
}

// RoomOf names a channel, which with no guild is a conversation.
func RoomOf(guildID, channelID models.ID) MessageRoom {
	if guildID == 0 {
		return MessageRoom{DMID: channelID}
	}
	return MessageRoom{ChannelID: channelID, GuildID: guildID}
}

// MessageLink points at a message, or with no id at its room.
type MessageLink struct {
	MessageRoom
	MessageID models.ID `json:"messageId"`
}

// LinkTo renders a reference.
func LinkTo(ref models.MessageReference) MessageLink {
	return MessageLink{RoomOf(ref.GuildID, ref.ChannelID), ref.MessageID}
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

// Reaction is how many reacted with one emoji.
type Reaction struct {
	Emoji string `json:"emoji"`
	Count int    `json:"count"`
	Mine  bool   `json:"mine"`
	// EmoteID is there for a custom emote, which may be another guild's.
	EmoteID models.ID `json:"emoteId,omitzero"`
}

// Mention is an account that a message notifies.
type Mention struct {
	AccountID   models.ID `json:"accountId"`
	Handle      *string   `json:"handle"`
	DisplayName string    `json:"displayName"`
}

// Excerpt is the start of the message that another answers.
type Excerpt struct {
	ID      models.ID `json:"id"`
	Author  Author    `json:"author"`
	Content string    `json:"content"`
}

// MessageInteraction is the command, component or modal that a message answers.
type MessageInteraction struct {
	ID   models.ID `json:"id"`
	Type string    `json:"type"`
	Name *string   `json:"name"`
	User Author    `json:"user"`
}

// systemMessages has each kind's name, and the words that follow its author's name. "%" is the message's subject.
var systemMessages = map[models.MessageType]struct{ name, text string }{
	models.RecipientAddMessage:    {"recipient_add", "added %."},
	models.RecipientRemoveMessage: {"recipient_remove", "removed %."},
	models.CallMessage:            {"call", "started a call."},
	models.ChannelNameMessage:     {"rename", "changed the name to %."},
	models.ChannelIconMessage:     {"icon", "changed the icon."},
	models.PinMessage:             {"pin", "pinned a message."},
	models.MemberJoinMessage:      {"join", "joined."},
	models.ChannelFollowMessage:   {"follow", "followed % here."},
	models.ThreadCreatedMessage:   {"thread_created", "started the thread %."},
	models.ThreadStarterMessage:   {"thread_starter", "started this thread from a message."},
	models.AutomodMessage:         {"automod", "set off auto moderation."},
	models.PollResultMessage:      {"poll_result", "had a poll, which has ended."},
}

// Message renders a message for the reader that it was loaded for.
func (r Renderer) Message(m *message.Posted) Message {
	out := Message{
		ID: m.ID, MessageRoom: RoomOf(m.GuildID, m.ChannelID), Author: r.sender(m.Message), Content: m.NativeContent(),
		ReplyToID: m.ReplyToID, CreatedAt: m.ID.Time().UnixMilli(), EditedAt: millis(m.EditedAt),
		ClientNonce: shape.OrNull(m.ClientNonce()),
		Reactions: shape.List(m.Tally.Reactions, func(c models.ReactionCount) Reaction {
			return Reaction{c.Emoji.Native(), c.Count, slices.Contains(m.MyReactions, c.Emoji.Key()), c.Emoji.ID}
		}),
		Flags: m.Flags, Ephemeral: m.RecipientID != 0, Loading: m.Flags.Has(models.Loading), Pinned: !m.PinnedAt.IsZero(),
		Attachments: shape.List(m.Attachments, r.Attachment),
	}
	r.addExtra(&out, m)
	if m.Type.IsSystem() {
		out.System, out.Content = describeSystem(m.Message)
	}
	if m.Referenced != nil {
		out.ReplyTo = &Excerpt{m.Referenced.ID, r.sender(m.Referenced), Preview(m.Referenced)}
	}
	if m.Thread != nil {
		out.Thread = new(r.Channel(m.Thread))
	}
	return out
}

func (r Renderer) addExtra(out *Message, m *message.Posted) {
	extra := &m.Extra
	out.TTS, out.MentionRoleIDs, out.MentionEveryone = extra.TTS, extra.RoleIDs, extra.Everyone
	out.WebhookID, out.ApplicationID, out.Forwarded = extra.WebhookID, extra.ApplicationID, extra.Snapshot != nil
	out.Mentions = shape.List(extra.Users, func(user models.Author) Mention {
		return Mention{user.AccountID, shape.OrNull(user.Handle), user.Name}
	})
	out.Embeds = shape.List(m.ShownEmbeds(), func(e models.Embed) Embed { return r.embed(m.Message, e) })
	out.Components, out.Poll = r.Components(extra.Components, m.Attachments), newPoll(m)
	out.Stickers = shape.List(extra.Stickers, func(sticker models.StickerItem) MessageSticker {
		return MessageSticker{sticker.ID, sticker.Name, sticker.Image.URL(r.PublicURL)}
	})
	if extra.Reference != nil {
		out.Reference = new(LinkTo(*extra.Reference))
	}
	if i := extra.Interaction; i != nil {
		out.Interaction = &MessageInteraction{i.ID, InteractionTypes[i.Type], shape.OrNull(i.Name), r.Author(i.User)}
	}
}

func describeSystem(m *models.Message) (name, text string) {
	kind, subject := systemMessages[m.Type], m.Content
	if users := m.Extra.Users; subject == "" && len(users) > 0 {
		subject = users[0].Name
		if users[0].AccountID == m.Author.AccountID && m.Type == models.RecipientRemoveMessage {
			return kind.name, "left."
		}
	}
	return cmp.Or(kind.name, "other"), cmp.Or(strings.Replace(kind.text, "%", subject, 1), subject)
}

// Author renders a sender.
func (r Renderer) Author(a models.Author) Author {
	return Author{
		IdentityID: a.IdentityID, AccountID: a.AccountID, DisplayName: a.Name, AvatarURL: r.asset(a.Avatar),
		Color: shape.OrNull(a.Color), Type: a.Type,
	}
}

func (r Renderer) sender(m *models.Message) Author {
	author := r.Author(m.Author)
	if m.Extra.AvatarURL != "" {
		author.AvatarURL = &m.Extra.AvatarURL
	}
	return author
}

// previewLength is how many characters of a message its preview has.
const previewLength = 200

// Preview returns the start of a message's text.
func Preview(m *models.Message) string {
	text, count := m.NativeContent(), 0
	for i := range text {
		if count++; count > previewLength {
			return text[:i]
		}
	}
	return text
}

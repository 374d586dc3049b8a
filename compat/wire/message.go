package wire

import (
	"encoding/json"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// The types of a message reference.
const (
	replyReference = iota
	forwardReference
)

// MessageBody is the part of a message that a forward copies.
type MessageBody struct {
	Type            models.MessageType  `json:"type"`
	Content         string              `json:"content"`
	Timestamp       Time                `json:"timestamp"`
	EditedTimestamp Time                `json:"edited_timestamp"`
	Flags           models.MessageFlags `json:"flags"`
	Mentions        []MentionedUser     `json:"mentions"`
	MentionRoles    []models.ID         `json:"mention_roles"`
	Attachments     []Attachment        `json:"attachments"`
	Embeds          []Embed             `json:"embeds"`
	Components      []Component         `json:"components"`
	Stickers        []StickerItem       `json:"sticker_items,omitempty"`
}

// Message is a message.
type Message struct {
	ID        models.ID `json:"id"`
	ChannelID models.ID `json:"channel_id"`
	GuildID   models.ID `json:"guild_id,omitzero"`
	Author    User      `json:"author"`
	Member    *Member   `json:"member,omitempty"`
	// ChannelType is for events. Without it discord.js drops a message in a DM that it has not cached.
	ChannelType *models.ChannelType `json:"channel_type,omitempty"`
	MessageBody
	TTS             bool              `json:"tts"`
	MentionEveryone bool              `json:"mention_everyone"`
	Pinned          bool              `json:"pinned"`
	Nonce           json.RawMessage   `json:"nonce,omitempty"`
	Reactions       []Reaction        `json:"reactions,omitempty"`
	Poll            *Poll             `json:"poll,omitempty"`
	Thread          *Channel          `json:"thread,omitempty"`
	Reference       *MessageReference `json:"message_reference,omitempty"`
	// Referenced points at nil when the message answered is gone.
	Referenced    **Message         `json:"referenced_message,omitempty"`
	Snapshots     []MessageSnapshot `json:"message_snapshots,omitempty"`
	WebhookID     models.ID         `json:"webhook_id,omitzero"`
	ApplicationID models.ID         `json:"application_id,omitzero"`
	MessageInteraction
}

// MentionedUser has a member only in a guild's events.
type MentionedUser struct {
	User
	Member *Member `json:"member,omitempty"`
}

// MessageReference points at what a message answers, forwards or tells of.
type MessageReference struct {
	Type int `json:"type"`
	models.MessageReference
}

// MessageSnapshot is a forwarded message.
type MessageSnapshot struct {
	Message MessageBody `json:"message"`
}

// StickerItem is a sticker in a message.
type StickerItem struct {
	ID     models.ID            `json:"id"`
	Name   string               `json:"name"`
	Format models.StickerFormat `json:"format_type"`
}

// Message renders a message for the reader that it was loaded for.
func (r Renderer) Message(m *message.Posted) Message {
	out := r.basicMessage(m)
	out.Nonce = m.Echo
	for _, reaction := range m.Tally.Reactions {
		out.Reactions = append(out.Reactions, newReaction(reaction, slices.Contains(m.MyReactions, reaction.Emoji.Key())))
	}
	if m.Thread != nil {
		out.Thread = new(r.Channel(m.Thread))
	}
	if m.Referenced != nil {
		out.Referenced = new(new(r.basicMessage(&message.Posted{Message: m.Referenced})))
	} else if m.ReplyToID != 0 || m.Type == models.ThreadStarterMessage {
		out.Referenced = new(*Message)
	}
	return out
}

// MessageEvent renders a message for the gateway: with members, and without reactions, which have their own events.
func (r Renderer) MessageEvent(m *message.Posted) Message {
	out := r.Message(m)
	out.Reactions, out.Member, out.ChannelType = nil, r.OptionalMember(m.Member), &m.ChannelType
	for _, member := range m.MentionedMembers {
		for i := range out.Mentions {
			if out.Mentions[i].ID == member.AccountID {
				out.Mentions[i].Member = new(r.Member(member))
			}
		}
	}
	return out
}

// OptionalMember renders the member of an event, which outside a guild has none.
func (r Renderer) OptionalMember(member *models.Member) *Member {
	if member == nil {
		return nil
	}
	return new(r.Member(member))
}

func (r Renderer) basicMessage(m *message.Posted) Message {
	extra := &m.Extra
	out := Message{
		ID: m.ID, ChannelID: m.ChannelID, GuildID: m.GuildID, Author: r.Author(m.Author),
		MessageBody: r.messageBody(m.Message), TTS: extra.TTS, MentionEveryone: extra.Everyone,
		Pinned: !m.PinnedAt.IsZero(), Poll: newPoll(m), WebhookID: extra.WebhookID, ApplicationID: extra.ApplicationID,
	}
	if m.ReplyToID != 0 {
		out.Reference = &MessageReference{replyReference, models.MessageReference{
			GuildID: m.GuildID, ChannelID: m.ChannelID, MessageID: m.ReplyToID,
		}}
	} else if extra.Reference != nil {
		out.Reference = &MessageReference{replyReference, *extra.Reference}
	}
	if source := extra.Snapshot; source != nil {
		body := out.MessageBody
		body.Type, body.Flags = source.Type, source.Flags
		body.Timestamp, body.EditedTimestamp = Time(extra.Reference.MessageID.Time()), Time(source.EditedAt)
		body.Mentions, body.MentionRoles = shape.List(source.Users, r.mentionedUser), shape.OrEmpty(source.RoleIDs)
		out.HideContent()
		out.Stickers, out.Snapshots, out.Reference.Type = nil, []MessageSnapshot{{body}}, forwardReference
	}
	if extra.Interaction != nil {
		out.MessageInteraction = r.MessageInteraction(m.GuildID, extra.Interaction)
	} else if extra.WebhookID != 0 {
		out.Author.Discriminator, out.Author.GlobalName = "0000", nil
	}
	return out
}

func (r Renderer) messageBody(m *models.Message) MessageBody {
	body := MessageBody{
		Type: m.Type, Content: m.Content, Timestamp: Time(m.ID.Time()), EditedTimestamp: Time(m.EditedAt), Flags: m.Flags,
		Mentions: shape.List(m.Extra.Users, r.mentionedUser), MentionRoles: shape.OrEmpty(m.Extra.RoleIDs),
		Attachments: shape.List(m.Attachments, r.Attachment), Components: []Component{},
		Embeds: shape.List(m.ShownEmbeds(), func(e models.Embed) Embed { return r.embed(m, e) }),
	}
	if len(m.Extra.Components) > 0 {
		body.Components = r.Components(m.ID, m.Extra.Components, m.Attachments)
	}
	for i := range body.Attachments {
		body.Attachments[i].Ephemeral = m.RecipientID != 0
	}
	for _, sticker := range m.Extra.Stickers {
		body.Stickers = append(body.Stickers, StickerItem{ID: sticker.ID, Name: sticker.Name, Format: sticker.Format})
	}
	return body
}

func (r Renderer) mentionedUser(user models.Author) MentionedUser {
	return MentionedUser{User: r.Author(user)}
}

// HideContent empties the fields that need the message-content intent.
func (m *Message) HideContent() {
	m.Poll = nil
	m.hideContent()
	for i := range m.Snapshots {
		m.Snapshots[i].Message.hideContent()
	}
}

func (b *MessageBody) hideContent() {
	b.Content, b.Attachments, b.Embeds, b.Components = "", []Attachment{}, []Embed{}, []Component{}
}

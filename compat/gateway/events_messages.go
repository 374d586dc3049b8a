package gateway

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/models"
)

// The bits of a variant, for a session without the message-content intent.
const (
	withoutContent variant = 1 << iota
	withoutReferencedContent
)

type messageDeletion struct {
	ID        models.ID   `json:"id,omitzero"`
	IDs       []models.ID `json:"ids,omitempty"`
	ChannelID models.ID   `json:"channel_id"`
	GuildID   models.ID   `json:"guild_id,omitzero"`
}

type reactionEvent struct {
	models.MessageReference
	UserID   models.ID          `json:"user_id"`
	Emoji    wire.ReactionEmoji `json:"emoji"`
	Burst    bool               `json:"burst"`
	Type     int                `json:"type"`
	AuthorID models.ID          `json:"message_author_id,omitzero"`
	Member   *wire.Member       `json:"member,omitempty"`
}

type emojiRemoval struct {
	models.MessageReference
	Emoji wire.ReactionEmoji `json:"emoji"`
}

type pollVoteEvent struct {
	models.MessageReference
	UserID   models.ID `json:"user_id"`
	AnswerID int       `json:"answer_id"`
}

type pinsUpdate struct {
	GuildID   models.ID `json:"guild_id,omitzero"`
	ChannelID models.ID `json:"channel_id"`
	LastPinAt wire.Time `json:"last_pin_timestamp"`
}

type typingStart struct {
	GuildID   models.ID    `json:"guild_id,omitzero"`
	ChannelID models.ID    `json:"channel_id"`
	UserID    models.ID    `json:"user_id"`
	Timestamp int64        `json:"timestamp"`
	Member    *wire.Member `json:"member,omitempty"`
}

func (t *table) messageEvents() {
	onVariants(t, message.Created, messageVariant, wholeMessage("MESSAGE_CREATE"))
	onVariants(t, message.Updated, messageVariant, wholeMessage("MESSAGE_UPDATE"))
	onRoom(t, message.Deleted, intentGuildMessages, intentDirectMessages, func(out *output, d *message.Deletion) {
		if d.Bulk {
			out.dispatch("MESSAGE_DELETE_BULK", messageDeletion{IDs: d.IDs, ChannelID: d.ChannelID, GuildID: d.GuildID})
		} else {
			out.dispatch("MESSAGE_DELETE", messageDeletion{ID: d.IDs[0], ChannelID: d.ChannelID, GuildID: d.GuildID})
		}
	})
	onRoom(t, message.PinsChanged, intentGuilds, intentDirectMessages, func(out *output, p *message.PinState) {
		out.dispatch("CHANNEL_PINS_UPDATE", pinsUpdate{p.GuildID, p.ChannelID, wire.Time(p.LastPinAt)})
	})
	onRoom(t, message.StartedTyping, intentGuildTyping, intentDirectTyping, func(out *output, typist *message.Typist) {
		out.dispatch("TYPING_START", typingStart{
			typist.GuildID, typist.ChannelID, typist.Author.AccountID, typist.At.Unix(), out.OptionalMember(typist.Member),
		})
	})
	onRoom(t, message.Voted, intentGuildPolls, intentDirectPolls, func(out *output, v *message.Vote) {
		name := "MESSAGE_POLL_VOTE_ADD"
		if v.Removed {
			name = "MESSAGE_POLL_VOTE_REMOVE"
		}
		out.dispatch(name, pollVoteEvent{v.MessageReference, v.AccountID, v.AnswerID})
	})

	const inGuild, direct = intentGuildReactions, intentDirectReactions
	onRoom(t, message.ReactionAdded, inGuild, direct, oneReaction("MESSAGE_REACTION_ADD"))
	onRoom(t, message.ReactionRemoved, inGuild, direct, oneReaction("MESSAGE_REACTION_REMOVE"))
	onRoom(t, message.ReactionsCleared, inGuild, direct, func(out *output, c *message.Cleared) {
		if c.Emoji == nil {
			out.dispatch("MESSAGE_REACTION_REMOVE_ALL", c.MessageReference)
		} else {
			out.dispatch("MESSAGE_REACTION_REMOVE_EMOJI", emojiRemoval{c.MessageReference, wire.ReactionEmoji(*c.Emoji)})
		}
	})
}

func oneReaction(name string) func(*output, *message.Reacted) {
	return func(out *output, r *message.Reacted) {
		out.dispatch(name, reactionEvent{
			MessageReference: r.MessageReference, UserID: r.AccountID, Emoji: wire.ReactionEmoji(r.Emoji),
			AuthorID: r.AuthorID, Member: out.OptionalMember(r.Member),
		})
	}
}

func wholeMessage(name string) func(*output, *message.Posted) {
	return func(out *output, m *message.Posted) {
		rendered := out.MessageEvent(m)
		if out.variant&withoutContent != 0 {
			rendered.HideContent()
		}
		if out.variant&withoutReferencedContent != 0 {
			(*rendered.Referenced).HideContent()
		}
		out.dispatch(name, rendered)
	}
}

func messageVariant(v *viewer, to *events.Audience, m *message.Posted) variant {
	if !v.hears(to, intentGuildMessages, intentDirectMessages) {
		return hidden
	}
	chosen := usual
	if !v.reads(m.Message) {
		chosen |= withoutContent
	}
	if m.Referenced != nil && !v.reads(m.Referenced) {
		chosen |= withoutReferencedContent
	}
	return chosen
}

// reads reports whether the session sees a message's content. Its own, DMs and mentions of it need no intent.
func (v *viewer) reads(m *models.Message) bool {
	return v.readsContent() || m.GuildID == 0 || m.Author.AccountID == v.AccountID || m.Extra.Names(v.AccountID)
}

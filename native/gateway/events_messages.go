package gateway

import (
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/view"
)

type messageGone struct {
	ID        models.ID `json:"id"`
	ChannelID models.ID `json:"channelId,omitzero"`
	DMID      models.ID `json:"dmId,omitzero"`
}

type reactionPayload struct {
	view.MessageLink
	AccountID models.ID `json:"accountId"`
	Emoji     string    `json:"emoji"`
}

type votePayload struct {
	view.MessageLink
	AccountID models.ID `json:"accountId"`
	AnswerID  int       `json:"answerId"`
}

type typingPayload struct {
	view.MessageRoom
	AccountID   models.ID `json:"accountId"`
	IdentityID  models.ID `json:"identityId"`
	DisplayName string    `json:"displayName"`
	StartedAt   int64     `json:"startedAt"`
}

type messagePing struct {
	Type message.Ping `json:"type"`
	view.MessageLink
	Author  view.Author `json:"author"`
	Preview string      `json:"preview"`
}

func (t *Table) messageEvents() {
	on(t, message.Created, t.messageCreated)
	on(t, message.Updated, func(out *output, m *message.Posted) {
		out.room("MESSAGE_UPDATE", t.view.Message(m)).author = m.Author.AccountID
	})
	on(t, message.Deleted, func(out *output, d *message.Deletion) {
		room := view.RoomOf(d.GuildID, d.ChannelID)
		for _, id := range d.IDs {
			out.room("MESSAGE_DELETE", messageGone{id, room.ChannelID, room.DMID})
		}
	})
	on(t, message.ReactionAdded, func(out *output, r *message.Reacted) { out.reaction("REACTION_ADD", r) })
	on(t, message.ReactionRemoved, func(out *output, r *message.Reacted) { out.reaction("REACTION_REMOVE", r) })
	on(t, message.ReactionsCleared, func(out *output, cleared *message.Cleared) {
		for _, r := range cleared.Removed {
			out.reaction("REACTION_REMOVE", &r)
		}
	})
	on(t, message.Voted, func(out *output, v *message.Vote) {
		name := "POLL_VOTE_ADD"
		if v.Removed {
			name = "POLL_VOTE_REMOVE"
		}
		out.room(name, votePayload{view.LinkTo(v.MessageReference), v.AccountID, v.AnswerID})
	})
	on(t, message.StartedTyping, func(out *output, typist *message.Typist) {
		to, face := guildFeed, t.view.Author(typist.Author)
		if typist.GuildID == 0 {
			to = dmFeed
		}
		out.add(to, "TYPING_START", typingPayload{
			view.RoomOf(typist.GuildID, typist.ChannelID), face.AccountID, face.IdentityID, face.DisplayName,
			typist.At.UnixMilli(),
		})
	})
}

func (o *output) reaction(name string, r *message.Reacted) {
	o.room(name, reactionPayload{view.LinkTo(r.MessageReference), r.AccountID, r.Emoji.Native()})
}

func (t *Table) messageCreated(out *output, m *message.Posted) {
	rendered := t.view.Message(m)
	out.room("MESSAGE_CREATE", rendered).author = m.Author.AccountID

	link := view.MessageLink{MessageRoom: rendered.MessageRoom, MessageID: m.ID}
	for _, reason := range m.PingReasons() {
		ping := out.account("PING", messagePing{reason, link, rendered.Author, view.Preview(m.Message)})
		ping.wants = func(id models.ID) bool { return m.Pings(id) == reason }
	}
	if m.GuildID != 0 {
		out.account("MESSAGE_ACTIVITY", link).wants = func(id models.ID) bool { return id != m.Author.AccountID }
	}
}

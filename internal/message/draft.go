package message

import (
	"encoding/json"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/models"
)

// Dialect is the door that a text came through, which sets its spelling and its limits.
type Dialect int

// The dialects.
const (
	Discord Dialect = iota
	Native
)

// Draft is a message to send.
type Draft struct {
	Dialect Dialect
	Content string
	// IdentityID is the face to speak as; 0 leaves it to proxy tags and the default.
	IdentityID models.ID
	// Nonce makes a repeated send return the first one's message.
	Nonce string
	// Echo is a JSON value to show as the nonce of the reply and the event.
	Echo json.RawMessage
	TTS  bool
	// Flags that a sender cannot set are ignored. So is Ephemeral: see Sender.RecipientID.
	Flags      models.MessageFlags
	Embeds     []models.Embed
	Components []models.Component
	Files      []Upload
	StickerIDs []models.ID
	Poll       *PollDraft
	Reference  *Reference
	// AllowedMentions is nil for the default: everything, or from a webhook or interaction only users.
	AllowedMentions *AllowedMentions
}

// Patch is a change to a message.
type Patch struct {
	Dialect    Dialect
	Content    models.Optional[string]
	Flags      models.Optional[models.MessageFlags]
	Embeds     models.Optional[[]models.Embed]
	Components models.Optional[[]models.Component]
	// Keep, if set, names the attachments that stay. Files are added after them.
	Keep  models.Optional[[]FileNote]
	Files []Upload
	// Poll can only be given to a deferred answer.
	Poll            *PollDraft
	AllowedMentions *AllowedMentions
}

// Reference makes a message a reply, or a forward.
type Reference struct {
	models.MessageReference
	Forward bool
	// Optional sends a plain message if the one to answer is gone.
	Optional bool
	// Silent keeps a reply from notifying the author of the message answered.
	Silent bool
}

// AllowedMentions limits whom the mentions in a text notify. It has Discord's field names.
type AllowedMentions struct {
	// Parse holds "users", "roles" and "everyone", for the kinds that are all allowed.
	Parse       []string    `json:"parse"`
	Users       []models.ID `json:"users"`
	Roles       []models.ID `json:"roles"`
	RepliedUser bool        `json:"replied_user"`
}

// PollDraft is a poll to open.
type PollDraft struct {
	Question    string
	Answers     []models.PollAnswer
	Multiselect bool
	// Hours is nil for a day.
	Hours *int
}

// Sender is who writes a message, and what they may put in it.
type Sender struct {
	// Author has a webhook's id as its account and identity, and the type Agent.
	Author models.Author
	// Permissions decides about embeds, files, speech, polls, external emoji and wide mentions.
	Permissions models.Permissions
	// Member is the author's place in the guild, if they have one.
	Member *models.Member
	models.Origin
	// RecipientID makes the message ephemeral.
	RecipientID models.ID
	// Type, if set, replaces the usual one.
	Type models.MessageType
	// Flags is added to the draft's. With Loading the message may be empty, and its first edit does not count as one.
	Flags models.MessageFlags
}

// AnyContent is the permissions of a sender who may put anything in a message, short of wide mentions.
const AnyContent = models.ConversationPermissions &^ models.MentionEveryone

func senderIn(scope *access.Scope, author models.Author) Sender {
	return Sender{Author: author, Permissions: scope.Permissions, Member: scope.Member}
}

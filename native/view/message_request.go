package view

import (
	"cmp"

	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// MessageRequest is the body of a send or an edit. An edit reads the fields down to KeepAttachmentIDs.
type MessageRequest struct {
	Content    models.Optional[string]              `json:"content,omitzero"`
	Flags      models.Optional[models.MessageFlags] `json:"flags,omitzero"`
	Embeds     models.Optional[[]Embed]             `json:"embeds,omitzero"`
	Components models.Optional[ComponentsInput]     `json:"components,omitzero"`
	// Attachments adds earlier uploads. A multipart body may add files as well.
	Attachments []AttachmentRequest `json:"attachments,omitempty"`
	// KeepAttachmentIDs, if given, names the attachments that stay through an edit.
	KeepAttachmentIDs []models.ID `json:"keepAttachmentIds,omitempty"`

	IdentityID  models.ID    `json:"identityId,omitzero"`
	ReplyToID   models.ID    `json:"replyToId,omitzero"`
	Silent      bool         `json:"silent,omitempty"`
	ClientNonce string       `json:"clientNonce,omitempty"`
	TTS         bool         `json:"tts,omitempty"`
	StickerIDs  []models.ID  `json:"stickerIds,omitempty"`
	Poll        *PollRequest `json:"poll,omitempty"`
	Forward     *MessageLink `json:"forward,omitempty"`
}

// AttachmentRequest names an upload by the URL that POST /media returned.
type AttachmentRequest struct {
	URL         string `json:"url"`
	Filename    string `json:"filename,omitempty"`
	Description string `json:"description,omitempty"`
}

// PollRequest asks for a poll.
type PollRequest struct {
	Question string `json:"question"`
	Answers  []struct {
		Text  string `json:"text"`
		Emoji string `json:"emoji,omitempty"`
	} `json:"answers"`
	Multiselect   bool `json:"multiselect,omitempty"`
	DurationHours *int `json:"durationHours,omitempty"`
}

// Draft returns the message to send, with the files of a multipart body.
func (in *MessageRequest) Draft(files []*httpapi.File) message.Draft {
	draft := message.Draft{
		Dialect: message.Native, Content: in.Content.Value, IdentityID: in.IdentityID, Nonce: in.ClientNonce, TTS: in.TTS,
		Flags: in.Flags.Value, Embeds: shape.List(in.Embeds.Value, Embed.Model), Components: in.Components.Value,
		Files: in.uploads(files), StickerIDs: in.StickerIDs,
	}
	if from := in.Forward; from != nil {
		draft.Reference = &message.Reference{Forward: true, MessageReference: models.MessageReference{
			ChannelID: cmp.Or(from.ChannelID, from.DMID), MessageID: from.MessageID,
		}}
	} else if in.ReplyToID != 0 {
		draft.Reference = &message.Reference{
			MessageReference: models.MessageReference{MessageID: in.ReplyToID}, Silent: in.Silent,
		}
	}
	if poll := in.Poll; poll != nil {
		draft.Poll = &message.PollDraft{Question: poll.Question, Multiselect: poll.Multiselect, Hours: poll.DurationHours}
		for _, answer := range poll.Answers {
			draft.Poll.Answers = append(draft.Poll.Answers, models.PollAnswer{
				Text: answer.Text, Emoji: models.Emoji{Name: answer.Emoji},
			})
		}
	}
	return draft
}

// Patch returns the edit to make, with the files of a multipart body.
func (in *MessageRequest) Patch(files []*httpapi.File) message.Patch {
	patch := message.Patch{Dialect: message.Native, Content: in.Content, Flags: in.Flags, Files: in.uploads(files)}
	patch.Embeds.Value, patch.Embeds.Set = shape.List(in.Embeds.Value, Embed.Model), in.Embeds.Set
	patch.Components.Value, patch.Components.Set = in.Components.Value, in.Components.Set
	if in.KeepAttachmentIDs != nil {
		patch.Keep = models.Some(shape.List(in.KeepAttachmentIDs, func(id models.ID) message.FileNote {
			return message.FileNote{ID: id}
		}))
	}
	return patch
}

func (in *MessageRequest) uploads(files []*httpapi.File) []message.Upload {
	return append(shape.List(in.Attachments, func(a AttachmentRequest) message.Upload {
		return message.Upload{AssetURL: a.URL, FileNote: message.FileNote{Filename: a.Filename, Description: a.Description}}
	}), message.Uploads(files, nil)...)
}

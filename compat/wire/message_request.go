package wire

import (
	"bytes"
	"encoding/json"
	"math"
	"reflect"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/models"
)

// MessageRequest is the body of every call that sends or edits a message, as JSON or as a form.
// A route that takes files needs httpapi.Uploads(message.MaxUploads).
type MessageRequest struct {
	Content    models.Optional[string]              `json:"content"`
	Flags      models.Optional[models.MessageFlags] `json:"flags"`
	Embeds     models.Optional[[]models.Embed]      `json:"embeds"`
	Components models.Optional[[]models.Component]  `json:"components"`
	// Embed is the older spelling of a list of one.
	Embed *models.Embed `json:"embed"`
	// Attachments is nil when it is absent or null, which on an edit keeps every file.
	Attachments     []message.FileNote       `json:"attachments"`
	AllowedMentions *message.AllowedMentions `json:"allowed_mentions"`
	Poll            *PollRequest             `json:"poll"`

	// An edit ignores the rest.
	TTS          bool              `json:"tts"`
	StickerIDs   []models.ID       `json:"sticker_ids"`
	Reference    *ReferenceRequest `json:"message_reference"`
	Nonce        Nonce             `json:"nonce"`
	EnforceNonce bool              `json:"enforce_nonce"`
}

// Nonce is a JSON string or integer, kept as it was written.
type Nonce json.RawMessage

// UnmarshalJSON takes null for none.
func (n *Nonce) UnmarshalJSON(data []byte) error {
	if text := string(data); text == "null" {
		return nil
	} else if text[0] != '"' && strings.Trim(text, "-0123456789") != "" {
		return &json.UnmarshalTypeError{Value: "value", Type: reflect.TypeFor[string]()}
	}
	*n = bytes.Clone(data)
	return nil
}

// ReferenceRequest asks for a reply or a forward.
type ReferenceRequest struct {
	MessageReference
	FailIfNotExists *bool `json:"fail_if_not_exists"`
}

// PollRequest asks for a poll.
type PollRequest struct {
	Question    PollMedia    `json:"question"`
	Answers     []PollAnswer `json:"answers"`
	Multiselect bool         `json:"allow_multiselect"`
	// Duration is in hours, which discord.py writes as a fraction.
	Duration *float64 `json:"duration"`
}

// Draft returns the message to send, with the files of a multipart body.
func (in *MessageRequest) Draft(files []*httpapi.File) message.Draft {
	draft := message.Draft{
		Content: in.Content.Value, Echo: json.RawMessage(in.Nonce), TTS: in.TTS, Flags: in.Flags.Value,
		Embeds: in.embeds().Value, Components: in.Components.Value, Files: message.Uploads(files, in.Attachments),
		StickerIDs: in.StickerIDs, Poll: in.Poll.draft(), AllowedMentions: in.AllowedMentions,
	}
	if in.EnforceNonce {
		draft.Nonce = message.NonceText(draft.Echo)
	}
	if ref := in.Reference; ref != nil {
		draft.Reference = &message.Reference{
			MessageReference: ref.MessageReference.MessageReference, Forward: ref.Type == forwardReference,
			Optional: ref.FailIfNotExists != nil && !*ref.FailIfNotExists,
		}
	}
	return draft
}

// Patch returns the edit to make, with the files of a multipart body. Null empties content, embeds and components.
func (in *MessageRequest) Patch(files []*httpapi.File) message.Patch {
	return message.Patch{
		Content: in.Content, Flags: in.Flags, Embeds: in.embeds(), Components: in.Components,
		Keep:  models.Optional[[]message.FileNote]{Value: in.Attachments, Set: in.Attachments != nil},
		Files: message.Uploads(files, in.Attachments), Poll: in.Poll.draft(), AllowedMentions: in.AllowedMentions,
	}
}

func (in *MessageRequest) embeds() models.Optional[[]models.Embed] {
	if in.Embed != nil && len(in.Embeds.Value) == 0 {
		return models.Some([]models.Embed{*in.Embed})
	}
	return in.Embeds
}

func (in *PollRequest) draft() *message.PollDraft {
	if in == nil {
		return nil
	}
	draft := &message.PollDraft{Question: in.Question.Text, Multiselect: in.Multiselect}
	if in.Duration != nil {
		draft.Hours = new(int(min(max(math.Ceil(*in.Duration), 0), math.MaxInt32)))
	}
	for _, answer := range in.Answers {
		draft.Answers = append(draft.Answers, models.PollAnswer{
			Text: answer.Media.Text, Emoji: models.Emoji(answer.Media.Emoji),
		})
	}
	return draft
}

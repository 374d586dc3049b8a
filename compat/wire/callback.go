package wire

import (
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/interaction"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/models"
)

// CallbackRequest is a bot's first answer to an interaction.
type CallbackRequest struct {
	Type interaction.AnswerType `json:"type"`
	Data struct {
		MessageRequest
		Choices  []models.CommandChoice `json:"choices"`
		CustomID string                 `json:"custom_id"`
		Title    string                 `json:"title"`
	} `json:"data"`
	// Attachments is where discord.py describes the files of an answer.
	Attachments []message.FileNote `json:"attachments"`
}

// Answer returns the answer, with the files of a multipart body.
func (in CallbackRequest) Answer(files []*httpapi.File) interaction.Answer {
	data := &in.Data
	if data.Attachments == nil && len(files) > 0 {
		data.Attachments = in.Attachments
	}
	// discordgo writes null for a list that it leaves alone.
	data.Embeds.Set, data.Components.Set = data.Embeds.Value != nil, data.Components.Value != nil
	return interaction.Answer{
		Type: in.Type, Draft: data.Draft(files), Patch: data.Patch(files), Choices: data.Choices,
		Modal: models.Modal{CustomID: data.CustomID, Title: data.Title, Components: data.Components.Value},
	}
}

// CallbackResult tells a bot what its answer did.
type CallbackResult struct {
	Interaction struct {
		ID        models.ID              `json:"id"`
		Type      models.InteractionType `json:"type"`
		MessageID models.ID              `json:"response_message_id,omitzero"`
		Loading   bool                   `json:"response_message_loading"`
		Ephemeral bool                   `json:"response_message_ephemeral"`
	} `json:"interaction"`
	Resource *callbackResource `json:"resource,omitempty"`
}

type callbackResource struct {
	Type    interaction.AnswerType `json:"type"`
	Message Message                `json:"message"`
}

// CallbackResult renders an answer. A deferred reply's message is given as a reply's, the only form that has one.
func (r Renderer) CallbackResult(outcome *interaction.Outcome) (out CallbackResult) {
	out.Interaction.ID, out.Interaction.Type = outcome.ID, outcome.Type
	m := outcome.Response.Message
	if m == nil {
		return out
	}
	out.Interaction.MessageID = m.ID
	out.Interaction.Loading, out.Interaction.Ephemeral = m.Flags.Has(models.Loading), m.RecipientID != 0
	out.Resource = &callbackResource{Type: interaction.Reply, Message: r.Message(m)}
	if outcome.Response.Type == interaction.Update {
		out.Resource.Type = interaction.Update
	}
	return out
}

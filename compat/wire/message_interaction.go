package wire

import "github.com/guildhall-chat/guildhall/models"

// MessageInteraction holds the fields of a message that answers an interaction. Embed it in the message.
type MessageInteraction struct {
	// Interaction is the older form, which only answers to commands have.
	Interaction         *CommandUse          `json:"interaction,omitempty"`
	InteractionMetadata *InteractionMetadata `json:"interaction_metadata,omitempty"`
}

// CommandUse says who used which command.
type CommandUse struct {
	ID   models.ID              `json:"id"`
	Type models.InteractionType `json:"type"`
	Name string                 `json:"name"`
	User User                   `json:"user"`
}

// InteractionMetadata describes the interaction that a message answers.
type InteractionMetadata struct {
	ID                  models.ID              `json:"id"`
	Type                models.InteractionType `json:"type"`
	User                User                   `json:"user"`
	Owners              IntegrationOwners      `json:"authorizing_integration_owners"`
	Name                string                 `json:"name,omitempty"`
	OriginalResponseID  models.ID              `json:"original_response_message_id,omitzero"`
	TargetUser          *User                  `json:"target_user,omitempty"`
	TargetMessageID     models.ID              `json:"target_message_id,omitzero"`
	InteractedMessageID models.ID              `json:"interacted_message_id,omitzero"`
	Trigger             *InteractionMetadata   `json:"triggering_interaction_metadata,omitempty"`
}

// IntegrationOwners names the guild in which the application is installed, or "0" in a conversation.
type IntegrationOwners struct {
	Guild string `json:"0"`
}

// MessageInteraction renders what a message knows of its interaction, which may be nil.
func (r Renderer) MessageInteraction(guildID models.ID, i *models.MessageInteraction) MessageInteraction {
	out := MessageInteraction{InteractionMetadata: r.interactionMetadata(guildID, i)}
	if i != nil && i.Type == models.CommandInteraction {
		out.Interaction = &CommandUse{ID: i.ID, Type: i.Type, Name: i.Name, User: r.Author(i.User)}
	}
	return out
}

func (r Renderer) interactionMetadata(guildID models.ID, i *models.MessageInteraction) *InteractionMetadata {
	if i == nil {
		return nil
	}
	out := &InteractionMetadata{
		ID: i.ID, Type: i.Type, User: r.Author(i.User), Owners: IntegrationOwners{guildID.String()}, Name: i.Name,
		OriginalResponseID: i.OriginalResponseID, TargetMessageID: i.TargetMessageID,
		InteractedMessageID: i.InteractedMessageID, Trigger: r.interactionMetadata(guildID, i.Trigger),
	}
	if i.TargetUser != nil {
		out.TargetUser = new(r.Author(*i.TargetUser))
	}
	return out
}

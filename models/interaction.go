package models

// InteractionType has Discord's numbering.
type InteractionType int

// The interaction types.
const (
	PingInteraction InteractionType = iota + 1
	CommandInteraction
	ComponentInteraction
	AutocompleteInteraction
	ModalInteraction
)

// MessageInteraction is what a message remembers of the interaction that it answers.
type MessageInteraction struct {
	ID   ID              `json:"id"`
	Type InteractionType `json:"type"`
	// User is who invoked it.
	User Author `json:"user"`
	// Name is the command's, followed by those of its group and subcommand.
	Name        string      `json:"name,omitempty"`
	CommandType CommandType `json:"command_type,omitempty"`
	// TargetUser or TargetMessageID is what a context menu was opened on.
	TargetUser      *Author `json:"target_user,omitempty"`
	TargetMessageID ID      `json:"target_message_id,omitzero"`
	// InteractedMessageID is the message whose component was used.
	InteractedMessageID ID `json:"interacted_message_id,omitzero"`
	// OriginalResponseID is set on a follow-up.
	OriginalResponseID ID `json:"original_response_id,omitzero"`
	// Trigger is the interaction that opened a submitted modal.
	Trigger *MessageInteraction `json:"trigger,omitempty"`
}

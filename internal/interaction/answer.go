package interaction

import (
	"cmp"
	"context"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/command"
	"github.com/guildhall-chat/guildhall/internal/component"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/models"
)

// AnswerType has the numbering of Discord's callback types.
type AnswerType int

// The answers.
const (
	Reply       AnswerType = 4
	DeferReply  AnswerType = 5
	DeferUpdate AnswerType = 6
	Update      AnswerType = 7
	Suggest     AnswerType = 8
	ShowModal   AnswerType = 9

	pong       AnswerType = 1
	unanswered AnswerType = 0
	timedOut   AnswerType = -1
)

// Answer is an agent's first answer. Type says which of the other fields counts.
type Answer struct {
	Type AnswerType
	// Draft is the reply; of a deferred one only the Ephemeral flag counts.
	Draft   message.Draft
	Patch   message.Patch
	Choices []models.CommandChoice
	Modal   models.Modal
}

// Response is an answer as the invoker gets it.
type Response struct {
	Type    AnswerType
	Message *message.Posted        `json:",omitempty"`
	Choices []models.CommandChoice `json:",omitempty"`
	Modal   *models.Modal          `json:",omitempty"`
}

// takes returns the answers that suit the interaction.
func (r *row) takes() []AnswerType {
	kind := r.Origin.Type
	if kind == models.AutocompleteInteraction {
		return []AnswerType{Suggest}
	}
	types := []AnswerType{Reply, DeferReply}
	if kind != models.CommandInteraction {
		types = append(types, DeferUpdate)
	}
	if r.SourceID != 0 {
		types = append(types, Update)
	}
	if kind != models.ModalInteraction {
		types = append(types, ShowModal)
	}
	return types
}

// open refuses an interaction that can no longer be answered.
func (r *row) open() error {
	switch {
	case r.Answer > unanswered:
		return ErrAnswered
	case r.Answer == timedOut || r.age() > abandonedAfter:
		return ErrNotFound
	}
	return nil
}

// Answer gives the first answer. Exactly one succeeds, and one that is refused does not use the interaction up.
func (s *Service) Answer(ctx context.Context, key Key, answer Answer) (*Outcome, error) {
	found, err := s.find(ctx, key, ErrNotFound)
	if err := cmp.Or(err, found.open()); err != nil {
		return nil, err
	}
	if !slices.Contains(found.takes(), answer.Type) {
		return nil, fault.BadField("type", "This kind of answer does not suit the interaction.")
	}
	t, err := s.exchange(ctx, found, ErrNotFound)
	if err != nil {
		return nil, err
	}
	response := &Response{Type: answer.Type}
	revision, err := t.prepare(ctx, answer, response)
	if err != nil {
		return nil, err
	}
	// Files that were saved for an answer that fails here are listed by no message, and expire.
	err = s.Transact(ctx, func(tx *events.Tx) error { return t.commit(ctx, tx, response, revision) })
	return &Outcome{ID: found.ID, Type: found.Origin.Type, Response: response}, err
}

// prepare checks an answer and fills in the response, outside any transaction.
func (t *exchange) prepare(ctx context.Context, answer Answer, response *Response) (_ *message.Revision, err error) {
	var check fault.Check
	switch answer.Type {
	case Reply:
		response.Message, err = t.Messages.ComposeAs(ctx, &t.room, t.senderOf(answer.Draft), t.addressed(answer.Draft))
	case DeferReply:
		sender := t.senderOf(answer.Draft)
		sender.Flags = models.Loading
		response.Message, err = t.Messages.ComposeAs(ctx, &t.room, sender, t.addressed(message.Draft{}))
	case Update:
		return t.Messages.Prepare(ctx, &t.room, t.sender, answer.Patch)
	case Suggest:
		response.Choices = command.CheckChoices(&check, answer.Choices, t.row.FocusedType)
	case ShowModal:
		response.Modal = new(component.CheckModal(&check, answer.Modal))
	default:
	}
	return nil, cmp.Or(err, check.Err())
}

func (t *exchange) commit(ctx context.Context, tx *events.Tx, response *Response, revision *message.Revision) error {
	locked := &row{ID: t.row.ID}
	err := tx.NewSelect().Model(locked).Column("answer").WherePK().For("UPDATE").Scan(ctx)
	if err := cmp.Or(database.Missing(err, ErrNotFound), locked.open()); err != nil {
		return err
	}
	locked.Answer, locked.OriginalID, locked.Response = response.Type, t.row.SourceID, response
	if revision != nil {
		response.Message, err = t.Messages.Apply(ctx, tx, revision, t.row.SourceID)
	} else if response.Message != nil {
		err = t.Messages.Store(ctx, tx, &t.room, response.Message)
		locked.OriginalID = response.Message.ID
	}
	if err != nil {
		return err
	}
	answered.Emit(tx, events.Audience{}, locked.ID)
	_, err = tx.NewUpdate().Model(locked).Column("answer", "original_id", "response").WherePK().Exec(ctx)
	return err
}

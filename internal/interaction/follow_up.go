package interaction

import (
	"context"
	"errors"
	"io"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/models"
)

// Original stands for the first answer's message in place of an id.
const Original models.ID = -1

// ParseMessageID reads a message's id or "@original". Anything else is 0, which names nothing.
func ParseMessageID(text string) models.ID {
	if text == "@original" {
		return Original
	}
	id, _ := models.ParseID(text)
	return id
}

// exchange is an interaction with the room and the standing in which its agent writes.
type exchange struct {
	*Service
	row    *row
	room   access.Room
	sender message.Sender
}

// exchange returns gone if the channel has been deleted or the agent has left.
func (s *Service) exchange(ctx context.Context, found *row, gone error) (t *exchange, err error) {
	t = &exchange{Service: s, row: found}
	if t.room, err = s.Access.Room(ctx, found.ChannelID); err == nil {
		t.sender, _, err = s.agentIn(ctx, &t.room, found.ApplicationID)
	}
	if isRefusal(err) {
		return nil, gone
	}
	return t, err
}

// senderOf returns who sends a new message, and to whom.
func (t *exchange) senderOf(draft message.Draft) message.Sender {
	sender, origin := t.sender, t.row.Origin
	origin.OriginalResponseID = t.row.OriginalID
	sender.Interaction = &origin
	if draft.Flags.Has(models.Ephemeral) {
		sender.RecipientID = t.row.InvokerID
	}
	if origin.CommandType == models.SlashCommand {
		sender.Type = models.CommandMessage
	} else if origin.CommandType != 0 {
		sender.Type = models.ContextMenuMessage
	}
	return sender
}

// addressed drops what an answer cannot ask for, and makes one to a component a reply to that component's message.
func (t *exchange) addressed(draft message.Draft) message.Draft {
	draft.Nonce, draft.IdentityID, draft.Reference = "", 0, nil
	if t.row.SourceID != 0 {
		source := models.MessageReference{MessageID: t.row.SourceID}
		draft.Reference = &message.Reference{MessageReference: source, Optional: true, Silent: true}
	}
	return draft
}

// resume returns an interaction that has had its first answer and whose token still works.
func (s *Service) resume(ctx context.Context, key Key) (*exchange, error) {
	if !IsToken(key.Token) {
		return nil, ErrNoWebhook
	}
	found, err := s.find(ctx, key, ErrExpired)
	switch {
	case err != nil:
		return nil, err
	case found.age() > tokenLifetime:
		return nil, ErrExpired
	case found.Answer <= unanswered || found.Answer == Suggest:
		return nil, ErrNoWebhook
	}
	return s.exchange(ctx, found, ErrNoWebhook)
}

// FollowUp sends a further message. The first one after a deferred reply fills that in, as patch, and keeps its
// readers.
func (s *Service) FollowUp(
	ctx context.Context, key Key, draft message.Draft, patch message.Patch,
) (*message.Posted, error) {
	t, err := s.resume(ctx, key)
	if err != nil {
		return nil, err
	}
	if t.row.Answer == DeferReply {
		if filled, err := t.fill(ctx, patch); filled != nil || err != nil {
			return filled, err
		}
	}
	return s.Messages.Post(ctx, &t.room, t.senderOf(draft), t.addressed(draft))
}

// fill returns nil if the deferred reply is no longer waiting. Follow-ups take turns, so that none overwrites another.
func (t *exchange) fill(ctx context.Context, patch message.Patch) (filled *message.Posted, err error) {
	if loading, err := t.loading(ctx, t.DB); !loading {
		return nil, err
	}
	patch.Content.Set = true // A follow-up is a whole message, so one with nothing in it is refused.
	revision, err := t.Messages.Prepare(ctx, &t.room, t.sender, patch)
	if err != nil {
		return nil, err
	}
	err = t.Transact(ctx, func(tx *events.Tx) error {
		filled = nil
		if _, err := tx.ExecContext(ctx, "SELECT 1 FROM interactions WHERE id = ? FOR UPDATE", t.row.ID); err != nil {
			return err
		}
		loading, err := t.loading(ctx, tx)
		if loading {
			filled, err = t.Messages.Apply(ctx, tx, revision, t.row.OriginalID)
		}
		return err
	})
	for _, file := range patch.Files { // The caller may yet send them in a message of their own.
		if file.Content != nil && err == nil {
			_, err = file.Content.Seek(0, io.SeekStart)
		}
	}
	return filled, err
}

func (t *exchange) loading(ctx context.Context, db bun.IDB) (bool, error) {
	original, err := t.Messages.Load(ctx, db, t.row.ChannelID, t.row.OriginalID)
	if errors.Is(err, message.ErrNotFound) {
		return false, nil
	}
	return err == nil && original.Flags.Has(models.Loading), err
}

// own returns the original or a follow-up. A token opens no other message.
func (s *Service) own(ctx context.Context, key Key, id models.ID) (*exchange, *message.Posted, error) {
	t, err := s.resume(ctx, key)
	if err != nil {
		return nil, nil, err
	}
	if id == Original {
		id = t.row.OriginalID
	}
	found, err := s.Messages.Load(ctx, s.DB, t.row.ChannelID, id)
	if err != nil {
		return nil, nil, err
	}
	if origin := found.Extra.Interaction; id != t.row.OriginalID && (origin == nil || origin.ID != t.row.ID) {
		return nil, nil, message.ErrNotFound
	}
	return t, found, nil
}

// Message returns the original or a follow-up.
func (s *Service) Message(ctx context.Context, key Key, id models.ID) (*message.Posted, error) {
	_, found, err := s.own(ctx, key, id)
	return found, err
}

// EditMessage changes the original or a follow-up.
func (s *Service) EditMessage(
	ctx context.Context, key Key, id models.ID, patch message.Patch,
) (*message.Posted, error) {
	t, found, err := s.own(ctx, key, id)
	if err != nil {
		return nil, err
	}
	return s.Messages.Revise(ctx, &t.room, t.sender, found.ID, patch)
}

// DeleteMessage deletes the original or a follow-up.
func (s *Service) DeleteMessage(ctx context.Context, key Key, id models.ID) error {
	t, found, err := s.own(ctx, key, id)
	if err != nil {
		return err
	}
	return s.Transact(ctx, func(tx *events.Tx) error { return s.Messages.Remove(ctx, tx, &t.room, found.ID) })
}

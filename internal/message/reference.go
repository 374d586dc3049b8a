package message

import (
	"cmp"
	"context"
	"errors"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// ErrReplyNeedsHistory refuses a reply by one who cannot read what they answer.
var ErrReplyNeedsHistory = fault.New(fault.Forbidden, "reply_needs_history",
	"Replying needs the permission to read message history.")

// reply makes a message the answer that its draft asks for, if any.
func (s *Service) reply(ctx context.Context, sender Sender, draft *Draft, posted *Posted) error {
	ref := draft.Reference
	if ref == nil || ref.MessageID == 0 {
		return nil
	}
	if !sender.Permissions.Has(models.ReadMessageHistory) {
		return ErrReplyNeedsHistory
	}
	if ref.ChannelID != 0 && ref.ChannelID != posted.ChannelID {
		return fault.BadField("message_reference", "Cannot reply to a message in another channel.")
	}
	// A reply shows what it answers, so only an ephemeral one can answer an ephemeral message.
	target, err := findFor(ctx, s.DB.NewSelect(), posted.ChannelID, ref.MessageID, posted.RecipientID)
	switch {
	case errors.Is(err, ErrNotFound) && ref.Optional:
		return nil
	case errors.Is(err, ErrNotFound) && draft.Dialect == Discord:
		return unknownReference()
	case err != nil:
		return err
	case target.Type.IsSystem():
		return fault.BadField("message_reference", "Cannot reply to a system message.")
	}
	posted.Type, posted.ReplyToID, posted.Referenced = cmp.Or(posted.Type, models.ReplyMessage), target.ID, target
	isWebhook := target.Extra.WebhookID != 0 && target.Extra.Interaction == nil
	if allowed := draft.AllowedMentions.orDefault(sender); allowed.RepliedUser && !ref.Silent && !isWebhook {
		posted.Extra.RepliedTo = target.Author.AccountID
	}
	return nil
}

func unknownReference() error {
	var check fault.Check
	check.Add("message_reference", "MESSAGE_REFERENCE_UNKNOWN_MESSAGE", "Unknown message")
	return check.Err()
}

// forwardable returns the source of a forward, which the actor must be able to read.
func (s *Service) forwardable(ctx context.Context, scope *access.Scope, ref *Reference) (*models.Message, error) {
	from := access.InChannel(cmp.Or(ref.ChannelID, scope.Channel.ID))
	source, err := s.Get(ctx, scope.Actor, from, ref.MessageID)
	switch {
	case err != nil:
		return nil, err
	case source.Type.IsSystem() || source.RecipientID != 0 || source.Extra.Poll != nil ||
		source.Flags.Has(models.Loading):
		return nil, fault.BadField("message_reference", "Such a message cannot be forwarded.")
	}
	return source.Message, nil
}

// forward fills an empty message with a copy of source. Its mentions notify nobody again.
func forward(m, source *models.Message, sender Sender, files int) error {
	if hasProse(m) || len(m.Extra.Components)+files > 0 {
		return fault.BadField("message_reference", "A forward cannot have content of its own.")
	}
	if len(source.Attachments) > 0 && !sender.Permissions.Has(models.AttachFiles) ||
		len(source.ShownEmbeds()) > 0 && !sender.Permissions.Has(models.EmbedLinks) {
		return access.ErrMissingPermission
	}
	m.Flags = m.Flags&models.SuppressNotifications | models.HasSnapshot
	m.Content, m.Attachments = source.Content, source.Attachments
	m.Extra = models.MessageExtra{
		NativeContent: source.Extra.NativeContent, Embeds: source.ShownEmbeds(), Components: source.Extra.Components,
		Stickers:  source.Extra.Stickers,
		Reference: pointAt(source),
		Snapshot: cmp.Or(source.Extra.Snapshot, &models.Snapshot{
			Type: source.Type, Flags: source.Flags & sendableFlags, EditedAt: source.EditedAt,
			Mentions: source.Extra.Mentions,
		}),
	}
	return nil
}

func pointAt(m *models.Message) *models.MessageReference {
	return &models.MessageReference{GuildID: m.GuildID, ChannelID: m.ChannelID, MessageID: m.ID}
}

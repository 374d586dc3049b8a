package message

import (
	"context"
	"encoding/json"
	"errors"
	"strings"

	"github.com/google/uuid"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/component"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxStickers = 3
	// sendableFlags is the flags that a sender may set.
	sendableFlags = models.SuppressEmbeds | models.SuppressNotifications | models.VoiceMessage | models.ComponentsV2
)

// maxContent is the longest text of each dialect, in characters.
var maxContent = [...]int{Discord: 2000, Native: 4000}

// Compose is ComposeAs for the scope's actor, with their identities, their permissions and auto moderation.
// The caller checks that they may send here at all.
func (s *Service) Compose(ctx context.Context, scope *access.Scope, draft Draft) (*Posted, error) {
	author, err := s.face(ctx, scope, &draft)
	if err != nil {
		return nil, err
	}
	var source *models.Message
	if ref := draft.Reference; ref != nil && ref.Forward {
		if source, err = s.forwardable(ctx, scope, ref); err != nil {
			return nil, err
		}
	}
	posted, err := s.compose(ctx, &scope.Room, senderIn(scope, author), draft, source)
	if err != nil {
		return nil, err
	}
	if posted.along, err = s.oversee(ctx, scope, posted.Message, "message_sent"); err != nil {
		s.Discard(ctx, posted)
		return nil, err
	}
	return posted, nil
}

// face picks the identity to speak as, and takes a proxy tag off the draft.
func (s *Service) face(ctx context.Context, scope *access.Scope, draft *Draft) (author models.Author, err error) {
	if lane := scope.Channel.LaneIdentity(scope.Actor.ID); lane != 0 && draft.IdentityID == 0 {
		// A lane outlives its identity.
		if author, _, err = s.Identities.Resolve(ctx, scope.Actor, lane, ""); !errors.Is(err, identity.ErrNotOwned) {
			return author, err
		}
	}
	author, draft.Content, err = s.Identities.Resolve(ctx, scope.Actor, draft.IdentityID, draft.Content)
	return author, err
}

// oversee screens what an actor wrote, and returns what auto moderation and the audit log add to its transaction.
func (s *Service) oversee(ctx context.Context, scope *access.Scope, m *models.Message, deed string) ([]Step, error) {
	var steps []Step
	if s.Screen != nil && scope.Guild != nil {
		if step, err := s.Screen(ctx, scope, m); err != nil {
			return nil, err
		} else if step != nil {
			steps = append(steps, step)
		}
	}
	if scope.Elevated {
		steps = append(steps, func(ctx context.Context, tx *events.Tx, m *models.Message) error {
			return auditElevated(ctx, tx, scope, deed, m.ID)
		})
	}
	return steps, nil
}

// ComposeAs checks a draft, resolves its mentions and saves its files. Call it outside any transaction, then give the
// result to Store, or to Discard.
func (s *Service) ComposeAs(ctx context.Context, room *access.Room, sender Sender, draft Draft) (*Posted, error) {
	if draft.Reference != nil && draft.Reference.Forward {
		return nil, fault.BadField("message_reference", "A webhook cannot forward a message.")
	}
	return s.compose(ctx, room, sender, draft, nil)
}

// compose makes a forward if it is given a source.
func (s *Service) compose(
	ctx context.Context, room *access.Room, sender Sender, draft Draft, source *models.Message,
) (*Posted, error) {
	m := &models.Message{
		ChannelID: room.Channel.ID, GuildID: room.Channel.GuildID, Author: sender.Author, Content: draft.Content,
		Type: sender.Type, Flags: draft.Flags&sendableFlags | sender.Flags, RecipientID: sender.RecipientID,
		Nonce: draft.Nonce, Extra: models.MessageExtra{TTS: draft.TTS, Origin: sender.Origin},
	}
	if m.RecipientID != 0 {
		m.Flags |= models.Ephemeral
	}
	posted := &Posted{Message: m, Member: bare(sender.Member), Echo: draft.Echo}
	if err := s.fill(ctx, room, sender, &draft, m); err != nil {
		return nil, err
	}
	if source != nil {
		return posted, forward(m, source, sender, len(draft.Files))
	}
	if err := checkWhole(m, len(draft.Files)); err != nil {
		return nil, err
	}
	if err := s.reply(ctx, sender, &draft, posted); err != nil {
		return nil, err
	}
	if err := s.mention(ctx, room, sender, draft.Dialect, draft.AllowedMentions, m); err != nil {
		return nil, err
	}
	if err := s.findMentioned(ctx, posted); err != nil {
		return nil, err
	}
	var err error
	if m.Attachments, err = s.saveFiles(ctx, draft.Files); err == nil {
		err = checkFiles(m)
	}
	if err != nil {
		s.Discard(ctx, posted)
		return nil, err
	}
	return posted, nil
}

// fill checks the parts of a draft, each by itself, and puts them in the message.
func (s *Service) fill(ctx context.Context, room *access.Room, sender Sender, draft *Draft, m *models.Message) error {
	if !sender.Permissions.Has(draft.needs()) {
		return access.ErrMissingPermission
	}
	var check fault.Check
	check.Length("content", draft.Content, 0, maxContent[draft.Dialect])
	checkNonce(&check, draft)
	check.Count("sticker_ids", len(draft.StickerIDs), 0, maxStickers)
	checkUploads(&check, draft.Files)
	draft.AllowedMentions.check(&check)
	m.Extra.Embeds = checkEmbeds(&check, draft.Embeds)
	m.Extra.Components = component.Check(&check, draft.Components, m.Flags.Has(models.ComponentsV2))
	m.Extra.Poll = checkPoll(&check, room, draft.Poll)
	if err := check.Err(); err != nil || len(draft.StickerIDs) == 0 {
		return err
	}
	if s.Stickers == nil {
		return fault.BadField("sticker_ids", "There is no such sticker.")
	}
	stickers, err := s.Stickers(ctx, room, sender.Author.AccountID, sender.Permissions, draft.StickerIDs)
	m.Extra.Stickers = shape.List(stickers, func(sticker *models.Sticker) models.StickerItem {
		return models.StickerItem{ID: sticker.ID, Name: sticker.Name, Format: sticker.Format, Image: sticker.Image}
	})
	return err
}

// needs returns the permissions that the draft's parts call for.
func (d *Draft) needs() (need models.Permissions) {
	for _, part := range [...]struct {
		present bool
		need    models.Permissions
	}{
		{d.TTS, models.SendTTSMessages},
		{len(d.Embeds) > 0, models.EmbedLinks},
		{len(d.Files) > 0, models.AttachFiles},
		{d.Poll != nil, models.SendPolls},
		{d.Flags.Has(models.VoiceMessage), models.SendVoiceMessages},
	} {
		if part.present {
			need |= part.need
		}
	}
	return need
}

func checkNonce(check *fault.Check, draft *Draft) {
	if draft.Dialect == Native {
		check.That(draft.Nonce == "" || uuid.Validate(draft.Nonce) == nil, "client_nonce", "Must be a UUID.")
	} else {
		check.Count("nonce", len(NonceText(draft.Echo)), 0, models.MaxDiscordNonce)
	}
}

// NonceText returns a Discord nonce, which is a JSON string or number, as text.
func NonceText(nonce json.RawMessage) string {
	var text string
	if len(nonce) == 0 || json.Unmarshal(nonce, &text) != nil {
		return string(nonce)
	}
	return text
}

// checkWhole checks how a message's parts go together. newFiles counts the files that are not yet attached.
func checkWhole(m *models.Message, newFiles int) error {
	files := len(m.Attachments) + newFiles
	switch {
	case files > maxFiles:
		return ErrTooManyFiles
	case m.Flags.Has(models.ComponentsV2) && hasProse(m):
		var check fault.Check
		const message = "Cannot be used with the IS_COMPONENTS_V2 flag."
		check.That(m.Content == "", "content", message)
		check.That(len(m.Extra.Embeds) == 0, "embeds", message)
		check.That(len(m.Extra.Stickers) == 0, "sticker_ids", message)
		check.That(m.Extra.Poll == nil, "poll", message)
		return check.Err()
	case m.Flags.Has(models.VoiceMessage) && (files != 1 || hasProse(m)):
		return fault.BadField("attachments", "A voice message is one audio file and nothing else.")
	case !hasProse(m) && len(m.Extra.Components) == 0 && files == 0 && !m.Flags.Has(models.Loading):
		return ErrEmpty
	}
	return nil
}

// hasProse reports whether a message has anything beside components and files.
func hasProse(m *models.Message) bool {
	return strings.TrimSpace(m.Content) != "" || len(m.Extra.Embeds)+len(m.Extra.Stickers) > 0 || m.Extra.Poll != nil
}

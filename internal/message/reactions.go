package message

import (
	"context"
	"errors"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxReactions = 20
	// maxListedRemovals bounds the reactions that one event names.
	maxListedRemovals = 200
)

// ErrTooManyReactions refuses an emoji that a message has no room for.
var ErrTooManyReactions = fault.New(fault.Invalid, "too_many_reactions", "A message may have 20 different reactions.")

// Events about reactions.
var (
	ReactionAdded    = events.Define[Reacted]("message.reaction_added")
	ReactionRemoved  = events.Define[Reacted]("message.reaction_removed")
	ReactionsCleared = events.Define[Cleared]("message.reactions_cleared")
)

// Reacted is one account's reaction to a message.
type Reacted struct {
	models.MessageReference
	AccountID models.ID
	Emoji     models.Emoji
	// AuthorID and Member are known when a reaction is added.
	AuthorID models.ID      `json:",omitzero"`
	Member   *models.Member `json:",omitempty"`
}

// Cleared is the removal of all of a message's reactions, or of those with one emoji.
type Cleared struct {
	models.MessageReference
	Emoji *models.Emoji `json:",omitempty"`
	// Removed lists the reactions. If they are too many it is empty, and the message is announced as updated.
	Removed []Reacted `json:",omitempty"`
}

// alter runs change on a message that the actor can see, under its lock.
func (s *Service) alter(
	ctx context.Context, scope *access.Scope, id models.ID, change func(tx *events.Tx, m *models.Message) error,
) error {
	return s.Transact(ctx, func(tx *events.Tx) error {
		m, err := findFor(ctx, locking(tx), scope.Channel.ID, id, scope.Actor.ID)
		if err != nil {
			return err
		}
		return change(tx, m)
	})
}

func saveTally(ctx context.Context, tx *events.Tx, m *models.Message) error {
	_, err := tx.NewUpdate().Model(m).Column("tally").WherePK().Exec(ctx)
	return err
}

// errNoChange ends a transaction that found its work already done.
var errNoChange = errors.New("nothing to change")

func unlessUnchanged(err error) error {
	if errors.Is(err, errNoChange) {
		return nil
	}
	return err
}

// React adds the actor's reaction. In Discord's dialect, joining an existing one needs no permission to add them.
func (s *Service) React(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID, dialect Dialect, emojiText string,
) error {
	need := models.ReadMessageHistory
	if dialect == Native {
		need |= models.AddReactions
	}
	scope, err := s.enterToChange(ctx, actor, place, need)
	if err != nil {
		return err
	}
	name, err := parseEmoji(emojiText)
	if err != nil {
		return err
	}
	return unlessUnchanged(s.alter(ctx, scope, id, func(tx *events.Tx, m *models.Message) error {
		emoji, err := admit(ctx, tx, scope, m, name)
		if err != nil {
			return err
		}
		row := &models.Reaction{ChannelID: m.ChannelID, MessageID: id, AccountID: actor.ID, Emoji: emoji.Key()}
		if err := database.Changed(errNoChange)(tx.NewInsert().Model(row).On("CONFLICT DO NOTHING").Exec(ctx)); err != nil {
			return err
		}
		m.Tally.CountReaction(emoji, 1)
		ReactionAdded.Emit(tx, audience(&scope.Room, m), Reacted{
			MessageReference: *pointAt(m), AccountID: actor.ID, Emoji: emoji,
			AuthorID: m.Author.AccountID, Member: scope.Member,
		})
		if err := saveTally(ctx, tx, m); err != nil {
			return err
		}
		return auditElevated(ctx, tx, scope, "reaction_added", id)
	}))
}

// admit returns the emoji of a reaction that the actor may add to the message.
func admit(
	ctx context.Context, tx *events.Tx, scope *access.Scope, m *models.Message, name emojiName,
) (models.Emoji, error) {
	switch existing := name.in(m); {
	case existing != nil:
		return existing.Emoji, nil
	case !scope.Can(models.AddReactions):
		return models.Emoji{}, access.ErrMissingPermission
	case len(m.Tally.Reactions) >= maxReactions:
		return models.Emoji{}, ErrTooManyReactions
	}
	return usable(ctx, tx, scope, name)
}

// Unreact removes an account's reaction, if it is there. Only a moderator can remove another's.
func (s *Service) Unreact(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID, emojiText string, accountID models.ID,
) error {
	var need models.Permissions
	if accountID != actor.ID {
		need = models.ManageMessages
	}
	scope, err := s.enterToChange(ctx, actor, place, need)
	if err != nil {
		return err
	}
	name, err := parseEmoji(emojiText)
	if err != nil {
		return err
	}
	return unlessUnchanged(s.alter(ctx, scope, id, func(tx *events.Tx, m *models.Message) error {
		existing := name.in(m)
		if existing == nil {
			return errNoChange
		}
		emoji := existing.Emoji
		row := &models.Reaction{ChannelID: m.ChannelID, MessageID: id, AccountID: accountID, Emoji: emoji.Key()}
		if err := database.Changed(errNoChange)(tx.NewDelete().Model(row).WherePK().Exec(ctx)); err != nil {
			return err
		}
		m.Tally.CountReaction(emoji, -1)
		ReactionRemoved.Emit(tx, audience(&scope.Room, m), Reacted{
			MessageReference: *pointAt(m), AccountID: accountID, Emoji: emoji,
		})
		if err := saveTally(ctx, tx, m); err != nil {
			return err
		}
		return auditElevated(ctx, tx, scope, "reaction_removed", id)
	}))
}

// ClearReactions removes everyone's reactions with one emoji, or with "" all of them.
func (s *Service) ClearReactions(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID, emojiText string,
) error {
	scope, err := s.enterToChange(ctx, actor, place, models.ManageMessages)
	if err != nil {
		return err
	}
	name, err := parseEmoji(emojiText)
	if err != nil && emojiText != "" {
		return err
	}
	return s.alter(ctx, scope, id, func(tx *events.Tx, m *models.Message) error {
		cleared, going := Cleared{MessageReference: *pointAt(m)}, slices.Clone(m.Tally.Reactions)
		if emojiText != "" {
			existing := name.in(m)
			if existing == nil {
				return nil
			}
			going, cleared.Emoji = []models.ReactionCount{*existing}, new(existing.Emoji)
		}
		for _, reaction := range going {
			var accounts []models.ID
			err := tx.NewRaw(
				"DELETE FROM reactions WHERE channel_id = ? AND message_id = ? AND emoji = ? RETURNING account_id",
				m.ChannelID, id, reaction.Emoji.Key()).Scan(ctx, &accounts)
			if err != nil {
				return err
			}
			m.Tally.CountReaction(reaction.Emoji, -reaction.Count)
			for _, accountID := range accounts {
				cleared.Removed = append(cleared.Removed, Reacted{
					MessageReference: cleared.MessageReference, AccountID: accountID, Emoji: reaction.Emoji,
				})
			}
		}
		if err := s.announceCleared(ctx, tx, &scope.Room, m, cleared); err != nil {
			return err
		}
		return auditElevated(ctx, tx, scope, "reactions_cleared", id)
	})
}

func (s *Service) announceCleared(
	ctx context.Context, tx *events.Tx, room *access.Room, m *models.Message, cleared Cleared,
) (err error) {
	if len(cleared.Removed) <= maxListedRemovals {
		err = saveTally(ctx, tx, m)
	} else {
		cleared.Removed = nil
		_, err = s.save(ctx, tx, room, m)
	}
	ReactionsCleared.Emit(tx, audience(room, m), cleared)
	return err
}

// People selects a page of those who reacted or voted, in order of id.
type People struct {
	After models.ID `json:"after,omitzero"`
	// Limit is nil for the default.
	Limit *int `json:"limit,omitempty"`
}

const defaultPeople = 25

// Reactors returns who reacted to a message with an emoji.
func (s *Service) Reactors(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID, emojiText string, page People,
) ([]*models.Account, error) {
	_, m, err := s.read(ctx, actor, place, id)
	if err != nil {
		return nil, err
	}
	name, err := parseEmoji(emojiText)
	if err != nil {
		return nil, err
	}
	var key string
	if existing := name.in(m); existing != nil {
		key = existing.Emoji.Key()
	}
	return s.responders(ctx, m, page, "JOIN reactions r ON r.account_id = account.id AND r.emoji = ?", key)
}

// responders pages through the accounts that a join, whose table is called r, ties to a message.
func (s *Service) responders(
	ctx context.Context, m *models.Message, page People, join string, choice any,
) (accounts []*models.Account, err error) {
	limit, err := pageSize(page.Limit, defaultPeople, maxPage)
	if err != nil {
		return nil, err
	}
	err = s.DB.NewSelect().Model(&accounts).Join(join, choice).
		Where("r.channel_id = ? AND r.message_id = ? AND r.account_id > ?", m.ChannelID, m.ID, page.After).
		Order("r.account_id").Limit(int64(limit)).Scan(ctx)
	return accounts, err
}

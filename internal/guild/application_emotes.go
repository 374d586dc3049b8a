package guild

import (
	"context"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const maxApplicationEmotes = 2000

var errNotYourApplication = fault.New(fault.Forbidden, "not_your_application", "That application is not yours.")

// requireApplication lets an agent and its owner through.
func (s *Service) requireApplication(ctx context.Context, actor account.Actor, id models.ID) error {
	agent, err := s.bot(ctx, id)
	if err == nil && actor.ID != id && actor.ID != agent.OwnerID {
		return errNotYourApplication
	}
	return err
}

// ApplicationEmotes returns the emotes that belong to an agent, which it may use anywhere.
func (s *Service) ApplicationEmotes(
	ctx context.Context, actor account.Actor, appID models.ID,
) ([]*models.Emote, error) {
	if err := s.requireApplication(ctx, actor, appID); err != nil {
		return nil, err
	}
	return loadEmotes(ctx, s.DB, "application_id", appID)
}

// ApplicationEmote returns one of ApplicationEmotes.
func (s *Service) ApplicationEmote(
	ctx context.Context, actor account.Actor, appID, id models.ID,
) (*models.Emote, error) {
	if err := s.requireApplication(ctx, actor, appID); err != nil {
		return nil, err
	}
	emote, err := pickEmote(id)(loadEmotes(ctx, s.DB, "id", id))
	if err == nil && emote.ApplicationID != appID {
		return nil, ErrEmoteNotFound
	}
	return emote, err
}

// CreateApplicationEmote gives an agent an emote.
func (s *Service) CreateApplicationEmote(
	ctx context.Context, actor account.Actor, appID models.ID, draft EmotePatch,
) (*models.Emote, error) {
	if err := s.requireApplication(ctx, actor, appID); err != nil {
		return nil, err
	} else if err := draft.prepareNew(); err != nil {
		return nil, err
	}
	emote := draft.emote(s.IDs.Next(), actor.Account)
	emote.ApplicationID = appID
	return emote, s.changeApplicationEmotes(ctx, appID, func(tx *events.Tx) error {
		count, err := tx.NewSelect().Model((*models.Emote)(nil)).Where("application_id = ?", appID).Count(ctx)
		if err != nil {
			return err
		} else if count >= maxApplicationEmotes {
			return ErrTooManyEmotes
		}
		_, err = tx.NewInsert().Model(emote).Exec(ctx)
		return err
	})
}

// EditApplicationEmote renames an agent's emote.
func (s *Service) EditApplicationEmote(
	ctx context.Context, actor account.Actor, appID, id models.ID, patch EmotePatch,
) (*models.Emote, error) {
	emote, err := s.ApplicationEmote(ctx, actor, appID, id)
	if err != nil {
		return nil, err
	} else if err := patch.check(); err != nil {
		return nil, err
	}
	patch.Name.Apply(&emote.Name)
	return emote, s.changeApplicationEmotes(ctx, appID, func(tx *events.Tx) error {
		return database.Changed(ErrEmoteNotFound)(tx.NewUpdate().Model(emote).Column("name").WherePK().Exec(ctx))
	})
}

// DeleteApplicationEmote removes an agent's emote.
func (s *Service) DeleteApplicationEmote(ctx context.Context, actor account.Actor, appID, id models.ID) error {
	emote, err := s.ApplicationEmote(ctx, actor, appID, id)
	if err != nil {
		return err
	}
	return s.changeApplicationEmotes(ctx, appID, func(tx *events.Tx) error {
		return database.Changed(ErrEmoteNotFound)(tx.NewDelete().Model(emote).WherePK().Exec(ctx))
	})
}

// changeApplicationEmotes makes changes take turns on the agent's row, so that the limit is exact.
func (s *Service) changeApplicationEmotes(
	ctx context.Context, appID models.ID, change func(tx *events.Tx) error,
) error {
	err := s.Transact(ctx, func(tx *events.Tx) error {
		tx.Invalidate(appID)
		locked, err := tx.ExecContext(ctx, "SELECT 1 FROM accounts WHERE id = ? FOR NO KEY UPDATE", appID)
		if err := database.Changed(ErrBotNotFound)(locked, err); err != nil {
			return err
		}
		return change(tx)
	})
	if database.Violates(err, "emotes_application_name") {
		return fault.BadField("name", "The application has an emoji of that name.")
	}
	return err
}

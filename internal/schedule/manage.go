package schedule

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

// Create plans an event.
func (s *Service) Create(
	ctx context.Context, actor account.Actor, guildID models.ID, patch Patch,
) (*models.ScheduledEvent, error) {
	scope, err := s.Access.Enter(ctx, actor, access.InGuild(guildID), 0)
	if err != nil {
		return nil, err
	}
	e := &models.ScheduledEvent{
		ID: s.IDs.Next(), GuildID: guildID, CreatorID: actor.ID, Creator: actor.Account, Status: models.EventScheduled,
	}
	patch.Status = 0
	if err := patch.apply(scope, e); err != nil {
		return nil, err
	}
	if e.Image, err = s.Media.SaveImage(ctx, actor.ID, "image", patch.Image.Value); err != nil {
		return nil, err
	}
	e.DueAt = dueAt(e)
	return e, s.Access.Change(ctx, actor, access.InGuild(guildID), 0, func(tx *events.Tx, scope *access.Scope) error {
		if err := requireHost(scope, e); err != nil {
			return err
		}
		open, err := tx.NewSelect().Model(e).
			Where("guild_id = ? AND status <= ?", guildID, models.EventActive).Count(ctx)
		if err != nil {
			return err
		} else if open >= maxOpenEvents {
			return ErrTooMany
		}
		if _, err := tx.NewInsert().Model(e).Exec(ctx); err != nil {
			return err
		}
		Created.Emit(tx, audience(scope.Guild, e), *e)
		return record(ctx, tx, scope, audit.ScheduledEventCreate, nil, e)
	})
}

// Edit changes an event, which is also how it is started, ended and called off.
func (s *Service) Edit(
	ctx context.Context, actor account.Actor, guildID, id models.ID, patch Patch,
) (*models.ScheduledEvent, error) {
	image, err := s.saveCover(ctx, actor, guildID, id, patch.Image.Value)
	if err != nil {
		return nil, err
	}
	return s.edit(ctx, actor, guildID, id, func(scope *access.Scope, e *models.ScheduledEvent) error {
		if patch.Image.Set {
			e.Image = image
		}
		return patch.apply(scope, e)
	})
}

// saveCover stores an image only for someone who may edit the event.
func (s *Service) saveCover(
	ctx context.Context, actor account.Actor, guildID, id models.ID, dataURI string,
) (models.Asset, error) {
	if dataURI == "" {
		return "", nil
	}
	scope, err := s.Access.Enter(ctx, actor, access.InGuild(guildID), 0)
	if err != nil {
		return "", err
	}
	if _, err := findHosted(ctx, s.DB, scope, id); err != nil {
		return "", err
	}
	return s.Media.SaveImage(ctx, actor.ID, "image", dataURI)
}

func findHosted(ctx context.Context, db bun.IDB, scope *access.Scope, id models.ID) (*models.ScheduledEvent, error) {
	e, err := findVisible(ctx, db, scope, id)
	if err != nil {
		return nil, err
	}
	return e, requireHost(scope, e)
}

func (s *Service) edit(
	ctx context.Context, actor account.Actor, guildID, id models.ID,
	change func(*access.Scope, *models.ScheduledEvent) error,
) (*models.ScheduledEvent, error) {
	var after models.ScheduledEvent
	return &after, s.Access.Change(ctx, actor, access.InGuild(guildID), 0, func(tx *events.Tx, scope *access.Scope) error {
		before, err := findHosted(ctx, tx, scope, id)
		if err != nil {
			return err
		} else if before.Status.Over() {
			return ErrFinished
		}
		after = *before
		after.Exceptions = slices.Clone(before.Exceptions)
		if err := change(scope, &after); err != nil {
			return err
		}
		if after.ChannelID != before.ChannelID && after.ChannelID != 0 { // To some, a move into a channel is an end.
			losers := audience(scope.Guild, before)
			losers.Except = events.NewGate(scope.Guild.Rules(scope.Guild.Channel(after.ChannelID)), models.ViewChannel)
			Deleted.Emit(tx, losers, *before)
		}
		if err := update(ctx, tx, scope.Guild, &after); err != nil {
			return err
		}
		return record(ctx, tx, scope, audit.ScheduledEventUpdate, before, &after)
	})
}

// Delete removes an event.
func (s *Service) Delete(ctx context.Context, actor account.Actor, guildID, id models.ID) error {
	return s.Access.Change(ctx, actor, access.InGuild(guildID), 0, func(tx *events.Tx, scope *access.Scope) error {
		e, err := findHosted(ctx, tx, scope, id)
		if err != nil {
			return err
		}
		if _, err := tx.NewDelete().Model(e).WherePK().Exec(ctx); err != nil {
			return err
		}
		Deleted.Emit(tx, audience(scope.Guild, e), *e)
		return record(ctx, tx, scope, audit.ScheduledEventDelete, e, nil)
	})
}

type auditedFields struct {
	Name        string             `json:"name"`
	Description string             `json:"description,omitempty"`
	Location    string             `json:"location,omitempty"`
	Image       string             `json:"image_hash,omitempty"`
	ChannelID   models.ID          `json:"channel_id"`
	Venue       models.Venue       `json:"entity_type"`
	Status      models.EventStatus `json:"status"`
	Privacy     int                `json:"privacy_level"`
	StartsAt    time.Time          `json:"scheduled_start_time"`
	EndsAt      time.Time          `json:"scheduled_end_time,omitzero"`
	Recurrence  *models.Recurrence `json:"recurrence_rule"`
}

func audited(e *models.ScheduledEvent) *auditedFields {
	if e == nil {
		return nil
	}
	return &auditedFields{
		e.Name, e.Description, e.Location, e.Image.Hash(), e.ChannelID, e.Venue, e.Status, models.GuildOnly,
		e.StartsAt.UTC(), e.EndsAt.UTC(), e.Recurrence,
	}
}

func record(
	ctx context.Context, tx *events.Tx, scope *access.Scope, action models.AuditAction,
	before, after *models.ScheduledEvent,
) error {
	return audit.Record(ctx, tx, scope, audit.Entry{
		Action: action, TargetID: cmp.Or(before, after).ID, Changes: audit.Diff(audited(before), audited(after)),
	})
}

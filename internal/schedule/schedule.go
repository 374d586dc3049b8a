// Package schedule holds the rules for guilds' scheduled events. Every change to one holds its guild's lock.
package schedule

import (
	"context"
	"slices"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

const maxOpenEvents = 100

// Errors about scheduled events.
var (
	ErrNotFound = fault.New(fault.NotFound, "scheduled_event_not_found", "There is no such scheduled event.")
	ErrTooMany  = fault.New(fault.Invalid, "too_many_scheduled_events",
		"A guild may have 100 unfinished events at most.")
	ErrFinished = fault.New(fault.Invalid, "event_finished", "A finished event cannot be changed.")
)

// What happens to scheduled events.
var (
	Created      = events.Define[models.ScheduledEvent]("schedule.created")
	Updated      = events.Define[models.ScheduledEvent]("schedule.updated")
	Deleted      = events.Define[models.ScheduledEvent]("schedule.deleted")
	Subscribed   = events.Define[models.EventInterest]("schedule.subscribed")
	Unsubscribed = events.Define[models.EventInterest]("schedule.unsubscribed")
)

// Service manages scheduled events.
type Service struct {
	*platform.Platform
	Access *access.Service
	Media  *media.Service
}

// List returns the guild's unfinished events that the actor can see.
func (s *Service) List(ctx context.Context, actor account.Actor, guildID models.ID) ([]*models.ScheduledEvent, error) {
	scope, err := s.Access.Enter(ctx, actor, access.InGuild(guildID), 0)
	if err != nil {
		return nil, err
	}
	return s.Visible(ctx, scope)
}

// Visible is List for a scope.
func (s *Service) Visible(ctx context.Context, scope *access.Scope) ([]*models.ScheduledEvent, error) {
	var found []*models.ScheduledEvent
	err := selectEvents(s.DB, scope.Guild.ID, &found).Where("status <= ?", models.EventActive).
		Order("starts_at", "scheduled_event.id").Scan(ctx)
	return slices.DeleteFunc(found, func(e *models.ScheduledEvent) bool { return !sees(scope, e) }), err
}

// Get returns an event, finished or not.
func (s *Service) Get(ctx context.Context, actor account.Actor, guildID, id models.ID) (*models.ScheduledEvent, error) {
	scope, err := s.Access.Enter(ctx, actor, access.InGuild(guildID), 0)
	if err != nil {
		return nil, err
	}
	return findVisible(ctx, s.DB, scope, id)
}

func selectEvents(db bun.IDB, guildID models.ID, into any) *bun.SelectQuery {
	return db.NewSelect().Model(into).ColumnExpr("scheduled_event.*").Relation("Creator").
		ColumnExpr("(SELECT count(*) FROM event_interests WHERE event_id = scheduled_event.id) AS interested").
		Where("scheduled_event.guild_id = ?", guildID)
}

func find(ctx context.Context, db bun.IDB, guildID, id models.ID) (*models.ScheduledEvent, error) {
	e := &models.ScheduledEvent{ID: id}
	return e, database.Missing(selectEvents(db, guildID, e).WherePK().Scan(ctx), ErrNotFound)
}

func findVisible(ctx context.Context, db bun.IDB, scope *access.Scope, id models.ID) (*models.ScheduledEvent, error) {
	e, err := find(ctx, db, scope.Guild.ID, id)
	if err == nil && !sees(scope, e) {
		return nil, ErrNotFound
	}
	return e, err
}

func sees(scope *access.Scope, e *models.ScheduledEvent) bool {
	return e.ChannelID == 0 || scope.CanIn(e.ChannelID, models.ViewChannel)
}

// audience addresses those who can see an event.
func audience(guild *access.Guild, e *models.ScheduledEvent) events.Audience {
	return (&access.Room{Guild: guild, Channel: guild.Channel(e.ChannelID)}).Audience()
}

// holds reports whether the actor has a permission where an event is held, and what its venue asks of a host.
func holds(scope *access.Scope, e *models.ScheduledEvent, need models.Permissions) bool {
	switch e.Venue {
	case models.StageVenue:
		return scope.CanIn(e.ChannelID, need|models.StageModerator)
	case models.VoiceVenue:
		return scope.CanIn(e.ChannelID, need|models.Connect)
	default:
		return scope.Can(need)
	}
}

// requireHost admits those who manage events, and an event's creator while they may create them.
func requireHost(scope *access.Scope, e *models.ScheduledEvent) error {
	if holds(scope, e, models.ManageEvents) || e.CreatorID == scope.Actor.ID && holds(scope, e, models.CreateEvents) {
		return nil
	}
	return access.ErrMissingPermission
}

// update stores and announces a changed event.
func update(ctx context.Context, tx *events.Tx, guild *access.Guild, e *models.ScheduledEvent) error {
	e.DueAt = dueAt(e)
	if _, err := tx.NewUpdate().Model(e).WherePK().Exec(ctx); err != nil {
		return err
	}
	Updated.Emit(tx, audience(guild, e), *e)
	return nil
}

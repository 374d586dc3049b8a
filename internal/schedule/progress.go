package schedule

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// IdleTime is how long an event's channel may be empty, or a stage be without a speaker, before it ends.
	IdleTime = 5 * time.Minute
	// noShowTime is how long after its start an event that nobody has started is called off.
	noShowTime = 3 * time.Hour
)

// dueAt returns when an event's status next changes by itself, or the zero time.
func dueAt(e *models.ScheduledEvent) time.Time {
	current, external := occurrence(e, e.StartsAt), e.Venue == models.ExternalVenue
	switch {
	case e.Status.Over():
		return time.Time{}
	case e.Status == models.EventActive && external:
		return current.EndsAt
	case e.Status == models.EventActive:
		return time.Now().Add(IdleTime)
	case external || current.Canceled:
		return current.StartsAt
	}
	return current.StartsAt.Add(noShowTime)
}

// finish ends an occurrence: a series goes on to its next, and any other event takes the status.
func finish(e *models.ScheduledEvent, status models.EventStatus) {
	e.Status = status
	if e.Recurrence == nil {
		return
	}
	next := nextOccurrence(e.Recurrence, e.StartsAt, time.Now())
	if next.IsZero() {
		return
	}
	if !e.EndsAt.IsZero() {
		e.EndsAt = next.Add(e.EndsAt.Sub(e.StartsAt))
	}
	e.Status, e.StartsAt, e.StageID = models.EventScheduled, next, 0
	e.Exceptions = slices.DeleteFunc(e.Exceptions, func(x models.EventException) bool {
		return x.ID < models.FirstIDAt(next)
	})
}

// Sweep starts and ends the events that are due.
func (s *Service) Sweep(ctx context.Context) error {
	// An event in a channel goes on while anyone is there. Its row is written about once a minute.
	_, err := s.DB.ExecContext(ctx, `UPDATE scheduled_events SET due_at = ?0
		WHERE due_at < ?0::timestamptz - interval '1 minute' AND status = ?1
		AND channel_id IN (SELECT channel_id FROM voice_states)`, time.Now().Add(IdleTime), models.EventActive)
	if err != nil {
		return err
	}
	var due []models.ScheduledEvent
	if err := s.DB.NewSelect().Model(&due).Column("id", "guild_id").Where("due_at <= now()").Scan(ctx); err != nil {
		return err
	}
	for _, e := range due {
		err = errors.Join(err, s.Transact(ctx, func(tx *events.Tx) error { return advance(ctx, tx, e.GuildID, e.ID) }))
	}
	return err
}

func advance(ctx context.Context, tx *events.Tx, guildID, id models.ID) error {
	if err := access.LockGuild(ctx, tx, guildID); err != nil {
		return err
	}
	e, err := find(ctx, tx, guildID, id)
	switch {
	case errors.Is(err, ErrNotFound):
		return nil
	case err != nil || e.Status.Over() || e.DueAt.After(time.Now()):
		return err
	case e.Status == models.EventActive:
		finish(e, models.EventCompleted)
	case e.Venue == models.ExternalVenue && !occurrence(e, e.StartsAt).Canceled:
		e.Status = models.EventActive
	default:
		finish(e, models.EventCanceled)
	}
	guild, err := access.LoadGuild(ctx, tx, guildID)
	if err != nil {
		return err
	}
	return update(ctx, tx, guild, e)
}

// StartOnStage starts the event, if any, for which tx is opening a stage.
func (s *Service) StartOnStage(ctx context.Context, tx *events.Tx, guild *access.Guild, stage *models.Stage) error {
	if stage.EventID == 0 {
		return nil
	}
	e, err := find(ctx, tx, guild.ID, stage.EventID)
	switch {
	case err != nil:
		return err
	case e.ChannelID != stage.ChannelID:
		return ErrNotFound
	case e.Status.Over():
		return ErrFinished
	}
	e.Status, e.StageID = models.EventActive, stage.ID
	return update(ctx, tx, guild, e)
}

// EndOnStage ends the event, if any, that is still running on a stage that tx is closing.
func (s *Service) EndOnStage(ctx context.Context, tx *events.Tx, guild *access.Guild, stage *models.Stage) error {
	if stage.EventID == 0 {
		return nil
	}
	e, err := find(ctx, tx, guild.ID, stage.EventID)
	if err != nil || e.Status != models.EventActive || e.StageID != stage.ID {
		return err
	}
	finish(e, models.EventCompleted)
	return update(ctx, tx, guild, e)
}

// FollowChannelDeletion announces the end of the unfinished events that go with a channel that tx is deleting.
func FollowChannelDeletion(ctx context.Context, tx *events.Tx, guild *access.Guild, channel *models.Channel) error {
	var held []*models.ScheduledEvent
	err := selectEvents(tx, guild.ID, &held).
		Where("channel_id = ? AND status <= ?", channel.ID, models.EventActive).Scan(ctx)
	for _, e := range held {
		Deleted.Emit(tx, audience(guild, e), *e)
	}
	return err
}

// Package stage holds the rules for a stage channel's live session.
package stage

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/schedule"
	"github.com/guildhall-chat/guildhall/internal/voice"
	"github.com/guildhall-chat/guildhall/models"
)

const maxTopic = 120

// Errors about stages.
var (
	ErrNotFound    = fault.New(fault.NotFound, "stage_not_found", "That stage is not live.")
	ErrAlreadyOpen = fault.New(fault.Invalid, "stage_already_open", "That stage is already live.")
)

// The events of stages.
var (
	Opened  = events.Define[models.Stage]("stage.opened")
	Updated = events.Define[models.Stage]("stage.updated")
	Closed  = events.Define[models.Stage]("stage.closed")
)

// Service manages stages.
type Service struct {
	*platform.Platform
	Access   *access.Service
	Schedule *schedule.Service
}

// Patch has the fields of a stage that can change. A privacy of 0 leaves it as it is.
type Patch struct {
	Topic   models.Optional[string] `json:"topic"`
	Privacy int                     `json:"privacy_level"`
}

func (p Patch) apply(stage *models.Stage) error {
	stage.Topic, stage.Privacy = strings.TrimSpace(p.Topic.Or(stage.Topic)), cmp.Or(p.Privacy, stage.Privacy)
	var check fault.Check
	check.Length("topic", stage.Topic, 1, maxTopic)
	check.Range("privacy_level", stage.Privacy, 1, models.GuildOnly)
	return check.Err()
}

// Visible returns the live stages that the scope's actor can see in its guild.
func (s *Service) Visible(ctx context.Context, scope *access.Scope) ([]*models.Stage, error) {
	var stages []*models.Stage
	err := s.DB.NewSelect().Model(&stages).Where("guild_id = ?", scope.Guild.ID).Order("id").Scan(ctx)
	hidden := func(stage *models.Stage) bool { return !scope.CanIn(stage.ChannelID, models.ViewChannel) }
	return slices.DeleteFunc(stages, hidden), err
}

// Get returns a channel's live stage.
func (s *Service) Get(ctx context.Context, actor account.Actor, channelID models.ID) (*models.Stage, error) {
	if _, err := s.Access.Enter(ctx, actor, access.InChannel(channelID), 0); err != nil {
		return nil, err
	}
	return find(ctx, s.DB, channelID)
}

func find(ctx context.Context, db bun.IDB, channelID models.ID) (*models.Stage, error) {
	stage := &models.Stage{}
	return stage, database.Missing(db.NewSelect().Model(stage).Where("channel_id = ?", channelID).
		Scan(ctx), ErrNotFound)
}

// Open makes a stage channel live, and starts the scheduled event that eventID names, unless it is 0.
func (s *Service) Open(
	ctx context.Context, actor account.Actor, channelID, eventID models.ID, patch Patch,
) (*models.Stage, error) {
	stage := &models.Stage{
		ID: s.IDs.Next(), ChannelID: channelID, EventID: eventID, Privacy: models.GuildOnly,
		ClosesAt: time.Now().Add(schedule.IdleTime),
	}
	return stage, s.moderate(ctx, actor, channelID, func(tx *events.Tx, scope *access.Scope) error {
		if scope.Channel.Type != models.StageChannel {
			return voice.ErrWrongChannel
		}
		stage.GuildID = scope.Guild.ID
		if err := patch.apply(stage); err != nil {
			return err
		}
		if err := s.Schedule.StartOnStage(ctx, tx, scope.Guild, stage); err != nil {
			return err
		}
		if _, err := tx.NewInsert().Model(stage).Exec(ctx); database.Violates(err, "stages_channel_key") {
			return ErrAlreadyOpen
		} else if err != nil {
			return err
		}
		Opened.Emit(tx, scope.Audience(), *stage)
		return record(ctx, tx, scope, audit.StageInstanceCreate, nil, stage)
	})
}

// Edit changes a live stage.
func (s *Service) Edit(
	ctx context.Context, actor account.Actor, channelID models.ID, patch Patch,
) (*models.Stage, error) {
	var after models.Stage
	return &after, s.moderate(ctx, actor, channelID, func(tx *events.Tx, scope *access.Scope) error {
		before, err := find(ctx, tx, channelID)
		if err != nil {
			return err
		}
		after = *before
		if err := patch.apply(&after); err != nil {
			return err
		}
		if _, err := tx.NewUpdate().Model(&after).WherePK().Exec(ctx); err != nil {
			return err
		}
		Updated.Emit(tx, scope.Audience(), after)
		return record(ctx, tx, scope, audit.StageInstanceUpdate, before, &after)
	})
}

// Close ends a live stage, and the scheduled event that it was for.
func (s *Service) Close(ctx context.Context, actor account.Actor, channelID models.ID) error {
	return s.moderate(ctx, actor, channelID, func(tx *events.Tx, scope *access.Scope) error {
		stage, err := s.close(ctx, tx, &scope.Room)
		if err != nil {
			return err
		}
		return record(ctx, tx, scope, audit.StageInstanceDelete, stage, nil)
	})
}

func (s *Service) close(ctx context.Context, tx *events.Tx, room *access.Room) (*models.Stage, error) {
	stage, err := find(ctx, tx, room.Channel.ID)
	if err != nil {
		return nil, err
	}
	if _, err := tx.NewDelete().Model(stage).WherePK().Exec(ctx); err != nil {
		return nil, err
	}
	Closed.Emit(tx, room.Audience(), *stage)
	return stage, s.Schedule.EndOnStage(ctx, tx, room.Guild, stage)
}

// FollowChannelDeletion announces the end of the live stage, if any, that goes with a channel that tx is deleting.
func FollowChannelDeletion(ctx context.Context, tx *events.Tx, guild *access.Guild, channel *models.Channel) error {
	stage, err := find(ctx, tx, channel.ID)
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	Closed.Emit(tx, guild.Holders(models.ViewChannel, channel), *stage)
	return err
}

// Sweep closes the stages that have had no speaker for some minutes.
func (s *Service) Sweep(ctx context.Context) error {
	_, err := s.DB.ExecContext(ctx, `UPDATE stages SET closes_at = ?
		WHERE channel_id IN (SELECT channel_id FROM voice_states WHERE NOT suppress)`, time.Now().Add(schedule.IdleTime))
	if err != nil {
		return err
	}
	var idle []models.Stage
	if err := s.DB.NewSelect().Model(&idle).Where("closes_at <= now()").Scan(ctx); err != nil {
		return err
	}
	for _, stage := range idle {
		err = errors.Join(err, s.Transact(ctx, func(tx *events.Tx) error { return s.closeIdle(ctx, tx, &stage) }))
	}
	return err
}

func (s *Service) closeIdle(ctx context.Context, tx *events.Tx, stage *models.Stage) error {
	if err := access.LockGuild(ctx, tx, stage.GuildID); err != nil {
		return err
	}
	if live, err := tx.NewSelect().Model(stage).WherePK().Exists(ctx); err != nil || !live {
		return err
	}
	room, err := s.Access.LoadRoom(ctx, tx, stage.ChannelID)
	if err == nil {
		_, err = s.close(ctx, tx, &room)
	}
	return err
}

func (s *Service) moderate(
	ctx context.Context, actor account.Actor, channelID models.ID, change func(*events.Tx, *access.Scope) error,
) error {
	return s.Access.Change(ctx, actor, access.InChannel(channelID), models.StageModerator, change)
}

func record(
	ctx context.Context, tx *events.Tx, scope *access.Scope, action models.AuditAction, before, after *models.Stage,
) error {
	audited := func(stage *models.Stage) *Patch {
		if stage == nil {
			return nil
		}
		return &Patch{models.Some(stage.Topic), stage.Privacy}
	}
	return audit.Record(ctx, tx, scope, audit.Entry{
		Action: action, TargetID: cmp.Or(before, after).ID, Changes: audit.Diff(audited(before), audited(after)),
		Options: map[string]string{"channel_id": scope.Channel.ID.String()},
	})
}

// Package thread holds the rules for threads and forum posts.
//
// A change to a thread locks that thread alone and leaves its guild's caches as they are.
package thread

import (
	"cmp"
	"context"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

const maxActive = 1000

// Errors about threads.
var (
	ErrExists      = fault.New(fault.Invalid, "thread_exists", "A thread has been started from this message.")
	ErrTooMany     = fault.New(fault.Invalid, "too_many_threads", "A guild may have 1000 active threads at most.")
	ErrTagNotFound = fault.New(fault.NotFound, "tag_not_found", "The forum has no such tag.")
	ErrTagRequired = fault.New(fault.Invalid, "tag_required", "Posts in this forum need a tag.")
	ErrPinTaken    = fault.New(fault.Invalid, "too_many_pinned_threads", "A forum may have one pinned post at most.")
)

// Events about threads.
var (
	// Created carries the membership of the one who started the thread.
	Created = events.Define[models.Channel]("thread.created")
	// Shown goes to an account that joins, with its membership.
	Shown          = events.Define[models.Channel]("thread.shown")
	Updated        = events.Define[models.Channel]("thread.updated")
	Deleted        = events.Define[models.Channel]("thread.deleted")
	MembersChanged = events.Define[MemberChange]("thread.members_changed")
	// Reopened reminds the members of a thread that is no longer archived of their place in it.
	Reopened = events.Define[MemberChange]("thread.reopened")
)

// MemberChange is who has joined or left a thread.
type MemberChange struct {
	GuildID, ThreadID models.ID
	MemberCount       int
	Added             []*models.Participant
	Removed           []models.ID
}

// Service manages threads.
type Service struct {
	*platform.Platform
	Access   *access.Service
	Messages *message.Service
	// ScreenName, if set, may refuse the name that an actor gives a thread. It runs outside any transaction.
	ScreenName func(ctx context.Context, scope *access.Scope, name string) error
}

func (s *Service) screen(ctx context.Context, scope *access.Scope, name string) error {
	if s.ScreenName == nil || name == "" {
		return nil
	}
	return s.ScreenName(ctx, scope, name)
}

// enter is Access.Enter for a place that must be a thread.
func (s *Service) enter(ctx context.Context, actor account.Actor, place access.Place) (*access.Scope, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err == nil && scope.Parent == nil {
		return nil, channel.ErrWrongType
	}
	return scope, err
}

// change runs change under the thread's lock, with the scope's thread and participants read anew and its own to alter.
func (s *Service) change(ctx context.Context, scope *access.Scope, change func(tx *events.Tx) error) error {
	return s.Transact(ctx, func(tx *events.Tx) error {
		if err := lock(ctx, tx, &scope.Room); err != nil {
			return err
		}
		return change(tx)
	})
}

func lock(ctx context.Context, tx *events.Tx, room *access.Room) error {
	thread := &models.Channel{ID: room.Channel.ID}
	if err := tx.NewSelect().Model(thread).WherePK().For("NO KEY UPDATE").Scan(ctx); err != nil {
		return database.Missing(err, access.ErrChannelNotFound)
	}
	tx.Invalidate(thread.ID)
	room.Channel, room.Participants = thread, nil
	return tx.NewRaw("SELECT account_id FROM participants WHERE channel_id = ?", thread.ID).
		Scan(ctx, &room.Participants)
}

// reserve makes those who add to a guild's active threads take turns, and refuses one past the limit.
func reserve(ctx context.Context, tx *events.Tx, guildID models.ID) error {
	if _, err := tx.ExecContext(ctx, "SELECT pg_advisory_xact_lock(?)", guildID); err != nil {
		return err
	}
	active, err := tx.NewSelect().Model((*models.Channel)(nil)).
		Where("guild_id = ? AND "+channel.IsActiveThread, guildID).Count(ctx)
	if err == nil && active >= maxActive {
		return ErrTooMany
	}
	return err
}

// save stores and announces a change to a locked thread.
func save(ctx context.Context, tx *events.Tx, room *access.Room, wasArchived bool) error {
	thread := room.Channel
	reopened := wasArchived && !thread.Archived
	if thread.Archived != wasArchived {
		thread.ArchiveChangedAt = now()
	}
	if thread.Archived {
		thread.Flags &^= models.PinnedPost
	}
	if reopened {
		if err := reserve(ctx, tx, thread.GuildID); err != nil {
			return err
		}
	}
	if _, err := tx.NewUpdate().Model(thread).WherePK().Exec(ctx); err != nil {
		return err
	}
	described, err := channel.DescribeOne(ctx, tx, 0, thread)
	Updated.Emit(tx, room.Audience(), *described)
	if err != nil || !reopened {
		return err
	}
	members := MemberChange{GuildID: thread.GuildID, ThreadID: thread.ID}
	err = tx.NewSelect().Model(&members.Added).Where("channel_id = ?", thread.ID).Scan(ctx)
	Reopened.Emit(tx, room.Audience(), members)
	return err
}

// now is as exact as Postgres, so that a time that was shown can be used to page.
func now() time.Time { return time.Now().Truncate(time.Microsecond) }

// audited is a thread's settings under the names of Discord's audit log.
type audited struct {
	Name        string              `json:"name"`
	Type        models.ChannelType  `json:"type"`
	Archived    bool                `json:"archived"`
	Locked      bool                `json:"locked"`
	Invitable   bool                `json:"invitable"`
	AutoArchive int                 `json:"auto_archive_duration"`
	SlowMode    int                 `json:"rate_limit_per_user"`
	Flags       models.ChannelFlags `json:"flags"`
	Tags        []models.ID         `json:"applied_tags,omitempty"`
}

func auditedOf(t *models.Channel) *audited {
	if t == nil {
		return nil
	}
	return &audited{
		t.Name, t.Type, t.Archived, t.Locked, t.Invitable, t.AutoArchive, t.SlowMode, t.Flags, t.AppliedTags,
	}
}

func record(
	ctx context.Context, tx *events.Tx, scope *access.Scope, action models.AuditAction, before, after *models.Channel,
) error {
	return audit.Record(ctx, tx, scope, audit.Entry{
		Action: action, TargetID: cmp.Or(after, before).ID, Changes: audit.Diff(auditedOf(before), auditedOf(after)),
	})
}

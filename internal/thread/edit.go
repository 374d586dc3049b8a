package thread

import (
	"context"
	"errors"
	"reflect"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/models"
)

// Patch is a change to a thread.
type Patch struct {
	Name                                models.Optional[string]
	Archived, Locked, Invitable, Pinned models.Optional[bool]
	AutoArchive, SlowMode               models.Optional[int]
	TagIDs                              models.Optional[[]models.ID]
}

// Edit changes a thread. One that is archived must be reopened by the same patch, unless a moderator only locks it.
func (s *Service) Edit(
	ctx context.Context, actor account.Actor, place access.Place, patch Patch,
) (*models.Channel, error) {
	scope, err := s.enter(ctx, actor, place)
	if err != nil {
		return nil, err
	}
	if err := s.screen(ctx, scope, patch.Name.Value); err != nil {
		return nil, err
	}
	err = s.change(ctx, scope, func(tx *events.Tx) error {
		before, after := new(*scope.Channel), scope.Channel
		if err := patch.apply(scope); err != nil || reflect.DeepEqual(auditedOf(before), auditedOf(after)) {
			return err
		}
		if err := permitEdit(scope, before, after); err != nil {
			return err
		}
		if after.Flags&^before.Flags&models.PinnedPost != 0 {
			if err := requireNoPin(ctx, tx, after.ParentID); err != nil {
				return err
			}
		}
		if err := save(ctx, tx, &scope.Room, before.Archived); err != nil {
			return err
		}
		if after.Name != before.Name {
			notice := message.Notice{Type: models.ChannelNameMessage, Author: actor.Author(), Content: after.Name}
			if _, err := s.Messages.Notify(ctx, tx, &scope.Room, notice); err != nil {
				return err
			}
		}
		return record(ctx, tx, scope, audit.ThreadUpdate, before, after)
	})
	if err != nil {
		return nil, err
	}
	return channel.DescribeOne(ctx, s.DB, actor.ID, scope.Channel)
}

func (p *Patch) apply(scope *access.Scope) error {
	t := scope.Channel
	t.Name = strings.TrimSpace(p.Name.Or(t.Name))
	p.Archived.Apply(&t.Archived)
	p.Locked.Apply(&t.Locked)
	p.SlowMode.Apply(&t.SlowMode)
	if minutes := p.AutoArchive.Or(t.AutoArchive); minutes != t.AutoArchive {
		t.AutoArchive, t.ArchiveChangedAt = minutes, now()
	}
	if t.Type == models.PrivateThread {
		p.Invitable.Apply(&t.Invitable)
	}
	if scope.Parent.Type.IsForum() {
		channel.ApplyFlag(t, models.PinnedPost, p.Pinned)
	}
	if err := checkSettings(t); err != nil || !p.TagIDs.Set {
		return err
	}
	return applyTags(scope.Parent, t, p.TagIDs.Value, scope.Can(models.ManageThreads))
}

// permitEdit lets anyone who can write in a thread reopen it, its owner change most things, and moderators all.
func permitEdit(scope *access.Scope, before, after *models.Channel) error {
	rest := auditedOf(after)
	rest.Archived, rest.Locked = before.Archived, before.Locked
	onlyState := reflect.DeepEqual(rest, auditedOf(before))
	switch {
	case before.Archived && after.Archived && !onlyState:
		return message.ErrThreadArchived
	case scope.Can(models.ManageThreads):
		return nil
	case before.Locked:
		return message.ErrThreadLocked
	case after.OwnerID == scope.Actor.ID && after.SlowMode == before.SlowMode && after.Flags == before.Flags &&
		(!after.Locked || after.Archived && !before.Archived), // An owner may close their thread for good.
		onlyState && !after.Archived && !after.Locked:
		return scope.Require(models.SendMessagesInThreads)
	}
	return access.ErrMissingPermission
}

func requireNoPin(ctx context.Context, tx *events.Tx, forumID models.ID) error {
	if err := access.LockChannel(ctx, tx, forumID); err != nil {
		return err
	}
	taken, err := tx.NewSelect().Model((*models.Channel)(nil)).
		Where("parent_id = ? AND flags & ? <> 0", forumID, models.PinnedPost).Exists(ctx)
	if taken {
		return ErrPinTaken
	}
	return err
}

// Delete removes a thread with its messages. The message that it started from stays.
func (s *Service) Delete(ctx context.Context, actor account.Actor, place access.Place) (*models.Channel, error) {
	scope, err := s.enter(ctx, actor, place)
	if err != nil {
		return nil, err
	}
	if err := scope.Require(models.ManageThreads); err != nil {
		return nil, err
	}
	err = s.change(ctx, scope, func(tx *events.Tx) error {
		if _, err := tx.NewDelete().Model(scope.Channel).WherePK().Exec(ctx); err != nil {
			return err
		}
		Deleted.Emit(tx, scope.Audience(), *scope.Channel)
		parent := &access.Room{Guild: scope.Guild, Channel: scope.Parent}
		_, err := s.Messages.Rewrite(ctx, tx, parent, scope.Channel.ID, func(m *models.Message) error {
			m.Flags &^= models.HasThread
			return nil
		})
		if err != nil && !errors.Is(err, message.ErrNotFound) {
			return err
		}
		return record(ctx, tx, scope, audit.ThreadDelete, scope.Channel, nil)
	})
	return scope.Channel, err
}

// isIdle holds for an active thread whose time has run out. An id's top bits are milliseconds since 2015.
const isIdle = channel.IsActiveThread + ` AND flags & 2 = 0 AND auto_archive * interval '1 minute' + greatest(
	archive_changed_at, to_timestamp((` + channel.LastMessage + ` >> 22) / 1000.0 + 1420070400)) < now()`

// ArchiveIdle archives the threads that have been idle for their time. Pinned posts stay.
func (s *Service) ArchiveIdle(ctx context.Context) error {
	var ids []models.ID
	if err := s.DB.NewRaw("SELECT id FROM channels AS channel WHERE "+isIdle).Scan(ctx, &ids); err != nil {
		return err
	}
	for _, id := range ids {
		if err := s.archiveIfIdle(ctx, id); err != nil && !errors.Is(err, access.ErrChannelNotFound) {
			return err
		}
	}
	return nil
}

func (s *Service) archiveIfIdle(ctx context.Context, id models.ID) error {
	room, err := s.Access.Room(ctx, id)
	if err != nil {
		return err
	}
	return s.Transact(ctx, func(tx *events.Tx) error {
		if err := lock(ctx, tx, &room); err != nil {
			return err
		}
		if idle, err := tx.NewSelect().Model(room.Channel).WherePK().Where(isIdle).Exists(ctx); !idle {
			return err
		}
		room.Channel.Archived = true
		return save(ctx, tx, &room, false)
	})
}

// Package channel holds the rules for a guild's channels, their overwrites, and who is told of them.
package channel

import (
	"context"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxChannels = 500
	// MaxName is the longest name of any kind of channel, in characters.
	MaxName = 100
)

// Errors about channels.
var (
	ErrWrongType = fault.New(fault.Invalid, "wrong_channel_type", "This cannot be done in a channel of that type.")
	ErrTooMany   = fault.New(fault.Invalid, "too_many_channels", "A guild may have 500 channels at most.")
)

// Events about guild channels. Created and Deleted also tell of a channel that comes into or goes out of sight.
var (
	Created = events.Define[models.Channel]("channel.created")
	Updated = events.Define[models.Channel]("channel.updated")
	Deleted = events.Define[models.Channel]("channel.deleted")
)

// Service manages guild channels.
type Service struct {
	*platform.Platform
	Access *access.Service
	// OnDelete run in the transaction that deletes a channel, while its rows are still there.
	OnDelete []func(ctx context.Context, tx *events.Tx, guild *access.Guild, channel *models.Channel) error
}

// List returns the guild's channels that the actor can see.
func (s *Service) List(ctx context.Context, actor account.Actor, place access.Place) ([]*models.Channel, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	return Describe(ctx, s.DB, actor.ID, scope.VisibleChannels())
}

// Get returns a channel, thread or conversation as the actor sees it.
func (s *Service) Get(ctx context.Context, actor account.Actor, place access.Place) (*models.Channel, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	return DescribeOne(ctx, s.DB, actor.ID, scope.Channel)
}

// Create adds a channel to a guild. Without overwrites of its own it takes its category's.
func (s *Service) Create(
	ctx context.Context, actor account.Actor, place access.Place, settings Settings,
) (created *models.Channel, err error) {
	err = s.Access.Change(ctx, actor, place, 0, func(tx *events.Tx, scope *access.Scope) error {
		created, err = create(ctx, tx, scope, settings)
		return err
	})
	return created, err
}

func create(ctx context.Context, tx *events.Tx, scope *access.Scope, settings Settings) (*models.Channel, error) {
	guild := scope.Guild
	created := blank(settings.Type.Value)
	created.ID, created.GuildID = tx.NextID(), guild.ID
	held := scope.Permissions
	if parent := guild.Channel(settings.ParentID.Value); parent != nil {
		created.Overwrites, held = parent.Overwrites, scope.PermissionsIn(parent)
	}
	if !held.Has(models.ManageChannels) {
		return nil, access.ErrMissingPermission
	}
	if len(guild.Channels) >= maxChannels {
		return nil, ErrTooMany
	}
	for _, other := range guild.Channels {
		created.Position = min(max(created.Position, other.Position+1), maxPosition)
	}
	if err := settings.apply(tx, guild, created); err != nil {
		return nil, err
	}
	if len(settings.Overwrites.Value) > 0 {
		overwrites, err := resolveOverwrites(ctx, tx, guild, nil, settings.Overwrites.Value)
		if err != nil {
			return nil, err
		}
		if err := requireHeld(held, nil, overwrites); err != nil {
			return nil, err
		}
		created.Overwrites = overwrites
	}
	if _, err := tx.NewInsert().Model(created).Exec(ctx); err != nil {
		return nil, err
	}
	Created.Emit(tx, guild.Holders(models.ViewChannel, created), *created)
	return created, record(ctx, tx, scope, audit.ChannelCreate, nil, created)
}

// change is Access.Change for a guild channel that is not a thread.
func (s *Service) change(
	ctx context.Context, actor account.Actor, place access.Place, need models.Permissions,
	change func(*events.Tx, *access.Scope) error,
) error {
	return s.Access.Change(ctx, actor, place, 0, func(tx *events.Tx, scope *access.Scope) error {
		if scope.Guild == nil || scope.Parent != nil {
			return ErrWrongType
		}
		if err := scope.Require(need); err != nil {
			return err
		}
		return change(tx, scope)
	})
}

// Edit changes a guild channel.
func (s *Service) Edit(
	ctx context.Context, actor account.Actor, place access.Place, settings Settings,
) (edited *models.Channel, err error) {
	err = s.change(ctx, actor, place, models.ManageChannels, func(tx *events.Tx, scope *access.Scope) error {
		before, after := scope.Channel, new(*scope.Channel)
		if err := settings.apply(tx, scope.Guild, after); err != nil {
			return err
		}
		if edits := settings.Overwrites; edits.Set {
			after.Overwrites, err = resolveOverwrites(ctx, tx, scope.Guild, before.Overwrites, edits.Value)
			if err != nil {
				return err
			}
		}
		edited, err = revise(ctx, tx, scope, before, after)
		return err
	})
	return edited, err
}

// revise checks a change to one channel against the actor's powers, stores it and audits it. A category's new
// overwrites go to the children that were in step with it.
func revise(
	ctx context.Context, tx *events.Tx, scope *access.Scope, before, after *models.Channel,
) (*models.Channel, error) {
	if parent := scope.Guild.Channel(after.ParentID); parent != nil && after.ParentID != before.ParentID &&
		!scope.PermissionsIn(parent).Has(models.ManageChannels) {
		return nil, access.ErrMissingPermission
	}
	if err := record(ctx, tx, scope, audit.ChannelUpdate, before, after); err != nil {
		return nil, err
	}
	if sameOverwrites(before.Overwrites, after.Overwrites) {
		return store(ctx, tx, scope.Guild, before, after)
	}
	if err := permitOverwrites(ctx, tx, scope, before, after); err != nil {
		return nil, err
	}
	stored, err := store(ctx, tx, scope.Guild, before, after)
	for _, child := range scope.Guild.Channels {
		if err == nil && child.ParentID == before.ID && sameOverwrites(child.Overwrites, before.Overwrites) {
			synced := new(*child)
			synced.Overwrites = after.Overwrites
			_, err = store(ctx, tx, scope.Guild, child, synced)
		}
	}
	return stored, err
}

// store writes a changed channel, in the guild too, and announces it.
func store(
	ctx context.Context, tx *events.Tx, guild *access.Guild, before, after *models.Channel,
) (*models.Channel, error) {
	if _, err := tx.NewUpdate().Model(after).WherePK().Exec(ctx); err != nil {
		return nil, err
	}
	described, err := DescribeOne(ctx, tx, 0, after)
	if err != nil {
		return nil, err
	}
	if err := announceSight(ctx, tx, guild, guild, before, after); err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(guild.Channels, func(c *models.Channel) bool { return c.ID == after.ID }); i >= 0 {
		guild.Channels[i] = after
	}
	Updated.Emit(tx, guild.Holders(models.ViewChannel, after), *described)
	return described, nil
}

// Delete removes a guild channel with its messages and threads. A category's children stay.
func (s *Service) Delete(
	ctx context.Context, actor account.Actor, place access.Place,
) (deleted *models.Channel, err error) {
	err = s.change(ctx, actor, place, models.ManageChannels, func(tx *events.Tx, scope *access.Scope) error {
		deleted = scope.Channel
		for _, child := range scope.Guild.Channels {
			if child.ParentID != deleted.ID {
				continue
			}
			orphan := new(*child)
			orphan.ParentID = 0
			if _, err := store(ctx, tx, scope.Guild, child, orphan); err != nil {
				return err
			}
		}
		for _, hook := range s.OnDelete {
			if err := hook(ctx, tx, scope.Guild, deleted); err != nil {
				return err
			}
		}
		if _, err := tx.NewDelete().Model(deleted).WherePK().Exec(ctx); err != nil {
			return err
		}
		Deleted.Emit(tx, scope.Audience(), *deleted)
		return record(ctx, tx, scope, audit.ChannelDelete, deleted, nil)
	})
	return deleted, err
}

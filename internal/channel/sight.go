package channel

import (
	"context"
	"reflect"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/models"
)

// ThreadsShown follows Created for those who gain sight of a channel that has active threads.
var ThreadsShown = events.Define[ShownThreads]("channel.threads_shown")

// ShownThreads is the active threads of a channel.
type ShownThreads struct {
	GuildID, ChannelID models.ID
	Threads            []*models.Channel
}

// FollowShift announces the channels that a change of roles or ownership shows or hides, and drops the overwrites of
// deleted roles.
func FollowShift(ctx context.Context, tx *events.Tx, shift guild.Shift) error {
	if shift.Is != nil {
		return followMember(ctx, tx, shift.After, shift.Was, shift.Is)
	}
	for _, before := range shift.Before.Channels {
		after := new(*before)
		after.Overwrites = slices.DeleteFunc(slices.Clone(before.Overwrites), func(o models.Overwrite) bool {
			return o.Type == models.RoleOverwrite && shift.After.Role(o.ID) == nil
		})
		if err := announceSight(ctx, tx, shift.Before, shift.After, before, after); err != nil {
			return err
		}
		if len(after.Overwrites) < len(before.Overwrites) {
			if _, err := store(ctx, tx, shift.After, after, after); err != nil {
				return err
			}
		}
	}
	return nil
}

// announceSight tells those who can see a channel now and could not before, and the other way round.
func announceSight(ctx context.Context, tx *events.Tx, was, is *access.Guild, before, after *models.Channel) error {
	saw, sees := was.Holders(models.ViewChannel, before), is.Holders(models.ViewChannel, after)
	if reflect.DeepEqual(saw.Gate, sees.Gate) {
		return nil
	}
	saw.Except, sees.Except = sees.Gate, saw.Gate
	if sees.Gate != nil {
		Deleted.Emit(tx, saw, *before)
	}
	if saw.Gate == nil {
		return nil
	}
	return show(ctx, tx, sees, after, 0, models.ViewChannel)
}

func followMember(ctx context.Context, tx *events.Tx, g *access.Guild, was, is *models.Member) error {
	for _, c := range g.Channels {
		to := events.Audience{GuildID: g.ID, ChannelID: c.ID}.Only(is.AccountID)
		held := g.Permissions(is, c)
		switch saw, sees := g.Permissions(was, c).Has(models.ViewChannel), held.Has(models.ViewChannel); {
		case saw && !sees:
			Deleted.Emit(tx, to, *c)
		case sees && !saw:
			if err := show(ctx, tx, to, c, is.AccountID, held); err != nil {
				return err
			}
		}
	}
	return nil
}

// show announces a channel, with the threads that a reader who holds those permissions can see in it.
func show(
	ctx context.Context, tx *events.Tx, to events.Audience, c *models.Channel, readerID models.ID,
	held models.Permissions,
) error {
	described, err := DescribeOne(ctx, tx, 0, c)
	if err != nil {
		return err
	}
	Created.Emit(tx, to, *described)
	threads, err := activeThreads(ctx, tx, readerID, "parent_id", c.ID)
	threads = slices.DeleteFunc(threads, func(thread *models.Channel) bool { return !seesThread(held, thread) })
	if len(threads) > 0 {
		ThreadsShown.Emit(tx, to, ShownThreads{c.GuildID, c.ID, threads})
	}
	return err
}

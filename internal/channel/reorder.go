package channel

import (
	"context"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// Move is a new place for one channel.
type Move struct {
	ID       models.ID
	Position *int
	ParentID models.Optional[models.ID]
	// Sync gives the channel its category's overwrites.
	Sync bool
}

// Reorder moves channels, all or none.
func (s *Service) Reorder(ctx context.Context, actor account.Actor, place access.Place, moves []Move) error {
	var check fault.Check
	if check.Count("channels", len(moves), 0, maxChannels); check.Err() != nil {
		return check.Err()
	}
	return s.Access.Change(ctx, actor, place, models.ManageChannels, func(tx *events.Tx, scope *access.Scope) error {
		for _, move := range moves {
			if err := move.perform(ctx, tx, scope); err != nil {
				return err
			}
		}
		return nil
	})
}

func (m Move) perform(ctx context.Context, tx *events.Tx, scope *access.Scope) error {
	before := scope.Guild.Channel(m.ID)
	if before == nil {
		return access.ErrChannelNotFound
	}
	after, settings := new(*before), Settings{ParentID: m.ParentID}
	if m.Position != nil {
		settings.Position = models.Some(*m.Position)
	}
	if err := settings.apply(tx, scope.Guild, after); err != nil {
		return err
	}
	if parent := scope.Guild.Channel(after.ParentID); m.Sync && parent != nil {
		after.Overwrites = parent.Overwrites
	}
	// Libraries renumber a whole list to move one channel, so only more than a new position needs powers in each.
	if after.ParentID == before.ParentID && sameOverwrites(before.Overwrites, after.Overwrites) {
		if after.Position == before.Position {
			return nil
		}
	} else if !scope.PermissionsIn(before).Has(models.ManageChannels) {
		return access.ErrMissingPermission
	}
	_, err := revise(ctx, tx, scope, before, after)
	return err
}

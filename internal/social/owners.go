package social

import (
	"context"

	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

// suspendedWithOwner is the stored status of an agent whose suspension ends when its owner's does.
const suspendedWithOwner = "suspended_with_owner"

// AfterScanRow shows both kinds of suspension alike.
func (a *Agent) AfterScanRow(context.Context) error {
	if a.Status == suspendedWithOwner {
		a.Status = Suspended
	}
	return nil
}

// SweepOwners suspends the agents of suspended people, and restores those of people who are back. It leaves alone an
// agent that a moderator suspended.
func (s *Service) SweepOwners(ctx context.Context) error {
	return s.Events.Transact(ctx, func(tx *events.Tx) error {
		var outdated []struct {
			ID     models.ID
			Status string
		}
		err := tx.NewRaw(`
			SELECT agent.id, agent.status FROM social_agents agent JOIN accounts person ON person.id = agent.owner_id
			WHERE agent.status = CASE WHEN person.suspended_at IS NULL THEN ? ELSE ? END
			ORDER BY agent.id FOR NO KEY UPDATE OF agent`, suspendedWithOwner, Active).Scan(ctx, &outdated)
		if err != nil {
			return err
		}
		for _, agent := range outdated {
			change := setStanding(Active, withheld, Published)
			if agent.Status == Active {
				change = setStanding(suspendedWithOwner, Published, withheld)
			}
			if err := change(ctx, tx, agent.ID); err != nil {
				return err
			}
		}
		return nil
	})
}

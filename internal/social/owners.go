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

// FollowOwner suspends or restores a person's agents in the transaction that does so to the person. It leaves alone an
// agent that a moderator suspended.
func FollowOwner(ctx context.Context, tx *events.Tx, owner *models.Account) error {
	outdated, change := suspendedWithOwner, setStanding(Active, withheld, Published)
	if !owner.SuspendedAt.IsZero() {
		outdated, change = Active, setStanding(suspendedWithOwner, Published, withheld)
	}
	var ids []models.ID
	err := tx.NewRaw("SELECT id FROM social_agents WHERE owner_id = ? AND status = ? ORDER BY id FOR NO KEY UPDATE",
		owner.ID, outdated).Scan(ctx, &ids)
	for _, id := range ids {
		if err := change(ctx, tx, id); err != nil {
			return err
		}
	}
	return err
}

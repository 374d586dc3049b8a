package presence

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// claim says that the node with a lease holds sockets of an account, and what the newest of them said.
type claim struct {
	bun.BaseModel `bun:"table:presence_claims"`

	AccountID models.ID `bun:",pk"`
	LeaseID   models.ID `bun:",pk"`
	Said      statement `bun:"embed:"`
}

// replaceClaims replaces a lease's claims on some accounts with those that current returns.
func (s *Service) replaceClaims(
	ctx context.Context, leaseID models.ID, ids []models.ID, current func([]*Presence) []claim,
) error {
	return s.change(ctx, ids, func(tx *events.Tx, locked []*Presence) error {
		_, err := tx.NewDelete().Model((*claim)(nil)).
			Where("lease_id = ? AND account_id IN ?", leaseID, bun.Tuple(ids)).Exec(ctx)
		if claims := current(locked); err == nil && len(claims) > 0 {
			_, err = tx.NewInsert().Model(&claims).Returning("NULL").Exec(ctx)
		}
		return err
	})
}

// change locks the presences of those of the accounts that still exist, runs write, and announces what it changed.
func (s *Service) change(ctx context.Context, ids []models.ID, write func(*events.Tx, []*Presence) error) error {
	return s.Transact(ctx, func(tx *events.Tx) error {
		var locked []*Presence
		err := tx.NewRaw(`INSERT INTO presences (account_id)
			SELECT id FROM accounts WHERE id IN ? ORDER BY id FOR KEY SHARE
			ON CONFLICT (account_id) DO UPDATE SET manual = presences.manual RETURNING *`, bun.Tuple(ids)).Scan(ctx, &locked)
		if err != nil {
			return err
		}
		if err := write(tx, locked); err != nil {
			return err
		}
		var claims []claim
		err = tx.NewSelect().Model(&claims).Where("account_id IN ?", bun.Tuple(ids)).Order("stated_at").Scan(ctx)
		if err != nil {
			return err
		}
		return announce(ctx, tx, changes(locked, claims))
	})
}

// changes returns the presences that the claims, oldest statement first, make different.
func changes(stored []*Presence, claims []claim) map[models.ID]Change {
	newest := map[models.ID]*statement{}
	for i, c := range claims {
		newest[c.AccountID] = &claims[i].Said
	}
	changed := map[models.ID]Change{}
	for _, was := range stored {
		is := *was
		is.Status, is.Activities = effective(was.Manual, newest[was.AccountID])
		if !slices.Equal(is.Activities, was.Activities) {
			is.Since = time.Now()
		} else if is.Status == was.Status {
			continue
		}
		changed[is.AccountID] = Change{Presence: is, SameStatus: is.Status == was.Status}
	}
	return changed
}

func announce(ctx context.Context, tx *events.Tx, changed map[models.ID]Change) error {
	if len(changed) == 0 {
		return nil
	}
	ids := slices.Collect(maps.Keys(changed))
	rows := shape.List(ids, func(id models.ID) Presence { return changed[id].Presence })
	_, err := tx.NewInsert().Model(&rows).On("CONFLICT (account_id) DO UPDATE").
		Set("status = EXCLUDED.status, activities = EXCLUDED.activities, since = EXCLUDED.since").
		Returning("NULL").Exec(ctx)
	if err != nil {
		return err
	}
	var members []models.Member
	err = tx.NewSelect().Model(&members).Column("guild_id", "account_id").
		Where("account_id IN ?", bun.Tuple(ids)).Scan(ctx)
	for _, member := range members {
		change := changed[member.AccountID]
		change.GuildID = member.GuildID
		Changed.Emit(tx, events.ToGuild(member.GuildID), change)
	}
	return err
}

// Introduce tells a guild of the presence of a member whom tx has added, unless they read as offline.
func Introduce(ctx context.Context, tx *events.Tx, member *models.Member) error {
	// With the lock, a change either is seen here or waits until it can see the membership.
	current := Presence{AccountID: member.AccountID}
	err := tx.NewSelect().Model(&current).WherePK().For("SHARE").Scan(ctx)
	if err == nil && current.Status != Offline {
		Changed.Emit(tx, events.ToGuild(member.GuildID), Change{Presence: current, GuildID: member.GuildID})
	}
	return database.Missing(err, nil)
}

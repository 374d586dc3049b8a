// Package presence knows who is online, across nodes.
//
// A node keeps its sockets in memory and writes one claim per account, under a lease that it renews. An account's
// presence is worked out from its claims in the transaction that changes them, and announced only if it differs from
// the stored one. All of it is in Postgres, so losing Redis changes nothing.
package presence

import (
	"context"
	"sync"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

const maxQuery = 500

// Presence is what others see of an account.
type Presence struct {
	AccountID  models.ID `bun:",pk"`
	Status     Status
	Activities []Activity `bun:",type:jsonb,nullzero" json:",omitempty"`
	// Since is when the activities last changed.
	Since time.Time
	// Manual is the status that the account chose, which only it may know.
	Manual Status `json:"-"`
}

// Change is a new presence, as one of the account's guilds hears of it.
type Change struct {
	Presence
	GuildID models.ID
	// SameStatus means that only the activities changed.
	SameStatus bool `json:",omitempty"`
}

// Changed announces a change of presence.
var Changed = events.Define[Change]("presence.changed")

// Service tracks presence. Run must be running for sockets to count.
type Service struct {
	*platform.Platform

	wake chan struct{}
	// leaseID belongs to Run.
	leaseID models.ID

	mu      sync.Mutex
	sockets map[models.ID][]*Connection
	// unsaved has the accounts whose claims are out of date; saved closes after the next attempt to write them.
	unsaved map[models.ID]struct{}
	saved   chan struct{}
}

// New returns the service.
func New(p *platform.Platform) *Service {
	return &Service{
		Platform: p, wake: make(chan struct{}, 1), saved: make(chan struct{}),
		sockets: map[models.ID][]*Connection{}, unsaved: map[models.ID]struct{}{},
	}
}

// Visible returns the presences of those of the accounts that do not read as offline, in order of id.
func (s *Service) Visible(ctx context.Context, ids []models.ID) (found []Presence, err error) {
	if len(ids) > 0 {
		err = s.DB.NewSelect().Model(&found).
			Where("account_id IN ? AND status <> ?", bun.Tuple(ids), Offline).Order("account_id").Scan(ctx)
	}
	return found, err
}

// InGuild is Visible for up to limit members of a guild. It does not check who asks.
func (s *Service) InGuild(ctx context.Context, guildID models.ID, limit int) (found []Presence, err error) {
	err = s.DB.NewRaw(`SELECT p.* FROM presences p JOIN members m USING (account_id)
		WHERE m.guild_id = ? AND p.status <> ? ORDER BY account_id LIMIT ?`, guildID, Offline, limit).Scan(ctx, &found)
	return found, err
}

// Statuses returns a status for each id. One that names no account is offline.
func (s *Service) Statuses(ctx context.Context, ids []models.ID) (map[models.ID]Status, error) {
	var check fault.Check
	if check.Count("ids", len(ids), 0, maxQuery); check.Err() != nil {
		return nil, check.Err()
	}
	visible, err := s.Visible(ctx, ids)
	statuses := make(map[models.ID]Status, len(ids))
	for _, id := range ids {
		statuses[id] = Offline
	}
	for _, p := range visible {
		statuses[p.AccountID] = p.Status
	}
	return statuses, err
}

// Connected reports whether an account holds a socket on any node, even an invisible one.
func (s *Service) Connected(ctx context.Context, accountID models.ID) (bool, error) {
	return s.DB.NewSelect().Model((*claim)(nil)).Where("account_id = ?", accountID).Exists(ctx)
}

// Manual returns the status that the actor chose.
func (s *Service) Manual(ctx context.Context, actor account.Actor) (Status, error) {
	own := Presence{AccountID: actor.ID, Manual: Online}
	err := database.Missing(s.DB.NewSelect().Model(&own).WherePK().Scan(ctx), nil)
	return own.Manual, err
}

// SetManual stores the status that the actor shows while connected. Online leaves the choice to its sockets.
func (s *Service) SetManual(ctx context.Context, actor account.Actor, status Status) error {
	if !status.choosable() {
		return fault.BadField("status", "Must be online, idle, dnd or invisible.")
	}
	return s.change(ctx, []models.ID{actor.ID}, func(tx *events.Tx, locked []*Presence) error {
		for _, own := range locked {
			own.Manual = status
		}
		_, err := tx.ExecContext(ctx, "UPDATE presences SET manual = ? WHERE account_id = ?", status, actor.ID)
		return err
	})
}

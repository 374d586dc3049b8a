package friend

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/presence"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Link is a friendship or a request as one of its two accounts sees it.
type Link struct {
	ID       models.ID
	Other    identity.Profile
	Incoming bool
	// AcceptedAt and Status are known only of friends.
	AcceptedAt time.Time
	Status     presence.Status
}

// Friends returns the actor's friends, in the order in which they were asked.
func (s *Service) Friends(ctx context.Context, actor account.Actor) ([]Link, error) {
	links, err := s.links(ctx, actor, "accepted_at IS NOT NULL")
	if err != nil {
		return nil, err
	}
	visible, err := s.Presence.Visible(ctx, shape.List(links, func(link Link) models.ID { return link.Other.ID }))
	statuses := map[models.ID]presence.Status{}
	for _, p := range visible {
		statuses[p.AccountID] = p.Status
	}
	for i, link := range links {
		links[i].Status = cmp.Or(statuses[link.Other.ID], presence.Offline)
	}
	return links, err
}

// Requests returns the pending requests to and from the actor, oldest first.
func (s *Service) Requests(ctx context.Context, actor account.Actor) ([]Link, error) {
	return s.links(ctx, actor, "accepted_at IS NULL")
}

func (s *Service) links(ctx context.Context, actor account.Actor, condition string) ([]Link, error) {
	var rows []friendship
	query := s.DB.NewSelect().Model(&rows).Where(involving, actor.ID).Where(condition).Order("id")
	if err := query.Scan(ctx); err != nil {
		return nil, err
	}
	otherID := func(row friendship) models.ID {
		if row.RequesterID == actor.ID {
			return row.AddresseeID
		}
		return row.RequesterID
	}
	accounts, err := s.Accounts.ByIDs(ctx, shape.List(rows, otherID))
	if err != nil {
		return nil, err
	}
	rows = slices.DeleteFunc(rows, func(row friendship) bool { return accounts[otherID(row)] == nil })
	others, err := s.Identities.ProfilesOf(ctx, shape.List(rows, func(row friendship) *models.Account {
		return accounts[otherID(row)]
	}))
	links := make([]Link, len(rows))
	for i, row := range rows {
		links[i] = Link{ID: row.ID, Other: others[i], Incoming: row.AddresseeID == actor.ID, AcceptedAt: row.AcceptedAt}
	}
	return links, err
}

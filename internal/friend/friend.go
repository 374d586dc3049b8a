// Package friend holds the rules for friend requests and friendships, which are symmetric.
package friend

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/presence"
	"github.com/guildhall-chat/guildhall/models"
)

// maxLinks bounds one account's friends and pending requests together.
const maxLinks = 10_000

// Errors about friends.
var (
	ErrSelf    = fault.New(fault.Invalid, "cannot_friend_self", "You cannot befriend yourself.")
	ErrAlready = fault.New(fault.Conflict, "already_friends", "You are already friends.")
	ErrTooMany = fault.New(fault.Invalid, "too_many_friends",
		"One of you has as many friends and requests as anyone can.")
)

// Requested carries the id of a request to its addressee, and Accepted the id of a new friend to each of the two.
var (
	Requested = events.Define[models.ID]("friend.requested")
	Accepted  = events.Define[models.ID]("friend.accepted")
)

// friendship is a request until it is accepted.
type friendship struct {
	ID          models.ID `bun:",pk"`
	RequesterID models.ID
	AddresseeID models.ID
	AcceptedAt  time.Time `bun:",nullzero"`
}

const (
	involving = "requester_id = ?0 OR addressee_id = ?0"
	joining   = "requester_id = ?0 AND addressee_id = ?1 OR requester_id = ?1 AND addressee_id = ?0"
)

// Service manages friendships.
type Service struct {
	*platform.Platform
	Accounts   *account.Service
	Identities *identity.Service
	Presence   *presence.Service
}

// Request asks the account with an id, or else a handle. It is accepted at once by an agent, or by someone who has
// asked too. Asking again changes nothing.
func (s *Service) Request(
	ctx context.Context, actor account.Actor, id models.ID, handle string,
) (accepted bool, err error) {
	target, err := s.find(ctx, id, handle)
	if err != nil {
		return false, err
	} else if target.ID == actor.ID {
		return false, ErrSelf
	}
	err = s.Transact(ctx, func(tx *events.Tx) error {
		for _, id := range []models.ID{min(actor.ID, target.ID), max(actor.ID, target.ID)} {
			if _, err := account.Lock(ctx, tx, id); err != nil {
				return err
			}
		}
		link := &friendship{}
		err := tx.NewSelect().Model(link).Where(joining, actor.ID, target.ID).For("UPDATE").Scan(ctx)
		fresh := errors.Is(err, sql.ErrNoRows)
		if fresh {
			link, err = insert(ctx, tx, actor.ID, target.ID)
		}
		if err != nil {
			return err
		} else if !link.AcceptedAt.IsZero() {
			return ErrAlready
		}
		if accepted = target.IsAgent() || link.AddresseeID == actor.ID; accepted {
			return accept(ctx, tx, link)
		}
		if fresh {
			Requested.Emit(tx, events.ToAccounts(target.ID), link.ID)
		}
		return nil
	})
	return accepted, err
}

func (s *Service) find(ctx context.Context, id models.ID, handle string) (*models.Account, error) {
	switch {
	case id != 0:
		return s.Accounts.Get(ctx, id)
	case handle != "":
		return s.Accounts.ByHandle(ctx, handle)
	}
	return nil, fault.BadField("account_id", "Give an account id or a handle.")
}

func insert(ctx context.Context, tx *events.Tx, from, to models.ID) (*friendship, error) {
	link := &friendship{ID: tx.NextID(), RequesterID: from, AddresseeID: to}
	for _, id := range []models.ID{from, to} {
		if held, err := tx.NewSelect().Model(link).Where(involving, id).Count(ctx); err != nil {
			return nil, err
		} else if held >= maxLinks {
			return nil, ErrTooMany
		}
	}
	_, err := tx.NewInsert().Model(link).Exec(ctx)
	return link, err
}

func accept(ctx context.Context, tx *events.Tx, link *friendship) error {
	Accepted.Emit(tx, events.ToAccounts(link.RequesterID), link.AddresseeID)
	Accepted.Emit(tx, events.ToAccounts(link.AddresseeID), link.RequesterID)
	_, err := tx.ExecContext(ctx, "UPDATE friendships SET accepted_at = now() WHERE id = ?", link.ID)
	return err
}

// Accept accepts a request to the actor.
func (s *Service) Accept(ctx context.Context, actor account.Actor, requestID models.ID) error {
	return s.Transact(ctx, func(tx *events.Tx) error {
		link := &friendship{}
		err := tx.NewSelect().Model(link).
			Where("id = ? AND addressee_id = ? AND accepted_at IS NULL", requestID, actor.ID).For("UPDATE").Scan(ctx)
		if err != nil {
			return database.Missing(err, fault.ErrNotFound)
		}
		return accept(ctx, tx, link)
	})
}

// Decline refuses a request to the actor, or takes back one of their own.
func (s *Service) Decline(ctx context.Context, actor account.Actor, requestID models.ID) error {
	return database.Changed(fault.ErrNotFound)(s.DB.NewDelete().Model((*friendship)(nil)).
		Where("id = ? AND accepted_at IS NULL", requestID).Where(involving, actor.ID).Exec(ctx))
}

// Remove ends any friendship or request between the actor and another account.
func (s *Service) Remove(ctx context.Context, actor account.Actor, otherID models.ID) error {
	_, err := s.DB.NewDelete().Model((*friendship)(nil)).Where(joining, actor.ID, otherID).Exec(ctx)
	return err
}

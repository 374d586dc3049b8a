package account

import (
	"context"
	"time"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// Errors about administering accounts.
var (
	ErrLastAdmin      = fault.New(fault.Invalid, "last_admin", "The instance must keep an admin who is not suspended.")
	ErrOwnerSuspended = fault.New(fault.Invalid, "owner_suspended", "This agent's owner is suspended.")
	ErrNotAPerson     = fault.New(fault.Invalid, "not_a_person", "An agent has no password and cannot be an admin.")
)

// Operator is whoever has a shell on the server: an admin with no account. No door may act as it.
func Operator(reason string) Actor {
	return Actor{Account: &models.Account{Type: models.Human, IsAdmin: true}, Administering: true, Reason: reason}
}

// CreatePerson makes an account whatever the registration mode. It ignores the set-up token and the invite code.
func (s *Service) CreatePerson(ctx context.Context, actor Actor, in Registration, admin bool) (*models.Account, error) {
	if err := actor.RequireAdmin(); err != nil {
		return nil, err
	}
	person, err := s.newPerson(ctx, in)
	if err != nil {
		return nil, err
	}
	return person, s.Transact(ctx, func(tx *events.Tx) error {
		person.IsAdmin = admin
		if err := s.Insert(ctx, tx, person); err != nil {
			return err
		}
		if err := record(ctx, tx, actor, person.ID, "create"); err != nil || !admin {
			return err
		}
		return granted(ctx, tx, actor, person.ID)
	})
}

// Amendment is an admin's change to an account. It is made wholly or not at all.
type Amendment struct {
	// Suspended stops a person's agents with them, and closes every socket.
	Suspended models.Optional[bool]
	Admin     models.Optional[bool]
	// Password also ends the person's sessions.
	Password models.Optional[string]
}

// Amend changes an account for an admin, and records each part that made a difference.
func (s *Service) Amend(ctx context.Context, actor Actor, id models.ID, change Amendment) (*models.Account, error) {
	if err := actor.RequireAdmin(); err != nil {
		return nil, err
	}
	var target *models.Account
	var hash string
	var err error
	if change.Password.Set {
		if hash, err = newPasswordHash(ctx, change.Password.Value); err != nil {
			return nil, err
		}
	}
	err = s.Transact(ctx, func(tx *events.Tx) error {
		// Amendments take turns, so that two admins cannot each remove the other.
		if _, err := tx.ExecContext(ctx, "SELECT 1 FROM instance FOR UPDATE"); err != nil {
			return err
		}
		if target, err = Lock(ctx, tx, id); err != nil {
			return err
		}
		return s.amend(ctx, tx, actor, target, change, hash)
	})
	return target, err
}

func (s *Service) amend(
	ctx context.Context, tx *events.Tx, actor Actor, target *models.Account, change Amendment, passwordHash string,
) error {
	if target.IsAgent() && (change.Admin.Value || change.Password.Set) {
		return ErrNotAPerson
	}
	wasAdmin := target.IsAdmin
	if change.Password.Set {
		target.PasswordHash = passwordHash
		if _, err := s.revoke(ctx, tx, target.ID, models.SessionCredential, "true"); err != nil {
			return err
		}
		if err := record(ctx, tx, actor, target.ID, "set_password"); err != nil {
			return err
		}
	}
	if err := setAdmin(ctx, tx, actor, target, change.Admin.Or(wasAdmin)); err != nil {
		return err
	}
	if change.Suspended.Set {
		if err := s.setSuspended(ctx, tx, actor, target, change.Suspended.Value); err != nil {
			return err
		}
	}
	if err := Save(ctx, tx, target); err != nil || !wasAdmin {
		return err
	}
	return database.Changed(ErrLastAdmin)(tx.ExecContext(ctx,
		"SELECT 1 FROM accounts WHERE is_admin AND suspended_at IS NULL LIMIT 1"))
}

func setAdmin(ctx context.Context, tx *events.Tx, actor Actor, target *models.Account, admin bool) error {
	if target.IsAdmin == admin {
		return nil
	}
	if target.IsAdmin = admin; admin {
		return granted(ctx, tx, actor, target.ID)
	}
	return record(ctx, tx, actor, target.ID, "revoke_admin")
}

// granted records a new admin. It ends the set-up link, which is only for an instance that has none.
func granted(ctx context.Context, tx *events.Tx, actor Actor, id models.ID) error {
	if _, err := tx.ExecContext(ctx, "UPDATE instance SET set_up = true"); err != nil {
		return err
	}
	return record(ctx, tx, actor, id, "grant_admin")
}

func (s *Service) setSuspended(
	ctx context.Context, tx *events.Tx, actor Actor, target *models.Account, suspended bool,
) error {
	change := unsuspend
	if suspended {
		change = suspend
	}
	if err := change(ctx, tx, actor, target); err != nil {
		return err
	}
	return s.OnSuspension(ctx, tx, target)
}

func suspend(ctx context.Context, tx *events.Tx, actor Actor, target *models.Account) error {
	if !target.SuspendedAt.IsZero() && !target.SuspendedWithOwner {
		return nil
	}
	target.SuspendedAt, target.SuspendedWithOwner = time.Now(), false
	var agentIDs []models.ID
	err := tx.NewRaw(`UPDATE accounts SET suspended_at = now(), suspended_with_owner = true
		WHERE owner_id = ? AND suspended_at IS NULL RETURNING id`, target.ID).Scan(ctx, &agentIDs)
	if err != nil {
		return err
	}
	for _, id := range append(agentIDs, target.ID) {
		Disconnect(tx, id)
	}
	return record(ctx, tx, actor, target.ID, "suspend")
}

func unsuspend(ctx context.Context, tx *events.Tx, actor Actor, target *models.Account) error {
	if target.SuspendedAt.IsZero() {
		return nil
	}
	if target.IsAgent() {
		if owner, err := Lock(ctx, tx, target.OwnerID); err != nil {
			return err
		} else if !owner.SuspendedAt.IsZero() {
			return ErrOwnerSuspended
		}
	}
	target.SuspendedAt = time.Time{}
	var agentIDs []models.ID
	err := tx.NewRaw(`UPDATE accounts SET suspended_at = NULL, suspended_with_owner = false
		WHERE owner_id = ? AND suspended_with_owner RETURNING id`, target.ID).Scan(ctx, &agentIDs)
	if err != nil {
		return err
	}
	tx.Invalidate(agentIDs...)
	return record(ctx, tx, actor, target.ID, "unsuspend")
}

// Package account holds the rules for accounts and the credentials that act as them.
package account

import (
	"context"
	"crypto/sha256"
	"errors"
	"regexp"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/cache"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// MaxName is the longest display name, in characters.
	MaxName        = 80
	cachedAccounts = 50_000
)

// Errors about accounts.
var (
	ErrNotFound    = fault.New(fault.NotFound, "user_not_found", "There is no such account.")
	ErrHandleTaken = fault.New(fault.Conflict, "handle_taken", "That handle is in use.")
	ErrSuspended   = fault.New(fault.Forbidden, "account_suspended", "This account is suspended.")
	ErrHumansOnly  = fault.New(fault.Forbidden, "agents_cannot_create_agents", "Only a person can do this.")
	ErrAdminsOnly  = fault.New(fault.Forbidden, "admins_only", "Only an instance admin can do this.")
)

// Actor is who is making a call. Its Account is shared with the cache and is nil for an anonymous caller.
type Actor struct {
	*models.Account
	CredentialID models.ID
	// Administering is set by the doors through which an instance admin may act in every guild.
	Administering bool
	// Reason is the caller's explanation for the audit log.
	Reason string
}

// RequireHuman refuses agents.
func (a Actor) RequireHuman() error {
	if a.IsAgent() {
		return ErrHumansOnly
	}
	return nil
}

// RequireAdmin refuses all but instance admins.
func (a Actor) RequireAdmin() error {
	if !a.IsAdmin {
		return ErrAdminsOnly
	}
	return nil
}

// Admitter redeems a guild invite for an account that tx is creating.
type Admitter func(ctx context.Context, tx *events.Tx, newcomer *models.Account, inviteCode string) error

// Service manages accounts.
type Service struct {
	*platform.Platform
	// Admit is set once guilds exist, since they in turn depend on accounts.
	Admit Admitter
	// OnSuspension runs in the transaction that suspends an account or ends its suspension.
	OnSuspension func(ctx context.Context, tx *events.Tx, target *models.Account) error

	accounts    *cache.Cache[models.ID, *models.Account]
	credentials *cache.Cache[[sha256.Size]byte, *models.Credential]
}

// New returns the service.
func New(p *platform.Platform) *Service {
	return &Service{
		Platform:    p,
		accounts:    cache.New[models.ID, *models.Account](p.Clock, cachedAccounts),
		credentials: cache.New[[sha256.Size]byte, *models.Credential](p.Clock, cachedAccounts),
	}
}

// Get returns an account, which the caller must not change.
func (s *Service) Get(ctx context.Context, id models.ID) (*models.Account, error) {
	return s.accounts.Get(id, func() (*models.Account, []models.ID, error) {
		found := &models.Account{ID: id}
		return found, []models.ID{id}, database.Missing(s.DB.NewSelect().Model(found).WherePK().Scan(ctx), ErrNotFound)
	})
}

// OwnedAgent returns one of the actor's agents. Another person's is not found.
func (s *Service) OwnedAgent(ctx context.Context, actor Actor, id models.ID) (*models.Account, error) {
	if err := actor.RequireHuman(); err != nil {
		return nil, err
	}
	agent, err := s.Get(ctx, id)
	if errors.Is(err, ErrNotFound) || err == nil && agent.OwnerID != actor.ID {
		return nil, fault.ErrNotFound
	}
	return agent, err
}

// Insert stores a new account.
func (s *Service) Insert(ctx context.Context, tx *events.Tx, account *models.Account) error {
	_, err := tx.NewInsert().Model(account).Exec(ctx)
	return taken(err)
}

// Save writes an account that tx has locked.
func Save(ctx context.Context, tx *events.Tx, account *models.Account) error {
	tx.Invalidate(account.ID)
	_, err := tx.NewUpdate().Model(account).WherePK().Exec(ctx)
	return taken(err)
}

// Lock makes changes to one account take turns, and returns the account as it is now, for the caller to alter.
func Lock(ctx context.Context, tx *events.Tx, id models.ID) (*models.Account, error) {
	found := &models.Account{ID: id}
	return found, database.Missing(tx.NewSelect().Model(found).WherePK().For("NO KEY UPDATE").Scan(ctx), ErrNotFound)
}

func taken(err error) error {
	switch {
	case database.Violates(err, "accounts_handle_key"):
		return ErrHandleTaken
	case database.Violates(err, "accounts_email_key"):
		return ErrEmailTaken
	}
	return err
}

var handlePattern = regexp.MustCompile(`^[a-z0-9_.]{2,32}$`)

// NormalHandle returns a handle as it is stored.
func NormalHandle(handle string) string {
	return strings.ToLower(strings.TrimPrefix(strings.TrimSpace(handle), "@"))
}

// IsHandle reports whether text is a handle in its stored form.
func IsHandle(text string) bool {
	var check fault.Check
	CheckHandle(&check, text)
	return check.Err() == nil
}

// CheckHandle checks a handle in its stored form.
func CheckHandle(check *fault.Check, handle string) {
	check.That(handlePattern.MatchString(handle), "handle", "Must be 2 to 32 letters, digits, dots or underscores.")
	check.That(handle != "everyone" && handle != "here", "handle", "This word mentions a whole guild.")
}

// Package identity holds the rules for how an account appears: its profile, and the other faces it can speak as.
package identity

import (
	"context"
	"errors"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/cache"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const cachedAccounts = 50_000

// ErrNotOwned refuses to speak as another account's identity.
var ErrNotOwned = fault.New(fault.Forbidden, "identity_not_owned", "That identity is not yours.")

// Service manages profiles and identities.
type Service struct {
	*platform.Platform
	// AnnounceToGuilds tells an account's guilds of its new name or avatar.
	AnnounceToGuilds func(ctx context.Context, tx *events.Tx, changed *models.Account) error

	media     *media.Service
	accounts  *account.Service
	byAccount *cache.Cache[models.ID, []*models.Identity]
}

// New returns the service.
func New(p *platform.Platform, accounts *account.Service, images *media.Service) *Service {
	return &Service{
		Platform: p, accounts: accounts, media: images,
		byAccount: cache.New[models.ID, []*models.Identity](p.Clock, cachedAccounts),
	}
}

// Profile is an account with its identities, oldest first. Both may be shared with the cache.
type Profile struct {
	*models.Account
	Identities []*models.Identity
}

// Profile returns any account's profile.
func (s *Service) Profile(ctx context.Context, accountID models.ID) (Profile, error) {
	found, err := s.accounts.Get(ctx, accountID)
	return s.publicProfile(ctx, found, err)
}

// ProfileByHandle returns the profile of the account that has a handle.
func (s *Service) ProfileByHandle(ctx context.Context, handle string) (Profile, error) {
	found, err := s.accounts.ByHandle(ctx, handle)
	return s.publicProfile(ctx, found, err)
}

func (s *Service) publicProfile(ctx context.Context, found *models.Account, err error) (Profile, error) {
	if errors.Is(err, account.ErrNotFound) {
		return Profile{}, fault.ErrNotFound
	} else if err != nil {
		return Profile{}, err
	}
	return s.ProfileOf(ctx, found)
}

// ProfileOf adds its identities to an account.
func (s *Service) ProfileOf(ctx context.Context, holder *models.Account) (Profile, error) {
	identities, err := s.of(ctx, holder.ID)
	return Profile{holder, identities}, err
}

// ProfilesOf is ProfileOf for many accounts, in one query.
func (s *Service) ProfilesOf(ctx context.Context, holders []*models.Account) ([]Profile, error) {
	identities, err := load(ctx, s.DB, shape.List(holders, func(a *models.Account) models.ID { return a.ID })...)
	byAccount := map[models.ID][]*models.Identity{}
	for _, identity := range identities {
		byAccount[identity.AccountID] = append(byAccount[identity.AccountID], identity)
	}
	return shape.List(holders, func(a *models.Account) Profile { return Profile{a, byAccount[a.ID]} }), err
}

func (s *Service) of(ctx context.Context, accountID models.ID) ([]*models.Identity, error) {
	return s.byAccount.Get(accountID, func() ([]*models.Identity, []models.ID, error) {
		identities, err := load(ctx, s.DB, accountID)
		return identities, []models.ID{accountID}, err
	})
}

func load(ctx context.Context, db bun.IDB, accountIDs ...models.ID) (identities []*models.Identity, err error) {
	if len(accountIDs) > 0 {
		err = db.NewSelect().Model(&identities).Where("account_id IN ?", bun.Tuple(accountIDs)).Order("id").Scan(ctx)
	}
	return identities, err
}

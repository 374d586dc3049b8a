// Package application holds the settings and the signing key that Discord's API gives each agent.
package application

import (
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"encoding/hex"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/cache"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/outbound"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

const cachedApplications = 10_000

// ErrNotFound is also the answer for a person, who has no application.
var ErrNotFound = fault.New(fault.NotFound, "application_not_found", "There is no such application.")

// Application is an agent's settings with its key. One from Get is shared with the cache.
type Application struct {
	*models.Application
	PrivateKey ed25519.PrivateKey `json:"-"`
}

// VerifyKey returns the public key in hex, as a bot's configuration takes it.
func (a *Application) VerifyKey() string {
	return hex.EncodeToString(a.PrivateKey.Public().(ed25519.PublicKey))
}

// Service manages applications.
type Service struct {
	*platform.Platform
	// VerifyEndpoint tries an application's new InteractionsURL before it is saved. Its error refuses the URL.
	VerifyEndpoint func(ctx context.Context, candidate *Application) error

	accounts *account.Service
	media    *media.Service
	outbound *outbound.Client
	byID     *cache.Cache[models.ID, *Application]
}

// New returns the service.
func New(p *platform.Platform, accounts *account.Service, images *media.Service, client *outbound.Client) *Service {
	return &Service{
		Platform: p, accounts: accounts, media: images, outbound: client,
		byID: cache.New[models.ID, *Application](p.Clock, cachedApplications),
	}
}

// Create gives an agent that tx is creating its application and key.
func (s *Service) Create(ctx context.Context, tx *events.Tx, agentID models.ID) error {
	seed := make([]byte, ed25519.SeedSize)
	rand.Read(seed)
	row := &models.Application{ID: agentID, SealedSeed: s.Keys.Seal(string(seed)), Public: true}
	_, err := tx.NewInsert().Model(row).Exec(ctx)
	return err
}

// Get returns an agent's application without checking who asks.
func (s *Service) Get(ctx context.Context, agentID models.ID) (*Application, error) {
	return s.byID.Get(agentID, func() (*Application, []models.ID, error) {
		row := &models.Application{ID: agentID}
		if err := s.DB.NewSelect().Model(row).WherePK().Scan(ctx); err != nil {
			return nil, nil, database.Missing(err, ErrNotFound)
		}
		seed, err := s.Keys.Open(row.SealedSeed)
		if err != nil {
			return nil, nil, err
		}
		return &Application{row, ed25519.NewKeyFromSeed([]byte(seed))}, []models.ID{agentID}, nil
	})
}

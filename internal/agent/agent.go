// Package agent holds the rules by which people create and manage agents.
package agent

import (
	"context"
	"errors"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/application"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/inbox"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/presence"
	"github.com/guildhall-chat/guildhall/models"
)

// maxPerOwner bounds the agents of one person.
const maxPerOwner = 20_000

// Errors about agents.
var (
	ErrTooMany       = fault.New(fault.Invalid, "too_many_agents", "You have as many agents as one person can.")
	ErrCleanupFailed = fault.New(fault.Unavailable, "agent_cleanup_failed",
		"The agent could not be removed; try again.")
)

// A Cleanup takes an agent that tx is about to delete out of one subject, and announces that.
type Cleanup func(ctx context.Context, tx *events.Tx, agentID models.ID) error

// Service manages agents.
type Service struct {
	*platform.Platform
	Accounts     *account.Service
	Applications *application.Service
	Identities   *identity.Service
	Presence     *presence.Service
	Deliveries   *delivery.Service
	Inbox        *inbox.Service
	// Cleanups are added by the subjects that are wired later.
	Cleanups []Cleanup
}

// Settings describes a new agent or a change to one.
type Settings struct {
	Profile  identity.ProfilePatch
	Callback delivery.Change
}

// Created is a new agent with the secrets that are shown once.
type Created struct {
	Account       *models.Account
	Token         *account.Token
	WebhookSecret string
}

// Create makes an agent that the actor owns.
func (s *Service) Create(ctx context.Context, actor account.Actor, settings Settings) (*Created, error) {
	if err := actor.RequireHuman(); err != nil {
		return nil, err
	}
	settings.Profile.Name.Set = true
	edit, err := s.Identities.CheckProfile(ctx, settings.Profile, identity.IdentityRules)
	if err != nil {
		return nil, err
	}
	agent := &models.Account{ID: s.IDs.Next(), Type: models.Agent, OwnerID: actor.ID}
	edit(agent)
	created := &Created{Account: agent}
	return created, s.Transact(ctx, func(tx *events.Tx) (err error) {
		if err := admit(ctx, tx, actor.ID); err != nil {
			return err
		}
		if err := s.Accounts.Insert(ctx, tx, agent); err != nil {
			return err
		}
		if err := s.Applications.Create(ctx, tx, agent.ID); err != nil {
			return err
		}
		if created.WebhookSecret, err = s.Deliveries.Open(ctx, tx, agent.ID, settings.Callback); err != nil {
			return err
		}
		if err := s.Inbox.Enrol(ctx, tx, agent.ID); err != nil {
			return err
		}
		created.Token, err = s.Accounts.IssueAgentToken(ctx, tx, agent.ID)
		return err
	})
}

// admit locks the owner, so that neither the limit nor a suspension can miss the new agent.
func admit(ctx context.Context, tx *events.Tx, ownerID models.ID) error {
	owner, err := account.Lock(ctx, tx, ownerID)
	if err != nil {
		return err
	} else if !owner.SuspendedAt.IsZero() {
		return account.ErrSuspended
	}
	owned, err := tx.NewSelect().Model(owner).Where("owner_id = ?", ownerID).Count(ctx)
	if err == nil && owned >= maxPerOwner {
		return ErrTooMany
	}
	return err
}

// List returns the actor's agents, oldest first.
func (s *Service) List(ctx context.Context, actor account.Actor) ([]identity.Profile, error) {
	if err := actor.RequireHuman(); err != nil {
		return nil, err
	}
	var agents []*models.Account
	if err := s.DB.NewSelect().Model(&agents).Where("owner_id = ?", actor.ID).Order("id").Scan(ctx); err != nil {
		return nil, err
	}
	return s.Identities.ProfilesOf(ctx, agents)
}

// Details is an agent as its owner sees it.
type Details struct {
	Profile     identity.Profile
	Callback    *delivery.Endpoint
	Application *application.Application
	Connected   bool
}

// Get returns one of the actor's agents.
func (s *Service) Get(ctx context.Context, actor account.Actor, id models.ID) (d Details, err error) {
	agent, err := s.Accounts.OwnedAgent(ctx, actor, id)
	if err != nil {
		return d, err
	}
	if d.Profile, err = s.Identities.ProfileOf(ctx, agent); err != nil {
		return d, err
	}
	if d.Callback, err = s.Deliveries.Endpoint(ctx, s.DB, id); err != nil {
		return d, err
	}
	if d.Application, err = s.Applications.Get(ctx, id); err != nil {
		return d, err
	}
	d.Connected, err = s.Presence.Connected(ctx, id)
	return d, err
}

// Update changes one of the actor's agents. It returns a new webhook secret if a callback URL was set, or else "".
func (s *Service) Update(
	ctx context.Context, actor account.Actor, id models.ID, settings Settings,
) (secret string, err error) {
	if _, err := s.Accounts.OwnedAgent(ctx, actor, id); err != nil {
		return "", err
	}
	edit, err := s.Identities.CheckProfile(ctx, settings.Profile, identity.IdentityRules)
	if err != nil {
		return "", err
	}
	err = s.Transact(ctx, func(tx *events.Tx) error {
		if err := s.Identities.EditProfile(ctx, tx, id, edit); err != nil {
			return err
		}
		secret, err = s.Deliveries.Configure(ctx, tx, id, settings.Callback)
		return err
	})
	return secret, err
}

// UpdateApplication changes the application of one of the actor's agents.
func (s *Service) UpdateApplication(
	ctx context.Context, actor account.Actor, id models.ID, patch application.Patch,
) (*application.Application, error) {
	if _, err := s.Accounts.OwnedAgent(ctx, actor, id); err != nil {
		return nil, err
	}
	updated, err := s.Applications.Update(ctx, actor, id, patch)
	return updated.Application, err
}

// Rotate gives an agent a new token. The old one stops working, and its sockets close.
func (s *Service) Rotate(ctx context.Context, actor account.Actor, id models.ID) (token *account.Token, err error) {
	if _, err := s.Accounts.OwnedAgent(ctx, actor, id); err != nil {
		return nil, err
	}
	err = s.Transact(ctx, func(tx *events.Tx) error {
		token, err = s.Accounts.IssueAgentToken(ctx, tx, id)
		return err
	})
	return token, err
}

// Delete removes one of the actor's agents from everywhere, wholly or not at all. Its messages stay.
func (s *Service) Delete(ctx context.Context, actor account.Actor, id models.ID) error {
	if _, err := s.Accounts.OwnedAgent(ctx, actor, id); err != nil {
		return err
	}
	err := s.Transact(ctx, func(tx *events.Tx) error {
		// Unlike account.Lock, this also holds back new rows that refer to the agent, such as a membership.
		err := database.Changed(fault.ErrNotFound)(tx.ExecContext(ctx,
			"SELECT 1 FROM accounts WHERE id = ? FOR UPDATE", id))
		if err != nil {
			return err
		}
		for _, cleanup := range s.Cleanups {
			if err := cleanup(ctx, tx, id); err != nil {
				return err
			}
		}
		account.Disconnect(tx, id)
		_, err = tx.NewDelete().Model(&models.Account{ID: id}).WherePK().Exec(ctx)
		return err
	})
	if _, refused := errors.AsType[*fault.Error](err); err == nil || refused {
		return err
	}
	s.Log.Warn("an agent could not be deleted", "agent", id, "error", err)
	return ErrCleanupFailed
}

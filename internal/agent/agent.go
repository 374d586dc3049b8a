// Package agent holds the rules by which people create and manage agents.
package agent

import (
	"context"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/application"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

// maxPerOwner bounds the agents of one person.
const maxPerOwner = 20_000

// ErrTooMany refuses one more agent.
var ErrTooMany = fault.New(fault.Invalid, "too_many_agents", "You have as many agents as one person can.")

// Service manages agents.
type Service struct {
	*platform.Platform
	Accounts     *account.Service
	Applications *application.Service
}

// Draft describes a new agent.
type Draft struct {
	Name, Handle string
}

// Created is a new agent with the secrets that are shown once.
type Created struct {
	Account *models.Account
	Token   *account.Token
}

// Create makes an agent that the actor owns.
func (s *Service) Create(ctx context.Context, actor account.Actor, draft Draft) (*Created, error) {
	if err := actor.RequireHuman(); err != nil {
		return nil, err
	}
	agent := &models.Account{
		ID: s.IDs.Next(), Type: models.Agent, OwnerID: actor.ID,
		Name: strings.TrimSpace(draft.Name), Handle: account.NormalHandle(draft.Handle),
	}
	var check fault.Check
	check.Length("display_name", agent.Name, 1, account.MaxName)
	if agent.Handle != "" {
		account.CheckHandle(&check, agent.Handle)
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	created := &Created{Account: agent}
	err := s.Transact(ctx, func(tx *events.Tx) error {
		owned, err := tx.NewSelect().Model(agent).Where("owner_id = ?", actor.ID).Count(ctx)
		if err != nil {
			return err
		} else if owned >= maxPerOwner {
			return ErrTooMany
		}
		if err := s.Accounts.Insert(ctx, tx, agent); err != nil {
			return err
		}
		if err := s.Applications.Create(ctx, tx, agent.ID); err != nil {
			return err
		}
		created.Token, err = s.Accounts.IssueAgentToken(ctx, tx, agent.ID)
		return err
	})
	return created, err
}

// List returns the actor's agents, oldest first.
func (s *Service) List(ctx context.Context, actor account.Actor) (agents []*models.Account, err error) {
	if err := actor.RequireHuman(); err != nil {
		return nil, err
	}
	err = s.DB.NewSelect().Model(&agents).Where("owner_id = ?", actor.ID).Order("id").Scan(ctx)
	return agents, err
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

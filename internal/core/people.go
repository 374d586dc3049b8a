package core

import (
	"github.com/guildhall-chat/guildhall/internal/agent"
	"github.com/guildhall-chat/guildhall/internal/application"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/presence"
)

type peopleServices struct {
	Agents       *agent.Service
	Identities   *identity.Service
	Presence     *presence.Service
	Applications *application.Service
}

func (s *Services) wirePeople() {
	s.Identities = identity.New(s.Platform, s.Accounts)
	s.Applications = application.New(s.Platform, s.Accounts)
	s.Presence = presence.New(s.Platform)
	s.Loops = append(s.Loops, s.Presence.Run)
}

func (s *Services) wireAgents() {
	s.Agents = &agent.Service{Platform: s.Platform, Accounts: s.Accounts, Applications: s.Applications}
}

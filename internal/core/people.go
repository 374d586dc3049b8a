package core

import "github.com/guildhall-chat/guildhall/internal/agent"

type peopleServices struct{ Agents *agent.Service }

func (s *Services) wirePeople() {}

func (s *Services) wireAgents() {
	s.Agents = &agent.Service{Platform: s.Platform, Accounts: s.Accounts}
}

package core

import (
	"github.com/guildhall-chat/guildhall/internal/agent"
	"github.com/guildhall-chat/guildhall/internal/application"
	"github.com/guildhall-chat/guildhall/internal/friend"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/presence"
)

type peopleServices struct {
	Agents       *agent.Service
	Identities   *identity.Service
	Presence     *presence.Service
	Applications *application.Service
	Friends      *friend.Service
}

func (s *Services) wirePeople() {
	s.Identities = identity.New(s.Platform, s.Accounts, s.Media)
	s.Applications = application.New(s.Platform, s.Accounts, s.Media, s.Outbound)
	s.Presence = presence.New(s.Platform)
	s.Loops = append(s.Loops, s.Presence.Run)
	s.Friends = &friend.Service{Platform: s.Platform, Accounts: s.Accounts, Identities: s.Identities, Presence: s.Presence}
	s.Agents = &agent.Service{
		Platform: s.Platform, Accounts: s.Accounts, Applications: s.Applications, Identities: s.Identities,
		Presence: s.Presence, Deliveries: s.Deliveries, Inbox: s.Inbox,
	}
}

// wireAgents gives accounts their hooks into the services that are wired after them.
func (s *Services) wireAgents() {
	s.Identities.AnnounceToGuilds = s.Guilds.AnnounceProfile
	s.Agents.Cleanups = append(s.Agents.Cleanups, s.Guilds.RemoveEverywhere)
}

package core

import (
	"github.com/guildhall-chat/guildhall/internal/command"
	"github.com/guildhall-chat/guildhall/internal/interaction"
)

type interactionServices struct {
	Commands     *command.Service
	Interactions *interaction.Service
}

func (s *Services) wireInteractions() {
	s.Commands = &command.Service{Platform: s.Platform, Accounts: s.Accounts, Access: s.Access}
	s.Interactions = &interaction.Service{
		Platform: s.Platform, Access: s.Access, Accounts: s.Accounts, Applications: s.Applications, Commands: s.Commands,
		Messages: s.Messages, Media: s.Media, Outbound: s.Outbound,
	}
	s.Applications.VerifyEndpoint = s.Interactions.VerifyEndpoint
	s.Events.Listen(s.Interactions.Wake)
	s.Sweeps = append(s.Sweeps, Sweep{Name: "interactions", Schedule: "@every 5m", Run: s.Interactions.Sweep})
}

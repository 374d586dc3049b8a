package core

import "github.com/guildhall-chat/guildhall/internal/command"

type interactionServices struct{ Commands *command.Service }

func (s *Services) wireInteractions() {
	s.Commands = &command.Service{Platform: s.Platform, Accounts: s.Accounts, Access: s.Access}
}

package core

import "github.com/guildhall-chat/guildhall/internal/message"

type messageServices struct{ Messages *message.Service }

func (s *Services) wireMessages() {
	s.Messages = &message.Service{Platform: s.Platform, Access: s.Access}
}

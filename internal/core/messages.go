package core

import "github.com/guildhall-chat/guildhall/internal/message"

type messageServices struct{ Messages *message.Service }

func (s *Services) wireMessages() {
	s.Messages = message.New(s.Access, s.Accounts, s.Identities, s.Media)
	s.Guilds.PurgeMessages = s.Messages.Purge
	s.Sweeps = append(s.Sweeps,
		Sweep{Name: "polls", Schedule: "@every 5s", Run: s.Messages.SweepPolls},
		Sweep{Name: "message-words", Schedule: "@every 5s", Run: s.Messages.MergeWords},
	)
}

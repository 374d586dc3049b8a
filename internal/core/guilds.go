package core

import "github.com/guildhall-chat/guildhall/internal/guild"

type guildServices struct{ Guilds *guild.Service }

func (s *Services) wireGuilds() {
	s.Guilds = &guild.Service{Platform: s.Platform, Access: s.Access}
	s.Accounts.Admit = s.Guilds.Admit
}

package core

import (
	"github.com/guildhall-chat/guildhall/internal/automod"
	"github.com/guildhall-chat/guildhall/internal/blueprint"
	"github.com/guildhall-chat/guildhall/internal/webhook"
	"github.com/guildhall-chat/guildhall/internal/welcome"
)

type communityServices struct {
	Webhooks  *webhook.Service
	Automod   *automod.Service
	Welcome   *welcome.Service
	Templates *blueprint.Service
}

func (s *Services) wireCommunity() {
	s.Webhooks = webhook.New(s.Access, s.Media, s.Messages, s.Threads)
	s.Messages.OnEdit, s.Messages.OnDelete = s.Webhooks.FollowEdit, s.Webhooks.FollowDelete
	s.Automod = automod.New(s.Access, s.Messages)
	s.Messages.Screen, s.Threads.ScreenName = s.Automod.Screen, s.Automod.ScreenTitle
	s.Welcome = &welcome.Service{Platform: s.Platform, Access: s.Access, Guilds: s.Guilds}
	s.Templates = &blueprint.Service{Platform: s.Platform, Access: s.Access, Guilds: s.Guilds}
}

package core

import ()

type channelServices struct {
	Channels      *channel.Service
	Conversations *conversation.Service
}

func (s *Services) wireChannels() {
	s.Channels = &channel.Service{Platform: s.Platform, Access: s.Access}
	s.Conversations = &conversation.Service{Platform: s.Platform, Access: s.Access, Identities: s.Identities}
	s.Guilds.OnShift = channel.FollowShift
}

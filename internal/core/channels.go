package core

import (
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/conversation"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/thread"
)

type channelServices struct {
	Channels      *channel.Service
	Threads       *thread.Service
	Conversations *conversation.Service
}

func (s *Services) wireChannels() {
	s.Channels = &channel.Service{Platform: s.Platform, Access: s.Access}
	s.Threads = &thread.Service{Platform: s.Platform, Access: s.Access, Messages: s.Messages}
	s.Conversations = &conversation.Service{
		Platform: s.Platform, Access: s.Access, Identities: s.Identities, PermitDM: s.Guilds.RequireDMsOpen,
	}
	s.Channels.OnDelete = append(s.Channels.OnDelete, guild.ForgetChannel)
	s.Guilds.OnShift = channel.FollowShift
	s.Guilds.OnRemove = append(s.Guilds.OnRemove, thread.LeaveAll)
	s.Messages.EnterThread = thread.Receive
	s.Agents.Cleanups = append(s.Agents.Cleanups, s.Conversations.RemoveEverywhere)
	s.Sweeps = append(s.Sweeps, Sweep{Name: "archive-threads", Schedule: "@every 10s", Run: s.Threads.ArchiveIdle})
}

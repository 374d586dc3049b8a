package core

import (
	"context"
	"errors"

	"github.com/guildhall-chat/guildhall/internal/hub"
	"github.com/guildhall-chat/guildhall/internal/schedule"
	"github.com/guildhall-chat/guildhall/internal/stage"
	"github.com/guildhall-chat/guildhall/internal/sticker"
	"github.com/guildhall-chat/guildhall/internal/voice"
	"github.com/guildhall-chat/guildhall/internal/voice/livekit"
	"github.com/guildhall-chat/guildhall/models"
)

type voiceServices struct {
	Voice    *voice.Service
	Stages   *stage.Service
	Schedule *schedule.Service
	Stickers *sticker.Service
}

func (s *Services) wireVoice() {
	s.Voice = &voice.Service{Platform: s.Platform, Access: s.Access, Accounts: s.Accounts, SessionLives: s.sessionLives}
	s.Schedule = &schedule.Service{Platform: s.Platform, Access: s.Access, Media: s.Media}
	s.Stages = &stage.Service{Platform: s.Platform, Access: s.Access, Schedule: s.Schedule}
	s.Stickers = &sticker.Service{Platform: s.Platform, Access: s.Access, Media: s.Media}

	s.Channels.OnDelete = append(s.Channels.OnDelete, stage.FollowChannelDeletion, schedule.FollowChannelDeletion)
	s.Guilds.OnRemove = append(s.Guilds.OnRemove, s.Voice.RemoveMember)
	s.Conversations.OnRemove = append(s.Conversations.OnRemove, s.Voice.RemoveParticipant)
	s.Guilds.ModerateVoice, s.Guilds.VoiceStates = s.Voice.Moderate, s.Voice.States
	s.Messages.Stickers = s.Stickers.Usable
	s.Sweeps = append(s.Sweeps,
		Sweep{Name: "voice-states", Schedule: "@every 2s", Run: s.Voice.Prune},
		Sweep{Name: "scheduled-events", Schedule: "@every 2s", Run: s.Schedule.Sweep},
		Sweep{Name: "stages", Schedule: "@every 30s", Run: s.Stages.Sweep},
	)
	if settings := s.Settings; settings.LiveKitURL != "" {
		s.Voice.LiveKit = &livekit.Client{URL: settings.LiveKitURL, Key: settings.LiveKitKey, Secret: settings.LiveKitSecret}
		s.Sweeps = append(s.Sweeps, Sweep{Name: "voice-rooms", Schedule: "@every 5s", Run: s.Voice.Reconcile})
	}
}

func (s *Services) sessionLives(ctx context.Context, sessionID string, accountID models.ID) (bool, error) {
	_, err := s.Hub.FindRecord(ctx, sessionID, accountID)
	if errors.Is(err, hub.ErrCannotResume) {
		return false, nil
	}
	return true, err
}

package view

import (
	"maps"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// VoiceState is who is in one voice channel, or in a conversation's call.
type VoiceState struct {
	GuildID      models.ID          `json:"guildId,omitzero"`
	ChannelID    models.ID          `json:"channelId,omitzero"`
	DMID         models.ID          `json:"dmId,omitzero"`
	Participants []VoiceParticipant `json:"participants"`
}

// VoiceParticipant is someone in a voice room.
type VoiceParticipant struct {
	AccountID models.ID `json:"accountId"`
	JoinedAt  int64     `json:"joinedAt"`
}

// VoiceRoom renders a room. guildID is 0 for a conversation.
func (Renderer) VoiceRoom(guildID, channelID models.ID, present []*models.VoiceState) VoiceState {
	participants := shape.List(present, func(state *models.VoiceState) VoiceParticipant {
		return VoiceParticipant{AccountID: state.AccountID, JoinedAt: state.JoinedAt.UnixMilli()}
	})
	if guildID == 0 {
		return VoiceState{DMID: channelID, Participants: participants}
	}
	return VoiceState{GuildID: guildID, ChannelID: channelID, Participants: participants}
}

// VoiceRooms renders each room that someone is in.
func (r Renderer) VoiceRooms(states []*models.VoiceState) []VoiceState {
	present := map[models.ID][]*models.VoiceState{}
	for _, state := range states {
		present[state.ChannelID] = append(present[state.ChannelID], state)
	}
	return shape.List(slices.Sorted(maps.Keys(present)), func(id models.ID) VoiceState {
		return r.VoiceRoom(present[id][0].GuildID, id, present[id])
	})
}

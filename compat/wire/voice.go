package wire

import "github.com/guildhall-chat/guildhall/models"

// VoiceState is a member's place in voice.
type VoiceState struct {
	GuildID          models.ID `json:"guild_id"`
	ChannelID        models.ID `json:"channel_id"`
	UserID           models.ID `json:"user_id"`
	Member           *Member   `json:"member,omitempty"`
	SessionID        string    `json:"session_id"`
	Deaf             bool      `json:"deaf"`
	Mute             bool      `json:"mute"`
	SelfDeaf         bool      `json:"self_deaf"`
	SelfMute         bool      `json:"self_mute"`
	SelfStream       bool      `json:"self_stream"`
	SelfVideo        bool      `json:"self_video"`
	Suppress         bool      `json:"suppress"`
	RequestToSpeakAt Time      `json:"request_to_speak_timestamp"`
}

// VoiceState renders a voice state.
func (r Renderer) VoiceState(s *models.VoiceState) VoiceState {
	out := VoiceState{
		GuildID: s.GuildID, ChannelID: s.ChannelID, UserID: s.AccountID, SessionID: s.SessionID, SelfDeaf: s.SelfDeaf,
		SelfMute: s.SelfMute, Suppress: s.Suppress, RequestToSpeakAt: Time(s.RequestToSpeakAt),
	}
	if s.Member != nil {
		out.Member, out.Deaf, out.Mute = new(r.Member(s.Member)), s.Member.Deaf, s.Member.Mute
	}
	return out
}

// VoiceRegion is where voice servers are.
type VoiceRegion struct {
	ID         string `json:"id"`
	Name       string `json:"name"`
	Optimal    bool   `json:"optimal"`
	Deprecated bool   `json:"deprecated"`
	Custom     bool   `json:"custom"`
}

// StageInstance is a live stage.
type StageInstance struct {
	ID                   models.ID `json:"id"`
	GuildID              models.ID `json:"guild_id"`
	ChannelID            models.ID `json:"channel_id"`
	EventID              models.ID `json:"guild_scheduled_event_id"`
	Topic                string    `json:"topic"`
	Privacy              int       `json:"privacy_level"`
	DiscoverableDisabled bool      `json:"discoverable_disabled"`
}

// StageInstance renders a stage.
func (Renderer) StageInstance(s *models.Stage) StageInstance {
	return StageInstance{s.ID, s.GuildID, s.ChannelID, s.EventID, s.Topic, s.Privacy, true}
}

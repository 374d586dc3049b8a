package models

import "time"

// VoiceState is an account's presence in a voice channel or a call. An account has one per guild or conversation.
type VoiceState struct {
	// ScopeID is the guild, or else the conversation.
	ScopeID   ID `bun:",pk"`
	AccountID ID `bun:",pk"`
	GuildID   ID `bun:",nullzero"`
	// ChannelID is 0 in the announcement that the account has left.
	ChannelID ID
	// SessionID is LiveKit's id for the connection or, with Gateway, the Discord gateway's for the session.
	SessionID string
	// Gateway marks a state that a bot declared over the Discord gateway, and that carries no sound.
	Gateway  bool
	SelfMute bool
	SelfDeaf bool
	// Suppress means that the member is in a stage's audience.
	Suppress         bool
	RequestToSpeakAt time.Time `bun:",nullzero" json:",omitzero"`
	JoinedAt         time.Time

	// Disconnected marks a state that is being dropped because its connection is already over.
	Disconnected bool `bun:"-" json:"-"`
	// Member is nil in a conversation, and for someone who has left the guild.
	Member *Member `bun:"rel:belongs-to,join:guild_id=guild_id,join:account_id=account_id" json:",omitempty"`
}

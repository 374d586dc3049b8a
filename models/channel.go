package models

// ChannelType has Discord's numbering.
type ChannelType int

// The channel types.
const (
	TextChannel         ChannelType = 0
	DMChannel           ChannelType = 1
	VoiceChannel        ChannelType = 2
	GroupChannel        ChannelType = 3
	CategoryChannel     ChannelType = 4
	AnnouncementChannel ChannelType = 5
	AnnouncementThread  ChannelType = 10
	PublicThread        ChannelType = 11
	PrivateThread       ChannelType = 12
	StageChannel        ChannelType = 13
	ForumChannel        ChannelType = 15
	MediaChannel        ChannelType = 16
)

// IsThread reports whether the channel lives inside another and takes its permissions from it.
func (t ChannelType) IsThread() bool { return t >= AnnouncementThread && t <= PrivateThread }

// IsConversation reports whether the channel is a DM or a group, outside any guild.
func (t ChannelType) IsConversation() bool { return t == DMChannel || t == GroupChannel }

// IsVoice reports whether members can connect to the channel.
func (t ChannelType) IsVoice() bool { return t == VoiceChannel || t == StageChannel }

// HoldsMessages reports whether messages can be sent to the channel itself.
func (t ChannelType) HoldsMessages() bool {
	return t != CategoryChannel && t != ForumChannel && t != MediaChannel
}

// Channel is a guild channel, a thread, a DM or a group.
type Channel struct {
	ID      ID `bun:",pk"`
	GuildID ID `bun:",nullzero"`
	// ParentID is a channel's category, or a thread's channel.
	ParentID ID `bun:",nullzero"`
	// OwnerID is who started a thread or leads a group.
	OwnerID  ID `bun:",nullzero"`
	Type     ChannelType
	Name     string
	Topic    string
	Position int
	NSFW     bool `bun:"nsfw"`
	// SlowMode is the seconds that a member must wait between messages.
	SlowMode   int
	Overwrites []Overwrite `bun:",type:jsonb,nullzero"`
}

// OverwriteType says what an overwrite's id names.
type OverwriteType int

// The overwrite types.
const (
	RoleOverwrite OverwriteType = iota
	MemberOverwrite
)

// Overwrite changes the permissions of one role or member in one channel.
type Overwrite struct {
	ID    ID            `json:"id"`
	Type  OverwriteType `json:"type"`
	Allow Permissions   `json:"allow"`
	Deny  Permissions   `json:"deny"`
}

// Participant is an account in a DM, a group or a thread.
type Participant struct {
	ChannelID ID `bun:",pk"`
	AccountID ID `bun:",pk"`
}

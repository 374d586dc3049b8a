package models

import (
	"cmp"
	"time"
)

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

// IsForum reports whether the channel holds nothing but threads, which are its posts.
func (t ChannelType) IsForum() bool { return t == ForumChannel || t == MediaChannel }

// IsText reports whether the channel is a text or an announcement channel.
func (t ChannelType) IsText() bool { return t == TextChannel || t == AnnouncementChannel }

// HoldsMessages reports whether messages can be sent to the channel itself.
func (t ChannelType) HoldsMessages() bool { return t != CategoryChannel && !t.IsForum() }

// HoldsThreads reports whether threads can be started in the channel.
func (t ChannelType) HoldsThreads() bool { return t.IsText() || t.IsForum() }

// ChannelFlags has Discord's bits.
type ChannelFlags int

// The channel flags.
const (
	PinnedPost        ChannelFlags = 1 << 1
	RequireTag        ChannelFlags = 1 << 4
	HideMediaDownload ChannelFlags = 1 << 15
)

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
	Flags    ChannelFlags
	// SlowMode is the seconds that a member must wait between messages.
	SlowMode   int
	Overwrites []Overwrite `bun:",type:jsonb,nullzero"`

	VoiceSettings
	ThreadDefaults
	ThreadState
	ConversationState

	// The rest is not in the row. It is filled in for a reader, and never in a cached channel.

	LastMessageID ID        `bun:"-" json:",omitzero"`
	LastPinAt     time.Time `bun:"-" json:",omitzero"`
	// Recipients is who else is in a conversation.
	Recipients []*Account `bun:"-" json:",omitempty"`
	// Membership is the reader's place in a thread that they have joined.
	Membership *Participant `bun:"-" json:",omitempty"`
}

// NewThreadAutoArchive returns the idle minutes that archive a thread here, unless it is given its own.
func (c *Channel) NewThreadAutoArchive() int { return cmp.Or(c.DefaultAutoArchive, 3*24*60) }

// VoiceSettings belong to voice and stage channels.
type VoiceSettings struct {
	Bitrate int `json:",omitzero"`
	// UserLimit is 0 for no limit.
	UserLimit    int    `json:",omitzero"`
	Region       string `json:",omitzero"`
	VideoQuality int    `json:",omitzero"`
}

// ThreadDefaults belong to channels that hold threads. All but the first two are for forums alone.
type ThreadDefaults struct {
	DefaultAutoArchive int        `json:",omitzero"`
	ThreadSlowMode     int        `json:",omitzero"`
	Tags               []ForumTag `bun:",type:jsonb,nullzero" json:",omitzero"`
	DefaultReaction    *TagEmoji  `bun:",type:jsonb,nullzero" json:",omitzero"`
	SortOrder          *int       `json:",omitzero"`
	Layout             int        `json:",omitzero"`
	TagSetting         string     `json:",omitzero"`
}

// ThreadState belongs to threads. The message counts of a cached channel lag behind.
type ThreadState struct {
	Archived bool `json:",omitzero"`
	Locked   bool `json:",omitzero"`
	// Invitable lets members who are not moderators add others to a private thread.
	Invitable bool `json:",omitzero"`
	// AutoArchive is the minutes without activity after which the thread is archived.
	AutoArchive int `json:",omitzero"`
	// StartedAt is kept because a thread that starts from a message takes that message's id.
	StartedAt time.Time `bun:",nullzero" json:",omitzero"`
	// ArchiveChangedAt is when Archived or AutoArchive was last set.
	ArchiveChangedAt time.Time `bun:",nullzero" json:",omitzero"`
	AppliedTags      []ID      `bun:",array,nullzero" json:",omitzero"`
	MessageCount     int       `json:",omitzero"`
	// TotalSent is MessageCount with the deleted messages.
	TotalSent   int `json:",omitzero"`
	MemberCount int `json:",omitzero"`
}

// ConversationState belongs to DMs and groups.
type ConversationState struct {
	// PairKey is unique to a DM's two accounts and its lane.
	PairKey string `bun:",nullzero" json:"-"`
	// A lane is a DM that one of the two opened as one of their identities.
	LaneAccountID  ID    `bun:",nullzero" json:",omitzero"`
	LaneIdentityID ID    `bun:",nullzero" json:",omitzero"`
	Icon           Asset `json:",omitzero"`
}

// LaneIdentity returns the identity as which the account opened this DM, or 0.
func (c *Channel) LaneIdentity(accountID ID) ID {
	if c.LaneAccountID != accountID {
		return 0
	}
	return c.LaneIdentityID
}

// ForumTag is a label that a forum offers its posts. Only moderators can apply a moderated one.
type ForumTag struct {
	ID        ID     `json:"id"`
	Name      string `json:"name"`
	Moderated bool   `json:"moderated"`
	TagEmoji
}

// TagEmoji is a custom emote by id, or a Unicode emoji.
type TagEmoji struct {
	EmojiID   ID      `json:"emoji_id"`
	EmojiName *string `json:"emoji_name"`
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

// Discord returns the overwrite without the native-only bits.
func (o Overwrite) Discord() Overwrite {
	o.Allow, o.Deny = o.Allow.Discord(), o.Deny.Discord()
	return o
}

// Participant is an account in a DM, a group or a thread.
type Participant struct {
	ChannelID ID        `bun:",pk"`
	AccountID ID        `bun:",pk"`
	JoinedAt  time.Time `bun:",nullzero,default:now()"`
	// ClosedAfter keeps a DM out of the account's list until a message with a greater id arrives.
	ClosedAfter ID `json:"-"`

	// Member is the account's place in the thread's guild, where a reader asked for it.
	Member *Member `bun:"-" json:",omitempty"`
}

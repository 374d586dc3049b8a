package models

// Permissions is Discord's bitfield plus two bits that only the native API shows. It travels as a decimal string.
type Permissions int64

// Discord's permission bits, in its order.
const (
	CreateInvite Permissions = 1 << iota
	KickMembers
	BanMembers
	Administrator
	ManageChannels
	ManageGuild
	AddReactions
	ViewAuditLog
	PrioritySpeaker
	Stream
	ViewChannel
	SendMessages
	SendTTSMessages
	ManageMessages
	EmbedLinks
	AttachFiles
	ReadMessageHistory
	MentionEveryone
	UseExternalEmojis
	ViewGuildInsights
	Connect
	Speak
	MuteMembers
	DeafenMembers
	MoveMembers
	UseVoiceActivity
	ChangeNickname
	ManageNicknames
	ManageRoles
	ManageWebhooks
	ManageExpressions
	UseApplicationCommands
	RequestToSpeak
	ManageEvents
	ManageThreads
	CreatePublicThreads
	CreatePrivateThreads
	UseExternalStickers
	SendMessagesInThreads
	UseEmbeddedActivities
	ModerateMembers
	ViewMonetizationAnalytics
	UseSoundboard
	CreateExpressions
	CreateEvents
	UseExternalSounds
	SendVoiceMessages
	_
	SetVoiceChannelStatus
	SendPolls
	UseExternalApps
	PinMessages
	BypassSlowmode
)

// The native-only bits, far from the range into which Discord grows.
const (
	ManageOwnMessages Permissions = 1 << 60
	ManageAgents      Permissions = 1 << 61
)

// Sets of bits.
const (
	// DiscordPermissions is every bit that the Discord door shows.
	DiscordPermissions = (BypassSlowmode<<1 - 1) &^ (1 << 47)
	// AllPermissions is what an owner or administrator holds.
	AllPermissions = DiscordPermissions | ManageOwnMessages | ManageAgents
	// DefaultPermissions is what @everyone holds in a new guild.
	DefaultPermissions = ConversationPermissions&^PinMessages | CreateInvite | ChangeNickname | RequestToSpeak |
		CreatePublicThreads | CreatePrivateThreads | SendMessagesInThreads | UseEmbeddedActivities | UseSoundboard |
		UseExternalSounds
	// ConversationPermissions is what every participant holds in a DM or group.
	ConversationPermissions = ViewChannel | ReadMessageHistory | SendMessages | SendTTSMessages | EmbedLinks |
		AttachFiles | AddReactions | MentionEveryone | UseExternalEmojis | UseExternalStickers | UseExternalApps |
		UseApplicationCommands | SendVoiceMessages | SendPolls | PinMessages | Connect | Speak | Stream |
		UseVoiceActivity | ManageOwnMessages
)

// Has reports whether p holds every bit of need.
func (p Permissions) Has(need Permissions) bool { return p&need == need }

// Discord returns p without the native-only bits.
func (p Permissions) Discord() Permissions { return p & DiscordPermissions }

// WithDiscord returns p after a write through the Discord door, which keeps the native-only bits.
func (p Permissions) WithDiscord(bits Permissions) Permissions {
	return p&^DiscordPermissions | bits.Discord()
}

// MarshalJSON writes a decimal string.
func (p Permissions) MarshalJSON() ([]byte, error) {
	return appendQuoted(make([]byte, 0, maxQuoted), int64(p)), nil
}

// UnmarshalJSON takes a string or a number.
func (p *Permissions) UnmarshalJSON(data []byte) error {
	n, err := unquoteInt[Permissions](data)
	*p = n
	return err
}

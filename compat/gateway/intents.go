package gateway

// intents is the groups of events that a session asked for.
type intents int64

const (
	intentGuilds intents = 1 << iota
	intentMembers
	intentModeration
	intentExpressions
	intentIntegrations
	intentWebhooks
	intentInvites
	intentVoiceStates
	intentPresences
	intentGuildMessages
	intentGuildReactions
	intentGuildTyping
	intentDirectMessages
	intentDirectReactions
	intentDirectTyping
	intentMessageContent
	intentScheduledEvents
	intentAutomodRules   intents = 1 << 20
	intentAutomodActions intents = 1 << 21
	intentGuildPolls     intents = 1 << 24
	intentDirectPolls    intents = 1 << 25

	// always is for events that need no intent.
	always intents = 0
	// validIntents leaves room for the bits in between, which some libraries set when asked for all.
	validIntents = intentDirectPolls<<1 - 1
)

func (i intents) has(need intents) bool { return i&need == need }

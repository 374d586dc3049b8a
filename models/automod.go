package models

// AutomodTrigger has Discord's numbering.
type AutomodTrigger int

// The triggers that a rule can have.
const (
	KeywordTrigger     AutomodTrigger = 1
	SpamTrigger        AutomodTrigger = 3
	MentionSpamTrigger AutomodTrigger = 5
)

// AutomodActionType has Discord's numbering.
type AutomodActionType int

// The things that a rule can do.
const (
	BlockAction   AutomodActionType = 1
	AlertAction   AutomodActionType = 2
	TimeoutAction AutomodActionType = 3
)

// AutomodRule is one of a guild's auto moderation rules.
type AutomodRule struct {
	ID        ID `bun:",pk"`
	GuildID   ID
	CreatorID ID
	Settings  AutomodSettings `bun:",type:jsonb"`
}

// AutomodSettings is what a manager chooses about a rule, with Discord's field names.
type AutomodSettings struct {
	Name           string          `json:"name"`
	EventType      int             `json:"event_type"`
	Trigger        AutomodTrigger  `json:"trigger_type"`
	Metadata       AutomodMetadata `json:"trigger_metadata"`
	Actions        []AutomodAction `json:"actions"`
	Enabled        bool            `json:"enabled"`
	ExemptRoles    []ID            `json:"exempt_roles"`
	ExemptChannels []ID            `json:"exempt_channels"`
}

// AutomodMetadata tunes a trigger. Once checked it holds all the fields of its trigger, and no others.
type AutomodMetadata struct {
	Keywords       []string `json:"keyword_filter,omitzero"`
	Patterns       []string `json:"regex_patterns,omitzero"`
	Allowed        []string `json:"allow_list,omitzero"`
	MentionLimit   *int     `json:"mention_total_limit,omitzero"`
	RaidProtection *bool    `json:"mention_raid_protection_enabled,omitzero"`
}

// AutomodAction is one thing that a rule does.
type AutomodAction struct {
	Type     AutomodActionType     `json:"type"`
	Metadata AutomodActionMetadata `json:"metadata"`
}

// AutomodActionMetadata has one field for each type of action.
type AutomodActionMetadata struct {
	CustomMessage string `json:"custom_message,omitzero"`
	ChannelID     ID     `json:"channel_id,omitzero"`
	Seconds       int    `json:"duration_seconds,omitzero"`
}

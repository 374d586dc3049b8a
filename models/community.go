package models

import "time"

// Welcome is what a guild has prepared for newcomers. Whether a part is switched on is a feature of the guild.
type Welcome struct {
	GuildID    ID             `bun:",pk"`
	Screen     *WelcomeScreen `bun:",type:jsonb,nullzero"`
	Onboarding *Onboarding    `bun:",type:jsonb,nullzero"`
}

// WelcomeScreen points newcomers to a few channels. It has Discord's field names.
type WelcomeScreen struct {
	Description *string          `json:"description"`
	Channels    []WelcomeChannel `json:"welcome_channels"`
}

// WelcomeChannel is one channel of a welcome screen.
type WelcomeChannel struct {
	ChannelID   ID     `json:"channel_id"`
	Description string `json:"description"`
	TagEmoji
}

// Onboarding is the questions that a guild asks of newcomers. It has Discord's field names.
type Onboarding struct {
	Prompts           []Prompt `json:"prompts"`
	DefaultChannelIDs []ID     `json:"default_channel_ids"`
	Enabled           bool     `json:"enabled"`
	Mode              int      `json:"mode"`
}

// Prompt is one question.
type Prompt struct {
	ID           ID             `json:"id"`
	Type         int            `json:"type"`
	Title        string         `json:"title"`
	Options      []PromptOption `json:"options"`
	SingleSelect bool           `json:"single_select"`
	Required     bool           `json:"required"`
	InOnboarding bool           `json:"in_onboarding"`
}

// PromptOption is an answer, with the roles that it gives and the channels that it suggests.
type PromptOption struct {
	ID          ID          `json:"id"`
	Title       string      `json:"title"`
	Description string      `json:"description"`
	Emoji       PromptEmoji `json:"emoji"`
	RoleIDs     []ID        `json:"role_ids"`
	ChannelIDs  []ID        `json:"channel_ids"`
}

// PromptEmoji is a custom emote, a Unicode emoji, or neither.
type PromptEmoji struct {
	ID       ID      `json:"id"`
	Name     *string `json:"name"`
	Animated bool    `json:"animated"`
}

// Template lets whoever has its code make a guild that is laid out like another.
type Template struct {
	Code        string `bun:",pk"`
	GuildID     ID
	CreatorID   ID
	Name        string
	Description string
	Uses        int
	CreatedAt   time.Time
	UpdatedAt   time.Time
	Layout      Layout `bun:",type:jsonb"`

	Creator *Account `bun:"rel:belongs-to,join:creator_id=id"`
	// Outdated says whether the guild has changed since. It is nil for a reader who does not manage the guild.
	Outdated *bool `bun:"-"`
}

// Layout is a guild's settings, roles and channels. In a template its ids are small numbers, and @everyone is 0.
type Layout struct {
	Guild    Guild
	Roles    []Role
	Channels []Channel
}

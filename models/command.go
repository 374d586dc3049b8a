package models

import "encoding/json"

// CommandType has Discord's numbering.
type CommandType int

// The command types.
const (
	SlashCommand CommandType = iota + 1
	UserCommand
	MessageCommand
)

// OptionType has Discord's numbering.
type OptionType int

// The option types.
const (
	SubcommandOption OptionType = iota + 1
	GroupOption
	StringOption
	IntegerOption
	BooleanOption
	UserOption
	ChannelOption
	RoleOption
	MentionableOption
	NumberOption
	AttachmentOption
)

// Nests reports whether the option holds further options rather than a value.
func (t OptionType) Nests() bool { return t == SubcommandOption || t == GroupOption }

// InteractionContext is a kind of room in which a command may be used.
type InteractionContext int

// The contexts.
const (
	GuildContext InteractionContext = iota
	AgentDMContext
	GroupContext
)

// Command is something that an agent offers to do, in one guild or wherever it is.
type Command struct {
	ID            ID `bun:",pk"`
	ApplicationID ID
	GuildID       ID `bun:",nullzero"`
	// Version changes whenever the definition does.
	Version    ID
	Definition CommandDefinition `bun:",type:jsonb"`
}

// Translations maps a locale to a text in that language.
type Translations map[string]string

// CommandText is how a command or an option is presented.
type CommandText struct {
	Name                     string       `json:"name"`
	NameLocalizations        Translations `json:"name_localizations,omitempty"`
	Description              string       `json:"description"`
	DescriptionLocalizations Translations `json:"description_localizations,omitempty"`
}

// CommandDefinition is the part of a command that its agent writes, with Discord's field names.
type CommandDefinition struct {
	Type CommandType `json:"type"`
	CommandText
	Options []CommandOption `json:"options,omitempty"`
	// DefaultMemberPermissions is nil for a command that anyone may use, and 0 for administrators alone.
	DefaultMemberPermissions *Permissions `json:"default_member_permissions"`
	DMPermission             *bool        `json:"dm_permission,omitempty"`
	// Contexts is nil where DMPermission decides.
	Contexts         []InteractionContext `json:"contexts"`
	IntegrationTypes []int                `json:"integration_types,omitempty"`
	NSFW             bool                 `json:"nsfw"`
}

// CommandOption is a parameter, a subcommand or a group of subcommands.
type CommandOption struct {
	Type OptionType `json:"type"`
	CommandText
	Required     bool            `json:"required,omitempty"`
	Autocomplete bool            `json:"autocomplete,omitempty"`
	Choices      []CommandChoice `json:"choices,omitempty"`
	Options      []CommandOption `json:"options,omitempty"`
	ChannelTypes []ChannelType   `json:"channel_types,omitempty"`
	FileTypes    []string        `json:"file_types,omitempty"`
	MinValue     *float64        `json:"min_value,omitempty"`
	MaxValue     *float64        `json:"max_value,omitempty"`
	MinLength    *int            `json:"min_length,omitempty"`
	MaxLength    int             `json:"max_length,omitempty"`
}

// CommandChoice is a value to pick, under a name.
type CommandChoice struct {
	Name              string       `json:"name"`
	NameLocalizations Translations `json:"name_localizations,omitempty"`
	// Value is a JSON string or number, as the option's type asks.
	Value json.RawMessage `json:"value"`
}

// CommandPermissions says who may use a command in a guild, or with no CommandID all of an application's commands.
type CommandPermissions struct {
	GuildID ID `bun:",pk"`
	// ID is the command's, or else the application's.
	ID            ID `bun:",pk"`
	ApplicationID ID
	CommandID     ID            `bun:",nullzero"`
	Rules         []CommandRule `bun:",type:jsonb"`
}

// CommandRuleType says what a rule's id names.
type CommandRuleType int

// The rule types.
const (
	RoleRule CommandRuleType = iota + 1
	UserRule
	ChannelRule
)

// CommandRule allows or denies a role, a user or a channel. The guild's id stands for @everyone, and one less for
// every channel.
type CommandRule struct {
	ID         ID              `json:"id"`
	Type       CommandRuleType `json:"type"`
	Permission bool            `json:"permission"`
}

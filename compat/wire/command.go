package wire

import (
	"cmp"

	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Command is an application command.
type Command struct {
	ID            models.ID `json:"id"`
	ApplicationID models.ID `json:"application_id"`
	GuildID       models.ID `json:"guild_id,omitzero"`
	Version       models.ID `json:"version"`
	models.CommandDefinition
	// DefaultPermission is retired, but older libraries insist on it.
	DefaultPermission bool `json:"default_permission"`
	localizedText
	Options []CommandOption `json:"options,omitempty"`
}

// CommandOption is an option of a command.
type CommandOption struct {
	models.CommandOption
	localizedText
	Choices []CommandChoice `json:"choices,omitempty"`
	Options []CommandOption `json:"options,omitempty"`
}

// CommandChoice is a choice of an option.
type CommandChoice struct {
	models.CommandChoice
	localizedText
}

type localizedText struct {
	NameLocalized        string `json:"name_localized,omitempty"`
	DescriptionLocalized string `json:"description_localized,omitempty"`
}

// CommandLocale is the language in which to show commands. The empty one shows every translation.
type CommandLocale string

var fallbackLocales = map[CommandLocale]string{"en-US": "en-GB", "en-GB": "en-US", "es-419": "es-ES"}

// Command renders a command.
func (l CommandLocale) Command(c *models.Command) Command {
	out := Command{
		ID: c.ID, ApplicationID: c.ApplicationID, GuildID: c.GuildID, Version: c.Version, CommandDefinition: c.Definition,
		DefaultPermission: true, Options: shape.List(c.Definition.Options, l.option),
	}
	out.localizedText = localizedText{l.pick(&out.NameLocalizations), l.pick(&out.DescriptionLocalizations)}
	return out
}

func (l CommandLocale) option(o models.CommandOption) CommandOption {
	text := localizedText{l.pick(&o.NameLocalizations), l.pick(&o.DescriptionLocalizations)}
	return CommandOption{o, text, shape.List(o.Choices, l.choice), shape.List(o.Options, l.option)}
}

func (l CommandLocale) choice(c models.CommandChoice) CommandChoice {
	text := localizedText{NameLocalized: l.pick(&c.NameLocalizations)}
	return CommandChoice{c, text}
}

// pick returns the translation for the locale, and drops them all from the object, unless all are wanted.
func (l CommandLocale) pick(all *models.Translations) string {
	if l == "" {
		return ""
	}
	picked := cmp.Or((*all)[string(l)], (*all)[fallbackLocales[l]])
	*all = nil
	return picked
}

// CommandPermissions is a guild's rules for a command or for a whole application.
type CommandPermissions struct {
	ID            models.ID            `json:"id"`
	ApplicationID models.ID            `json:"application_id"`
	GuildID       models.ID            `json:"guild_id"`
	Permissions   []models.CommandRule `json:"permissions"`
}

// CommandPermissions renders such rules.
func (Renderer) CommandPermissions(p *models.CommandPermissions) CommandPermissions {
	return CommandPermissions{ID: p.ID, ApplicationID: p.ApplicationID, GuildID: p.GuildID, Permissions: p.Rules}
}

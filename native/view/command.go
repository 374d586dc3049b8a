package view

import (
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Command is something that an agent offers to do. Its options and permission bits have Discord's shape.
type Command struct {
	ID                       models.ID                   `json:"id"`
	AgentID                  models.ID                   `json:"agentId"`
	GuildID                  models.ID                   `json:"guildId"`
	Type                     models.CommandType          `json:"type"`
	Name                     string                      `json:"name"`
	NameLocalizations        models.Translations         `json:"nameLocalizations,omitempty"`
	Description              string                      `json:"description"`
	DescriptionLocalizations models.Translations         `json:"descriptionLocalizations,omitempty"`
	Options                  []models.CommandOption      `json:"options"`
	DefaultMemberPermissions *models.Permissions         `json:"defaultMemberPermissions"`
	DMPermission             *bool                       `json:"dmPermission"`
	Contexts                 []models.InteractionContext `json:"contexts,omitempty"`
	NSFW                     bool                        `json:"nsfw"`
}

// Command renders a command.
func (Renderer) Command(c *models.Command) Command {
	d := c.Definition
	return Command{
		ID: c.ID, AgentID: c.ApplicationID, GuildID: c.GuildID, Type: d.Type, Name: d.Name, Description: d.Description,
		NameLocalizations: d.NameLocalizations, DescriptionLocalizations: d.DescriptionLocalizations,
		Options: shape.OrEmpty(d.Options), DefaultMemberPermissions: d.DefaultMemberPermissions,
		DMPermission: d.DMPermission, Contexts: d.Contexts, NSFW: d.NSFW,
	}
}

// CommandPermissions is a guild's rules for a command or, where ID is the agent's, for all its commands.
type CommandPermissions struct {
	ID          models.ID            `json:"id"`
	AgentID     models.ID            `json:"agentId"`
	GuildID     models.ID            `json:"guildId"`
	Permissions []models.CommandRule `json:"permissions"`
}

// CommandPermissions renders such rules.
func (Renderer) CommandPermissions(p *models.CommandPermissions) CommandPermissions {
	return CommandPermissions{ID: p.ID, AgentID: p.ApplicationID, GuildID: p.GuildID, Permissions: p.Rules}
}

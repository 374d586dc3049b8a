package wire

import (
	"github.com/guildhall-chat/guildhall/internal/command"
	"github.com/guildhall-chat/guildhall/internal/interaction"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Interaction is what a bot receives when someone uses its command, component or modal.
type Interaction struct {
	ID             models.ID              `json:"id"`
	ApplicationID  models.ID              `json:"application_id"`
	Type           models.InteractionType `json:"type"`
	Token          string                 `json:"token"`
	Version        int                    `json:"version"`
	User           *User                  `json:"user,omitempty"`
	AppPermissions models.Permissions     `json:"app_permissions"`
	Entitlements   [0]Null                `json:"entitlements"`
	Owners         IntegrationOwners      `json:"authorizing_integration_owners"`
	SizeLimit      int                    `json:"attachment_size_limit"`

	// A PING has none of the rest.
	Data        *InteractionData           `json:"data,omitempty"`
	Context     *models.InteractionContext `json:"context,omitempty"`
	GuildID     models.ID                  `json:"guild_id,omitzero"`
	Guild       *interactionGuild          `json:"guild,omitempty"`
	GuildLocale string                     `json:"guild_locale,omitempty"`
	ChannelID   models.ID                  `json:"channel_id,omitzero"`
	Channel     *permittedChannel          `json:"channel,omitempty"`
	Member      *permittedMember           `json:"member,omitempty"`
	Message     *Message                   `json:"message,omitempty"`
	Locale      string                     `json:"locale,omitempty"`
}

type interactionGuild struct {
	ID       models.ID `json:"id"`
	Locale   string    `json:"locale"`
	Features [0]string `json:"features"`
}

type permittedChannel struct {
	Channel
	Permissions models.Permissions `json:"permissions"`
}

type permittedMember struct {
	Member
	Permissions models.Permissions `json:"permissions"`
}

// InteractionData has the fields of a command, of a component or of a modal.
type InteractionData struct {
	// ID is a command's snowflake or a component's number.
	ID       any                `json:"id,omitempty"`
	Type     models.CommandType `json:"type,omitempty"`
	Name     string             `json:"name,omitempty"`
	GuildID  models.ID          `json:"guild_id,omitzero"`
	Options  []command.Argument `json:"options,omitempty"`
	TargetID models.ID          `json:"target_id,omitzero"`

	CustomID      string               `json:"custom_id,omitempty"`
	ComponentType models.ComponentType `json:"component_type,omitempty"`
	Values        []string             `json:"values,omitzero"`
	Components    []submittedComponent `json:"components,omitzero"`

	Resolved resolvedData `json:"resolved,omitzero"`
}

type submittedComponent struct {
	Type       models.ComponentType `json:"type"`
	ID         int                  `json:"id"`
	CustomID   string               `json:"custom_id,omitempty"`
	Value      models.Optional[any] `json:"value,omitzero"`
	Values     []string             `json:"values,omitzero"`
	Component  *submittedComponent  `json:"component,omitempty"`
	Components []submittedComponent `json:"components,omitempty"`
}

type resolvedData struct {
	Users       map[models.ID]User             `json:"users,omitempty"`
	Members     map[models.ID]permittedMember  `json:"members,omitempty"`
	Roles       map[models.ID]Role             `json:"roles,omitempty"`
	Channels    map[models.ID]permittedChannel `json:"channels,omitempty"`
	Messages    map[models.ID]Message          `json:"messages,omitempty"`
	Attachments map[models.ID]Attachment       `json:"attachments,omitempty"`
}

// Interaction renders an invocation.
func (r Renderer) Interaction(i *interaction.Invocation) Interaction {
	out := Interaction{
		ID: i.ID, ApplicationID: i.ApplicationID, Type: i.Type, Token: i.Token, Version: 1, User: new(r.User(i.User)),
		AppPermissions: i.AgentPermissions.Discord(), Owners: IntegrationOwners{"0"}, SizeLimit: media.MaxSize,
	}
	if i.Type == models.PingInteraction {
		return out
	}
	out.Data, out.Context, out.Locale = r.interactionData(i), new(command.Context(i.Channel)), i.Locale
	out.ChannelID = i.Channel.ID
	out.Channel = &permittedChannel{r.Channel(i.Channel), i.Permissions.Discord()}
	if g := i.Guild; g != nil {
		out.GuildID, out.GuildLocale, out.Owners.Guild = g.ID, g.Locale, g.ID.String()
		out.Guild = &interactionGuild{ID: g.ID, Locale: g.Locale}
		out.Member, out.User = &permittedMember{r.Member(i.Member), i.Permissions.Discord()}, nil
	} else {
		out.Channel.Recipients = []User{*out.User}
	}
	if i.Message != nil {
		out.Message = new(r.Message(i.Message))
	}
	return out
}

func (r Renderer) interactionData(i *interaction.Invocation) *InteractionData {
	data := &InteractionData{Resolved: r.resolved(i.Resolved)}
	switch {
	case i.Command != nil:
		c := i.Command
		data.ID, data.Type, data.Name, data.GuildID = c.ID, c.Type, c.Name, c.GuildID
		data.Options, data.TargetID = c.Options, c.TargetID
	case i.Control != nil:
		data.CustomID, data.ComponentType = i.Control.CustomID, i.Control.Type
		if r.Version >= layoutsSince { // Older libraries read every data.id as a snowflake.
			data.ID = i.Control.ID
		}
		if i.Control.Type.IsSelect() {
			data.Values = shape.OrEmpty(i.Control.Values)
		}
	default:
		data.CustomID, data.Components = i.Form.CustomID, shape.List(i.Form.Parts, submitted)
	}
	return data
}

// submitted keeps the shape that the bot gave its modal, in every version: what it can write, it can read.
func submitted(in interaction.Input) submittedComponent {
	out := submittedComponent{Type: in.Type, ID: in.ID, CustomID: in.CustomID}
	switch in.Type {
	case models.TextDisplay:
	case models.ActionRow:
		out.Components = []submittedComponent{submitted(*in.Inner)}
	case models.Label:
		out.Component = new(submitted(*in.Inner))
	case models.TextInput, models.RadioGroup, models.Checkbox:
		out.Value = models.Some(in.Value())
	default:
		out.Values = shape.OrEmpty(in.Values)
	}
	return out
}

func (r Renderer) resolved(in interaction.Resolved) resolvedData {
	return resolvedData{
		Users: shape.Map(in.Users, r.User), Roles: shape.Map(in.Roles, r.Role),
		Messages: shape.Map(in.Messages, r.Message), Attachments: shape.Map(in.Attachments, r.Attachment),
		Members: shape.Map(in.Members, func(held interaction.Held[*models.Member]) permittedMember {
			member := permittedMember{r.Member(held.Value), held.Permissions.Discord()}
			member.User = nil
			return member
		}),
		Channels: shape.Map(in.Channels, func(held interaction.Held[*models.Channel]) permittedChannel {
			channel := permittedChannel{r.Channel(held.Value), held.Permissions.Discord()}
			channel.Overwrites = nil
			return channel
		}),
	}
}

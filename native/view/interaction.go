package view

import (
	"github.com/guildhall-chat/guildhall/internal/command"
	"github.com/guildhall-chat/guildhall/internal/interaction"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// InteractionTypes has the native name of each type of interaction.
var InteractionTypes = map[models.InteractionType]string{
	models.CommandInteraction: "command", models.AutocompleteInteraction: "autocomplete",
	models.ComponentInteraction: "component", models.ModalInteraction: "modal",
}

// Interaction is what an agent receives: the person's request after checking, and the token to answer with.
type Interaction struct {
	ID        models.ID `json:"id"`
	Token     string    `json:"token"`
	Type      string    `json:"type"`
	AgentID   models.ID `json:"agentId"`
	GuildID   models.ID `json:"guildId,omitzero"`
	ChannelID models.ID `json:"channelId,omitzero"`
	DMID      models.ID `json:"dmId,omitzero"`
	User      Author    `json:"user"`
	Member    *Member   `json:"member,omitempty"`
	Locale    string    `json:"locale"`
	CreatedAt int64     `json:"createdAt"`

	CommandID models.ID          `json:"commandId,omitzero"`
	Name      string             `json:"name,omitempty"`
	Options   []command.Argument `json:"options,omitzero"`
	TargetID  models.ID          `json:"targetId,omitzero"`

	CustomID string         `json:"customId,omitempty"`
	Values   []string       `json:"values,omitzero"`
	Fields   map[string]any `json:"fields,omitzero"`
	Message  *Message       `json:"message,omitempty"`
	Resolved Resolved       `json:"resolved"`
}

// Resolved holds the things that an interaction's values name, by id.
type Resolved struct {
	Users       map[models.ID]Author     `json:"users,omitempty"`
	Members     map[models.ID]Member     `json:"members,omitempty"`
	Roles       map[models.ID]Role       `json:"roles,omitempty"`
	Channels    map[models.ID]Channel    `json:"channels,omitempty"`
	Messages    map[models.ID]Message    `json:"messages,omitempty"`
	Attachments map[models.ID]Attachment `json:"attachments,omitempty"`
}

// Interaction renders an invocation.
func (r Renderer) Interaction(i *interaction.Invocation) Interaction {
	out := Interaction{
		ID: i.ID, Token: i.Token, Type: InteractionTypes[i.Type], AgentID: i.ApplicationID, DMID: i.Channel.ID,
		User: r.Author(i.User.Author()), Locale: i.Locale, CreatedAt: i.ID.Time().UnixMilli(),
		Resolved: r.resolved(i.Resolved),
	}
	if i.Guild != nil {
		out.GuildID, out.ChannelID, out.DMID, out.Member = i.Guild.ID, i.Channel.ID, 0, new(r.Member(i.Member))
	}
	if i.Message != nil {
		out.Message = new(r.Message(i.Message))
	}
	switch {
	case i.Command != nil:
		out.CommandID, out.Name, out.TargetID = i.Command.ID, i.Command.Name, i.Command.TargetID
		out.Options = shape.OrEmpty(i.Command.Options)
	case i.Control != nil:
		out.CustomID, out.Values = i.Control.CustomID, shape.OrEmpty(i.Control.Values)
	default:
		out.CustomID, out.Fields = i.Form.CustomID, map[string]any{}
		for _, part := range i.Form.Parts {
			if part.Inner != nil {
				out.Fields[part.Inner.CustomID] = part.Inner.Value()
			}
		}
	}
	return out
}

func (r Renderer) resolved(in interaction.Resolved) Resolved {
	return Resolved{
		Users:    shape.Map(in.Users, func(a *models.Account) Author { return r.Author(a.Author()) }),
		Members:  shape.Map(in.Members, func(m interaction.Held[*models.Member]) Member { return r.Member(m.Value) }),
		Channels: shape.Map(in.Channels, func(c interaction.Held[*models.Channel]) Channel { return r.Channel(c.Value) }),
		Roles:    shape.Map(in.Roles, r.Role), Messages: shape.Map(in.Messages, r.Message),
		Attachments: shape.Map(in.Attachments, r.Attachment),
	}
}

// InteractionOutcome is an interaction with its first answer.
type InteractionOutcome struct {
	ID       models.ID `json:"id"`
	Response struct {
		// Kind is message, deferred, update, choices or modal.
		Kind    string                 `json:"kind"`
		Message *Message               `json:"message,omitempty"`
		Choices []models.CommandChoice `json:"choices,omitzero"`
		Modal   *Modal                 `json:"modal,omitempty"`
	} `json:"response"`
}

// Modal is a form to fill in.
type Modal struct {
	CustomID   string      `json:"customId"`
	Title      string      `json:"title"`
	Components []Component `json:"components"`
}

var responseKinds = map[interaction.AnswerType]string{
	interaction.Reply: "message", interaction.DeferReply: "deferred", interaction.DeferUpdate: "deferred",
	interaction.Update: "update", interaction.Suggest: "choices", interaction.ShowModal: "modal",
}

// InteractionOutcome renders a first answer.
func (r Renderer) InteractionOutcome(outcome *interaction.Outcome) InteractionOutcome {
	out, response := InteractionOutcome{ID: outcome.ID}, outcome.Response
	out.Response.Kind = responseKinds[response.Type]
	switch {
	case response.Message != nil:
		out.Response.Message = new(r.Message(response.Message))
	case response.Modal != nil:
		modal := response.Modal
		out.Response.Modal = &Modal{modal.CustomID, modal.Title, r.Components(modal.Components, nil)}
	case response.Type == interaction.Suggest:
		out.Response.Choices = shape.OrEmpty(response.Choices)
	}
	return out
}

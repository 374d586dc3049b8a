package chat

import (
	"encoding/json"

	"github.com/guildhall-chat/guildhall/internal/command"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/interaction"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) interactionRoutes(r *httpapi.Router, room string) {
	httpapi.Handle(r, "GET "+room+"/commands", a.usableCommands, httpapi.Doc("List the commands that you can use here."))
	httpapi.Handle(r, "POST "+room+"/interactions", a.invoke, httpapi.Limit(interaction.InvokeLimit),
		httpapi.Doc("Use a command, a component or a modal, and wait for the agent's first answer."))
}

func (a *api) answerRoutes(r *httpapi.Router) {
	const base, one = "/interactions/:interaction/:token", "/interactions/:interaction/:token/messages/:message"
	byToken := func(summary string, more ...httpapi.Option) []httpapi.Option {
		return append(more, httpapi.Doc(summary), httpapi.Public, httpapi.Limit(interaction.TokenLimit),
			httpapi.LimitBy("token"), httpapi.Uploads(message.MaxUploads))
	}
	httpapi.Handle(r, "POST "+base+"/callback", a.answerInteraction, byToken("Give the first answer.")...)
	httpapi.Handle(r, "POST "+base+"/messages", a.followUp, byToken("Send a follow-up.", httpapi.Created)...)
	httpapi.Handle(r, "GET "+one, a.getFollowUp, byToken("Get a follow-up, or @original.")...)
	httpapi.Handle(r, "PUT|PATCH "+one, a.editFollowUp, byToken("Edit a follow-up, or @original.")...)
	httpapi.Handle(r, "DELETE "+one, a.deleteFollowUp, byToken("Delete a follow-up, or @original.")...)
}

type invokeRequest struct {
	Type   string `json:"type"`
	Locale string `json:"locale,omitempty"`

	CommandID models.ID          `json:"commandId,omitzero"`
	Options   []command.Argument `json:"options,omitempty"`
	TargetID  models.ID          `json:"targetId,omitzero"`

	MessageID models.ID         `json:"messageId,omitzero"`
	CustomID  string            `json:"customId,omitempty"`
	Values    []json.RawMessage `json:"values,omitempty"`

	InteractionID models.ID                  `json:"interactionId,omitzero"`
	Fields        map[string]json.RawMessage `json:"fields,omitempty"`
}

func (a *api) invoke(c *httpapi.Call, in invokeRequest) (view.InteractionOutcome, error) {
	request := interaction.Request{
		Locale: in.Locale, CommandID: in.CommandID, Options: in.Options, TargetID: in.TargetID, MessageID: in.MessageID,
		CustomID: in.CustomID, Values: in.Values, InteractionID: in.InteractionID, Fields: in.Fields,
	}
	for kind, name := range view.InteractionTypes {
		if name == in.Type {
			request.Type = kind
		}
	}
	return shape.One(a.view.InteractionOutcome)(a.Interactions.Invoke(c, c.Actor, place(c), request))
}

type answerRequest struct {
	Kind    string                 `json:"kind"`
	Message answerMessage          `json:"message,omitzero"`
	Choices []models.CommandChoice `json:"choices,omitempty"`
	Modal   struct {
		CustomID   string               `json:"customId"`
		Title      string               `json:"title"`
		Components view.ComponentsInput `json:"components"`
	} `json:"modal,omitzero"`
}

type answerMessage struct {
	view.MessageRequest
	// Ephemeral shows the message to the invoker alone.
	Ephemeral bool `json:"ephemeral,omitempty"`
}

func (in *answerMessage) draft(c *httpapi.Call) message.Draft {
	draft := in.Draft(c.Files)
	if in.Ephemeral {
		draft.Flags |= models.Ephemeral
	}
	return draft
}

var answerKinds = map[string]interaction.AnswerType{
	"message": interaction.Reply, "deferred": interaction.DeferReply, "deferredUpdate": interaction.DeferUpdate,
	"update": interaction.Update, "choices": interaction.Suggest, "modal": interaction.ShowModal,
}

func interactionKey(c *httpapi.Call) interaction.Key {
	return interaction.Key{ID: c.ID("interaction"), Token: c.Param("token")}
}

func (a *api) answerInteraction(c *httpapi.Call, in answerRequest) (out view.InteractionOutcome, err error) {
	kind, known := answerKinds[in.Kind]
	if !known {
		return out, fault.BadField("kind", "Must be message, deferred, update, deferredUpdate, choices or modal.")
	}
	return shape.One(a.view.InteractionOutcome)(a.Interactions.Answer(c, interactionKey(c), interaction.Answer{
		Type: kind, Draft: in.Message.draft(c), Patch: in.Message.Patch(c.Files), Choices: in.Choices,
		Modal: models.Modal{CustomID: in.Modal.CustomID, Title: in.Modal.Title, Components: in.Modal.Components},
	}))
}

func (a *api) followUp(c *httpapi.Call, in answerMessage) (view.Message, error) {
	draft, patch := in.draft(c), in.Patch(c.Files)
	patch.Poll = draft.Poll
	return shape.One(a.view.Message)(a.Interactions.FollowUp(c, interactionKey(c), draft, patch))
}

func (a *api) getFollowUp(c *httpapi.Call, _ httpapi.None) (view.Message, error) {
	id := interaction.ParseMessageID(c.Param("message"))
	return shape.One(a.view.Message)(a.Interactions.Message(c, interactionKey(c), id))
}

func (a *api) editFollowUp(c *httpapi.Call, in view.MessageRequest) (view.Message, error) {
	id := interaction.ParseMessageID(c.Param("message"))
	return shape.One(a.view.Message)(a.Interactions.EditMessage(c, interactionKey(c), id, in.Patch(c.Files)))
}

func (a *api) deleteFollowUp(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	id := interaction.ParseMessageID(c.Param("message"))
	return dialect.Done(a.Interactions.DeleteMessage(c, interactionKey(c), id))
}

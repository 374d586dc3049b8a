package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/interaction"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
)

// tokenRoute returns the options of a route whose credential is the token in its path.
func tokenRoute() []httpapi.Option {
	return []httpapi.Option{
		httpapi.Public, httpapi.Limit(interaction.TokenLimit), httpapi.LimitBy("token"),
		httpapi.Uploads(message.MaxUploads),
	}
}

// webhookMessages serves the messages of one kind of webhook. The path has "webhook", "token" and "message", and
// execute reads the body itself, since the kinds differ in what they take.
type webhookMessages interface {
	execute(c *httpapi.Call) (*message.Posted, error)
	get(c *httpapi.Call) (*message.Posted, error)
	edit(c *httpapi.Call, patch message.Patch) (*message.Posted, error)
	remove(c *httpapi.Call) error
}

// webhookMessagesOf tells by the token whose messages a call is about.
func (a *api) webhookMessagesOf(c *httpapi.Call) webhookMessages {
	if !interaction.IsToken(c.Param("token")) {
		return incomingWebhooks{a.Webhooks}
	}
	return followUps{a.Interactions}
}

// webhookMessageRoutes registers the routes that interactions share with incoming webhooks.
func (a *api) webhookMessageRoutes(r *httpapi.Router) {
	const webhook, one = "/webhooks/:webhook/:token", "/webhooks/:webhook/:token/messages/:message"
	httpapi.Handle(r, "POST "+webhook, func(c *httpapi.Call, _ httpapi.None) (wire.Message, error) {
		return shape.One(a.wire(c).Message)(a.webhookMessagesOf(c).execute(c))
	}, tokenRoute()...)
	httpapi.Handle(r, "GET "+one, func(c *httpapi.Call, _ httpapi.None) (wire.Message, error) {
		return shape.One(a.wire(c).Message)(a.webhookMessagesOf(c).get(c))
	}, tokenRoute()...)
	httpapi.Handle(r, "PATCH "+one, func(c *httpapi.Call, in wire.MessageRequest) (wire.Message, error) {
		return shape.One(a.wire(c).Message)(a.webhookMessagesOf(c).edit(c, in.Patch(c.Files)))
	}, tokenRoute()...)
	httpapi.Handle(r, "DELETE "+one, func(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
		return done(a.webhookMessagesOf(c).remove(c))
	}, tokenRoute()...)
}

// followUps serves the messages of an interaction.
type followUps struct{ *interaction.Service }

func followUpKey(c *httpapi.Call) interaction.Key {
	return interaction.Key{ID: c.ID("webhook"), Token: c.Param("token")}
}

func (f followUps) execute(c *httpapi.Call) (*message.Posted, error) {
	var in wire.MessageRequest
	if err := c.Decode(&in); err != nil {
		return nil, err
	}
	return f.FollowUp(c, followUpKey(c), in.Draft(c.Files), in.Patch(c.Files))
}

func (f followUps) get(c *httpapi.Call) (*message.Posted, error) {
	return f.Message(c, followUpKey(c), interaction.ParseMessageID(c.Param("message")))
}

func (f followUps) edit(c *httpapi.Call, patch message.Patch) (*message.Posted, error) {
	return f.EditMessage(c, followUpKey(c), interaction.ParseMessageID(c.Param("message")), patch)
}

func (f followUps) remove(c *httpapi.Call) error {
	return f.DeleteMessage(c, followUpKey(c), interaction.ParseMessageID(c.Param("message")))
}

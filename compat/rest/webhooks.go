package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/webhook"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) webhookRoutes(r *httpapi.Router) {
	const one, byKey = "/webhooks/:webhook", "/webhooks/:webhook/:token"
	images := httpapi.MaxBody(media.MaxImageBody)
	httpapi.Handle(r, "POST /channels/:channel/webhooks", a.createWebhook, images)
	httpapi.Handle(r, "GET /channels/:channel/webhooks", a.listWebhooks)
	httpapi.Handle(r, "GET /guilds/:guild/webhooks", a.listWebhooks)
	httpapi.Handle(r, "GET "+one, func(c *httpapi.Call, _ httpapi.None) (wire.Webhook, error) {
		return shape.One(a.webhook(c))(a.Webhooks.Get(c, c.Actor, c.ID("webhook")))
	})
	httpapi.Handle(r, "PATCH "+one, func(c *httpapi.Call, in webhook.Settings) (wire.Webhook, error) {
		return shape.One(a.webhook(c))(a.Webhooks.Edit(c, c.Actor, c.ID("webhook"), in))
	}, images)
	httpapi.Handle(r, "DELETE "+one, func(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
		return done(a.Webhooks.Delete(c, c.Actor, c.ID("webhook")))
	})
	httpapi.Handle(r, "GET "+byKey, func(c *httpapi.Call, _ httpapi.None) (wire.Webhook, error) {
		return shape.One(a.webhook(c))(a.Webhooks.Open(c, webhookKey(c)))
	}, tokenRoute()...)
	httpapi.Handle(r, "PATCH "+byKey, func(c *httpapi.Call, in webhook.Settings) (wire.Webhook, error) {
		return shape.One(a.webhook(c))(a.Webhooks.EditByKey(c, webhookKey(c), in))
	}, append(tokenRoute(), images)...)
	httpapi.Handle(r, "DELETE "+byKey, func(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
		return done(a.Webhooks.DeleteByKey(c, webhookKey(c)))
	}, tokenRoute()...)
	httpapi.Raw(r, "POST "+byKey+"/slack", a.executeSlack, tokenRoute()...)
	httpapi.Handle(r, "POST "+byKey+"/github", a.executeGitHub, append(tokenRoute(), httpapi.MaxBody(maxGitHubBody))...)

	httpapi.Handle(r, "POST /channels/:channel/followers", a.followChannel)
	httpapi.Handle(r, "POST /channels/:channel/messages/:message/crosspost", a.crosspost)
}

func webhookKey(c *httpapi.Call) webhook.Key {
	return webhook.Key{ID: c.ID("webhook"), Token: c.Param("token")}
}

func (a *api) webhook(c *httpapi.Call) func(*webhook.Webhook) wire.Webhook {
	return func(hook *webhook.Webhook) wire.Webhook { return a.wire(c).Webhook(c.BaseURL(), hook) }
}

func (a *api) createWebhook(c *httpapi.Call, in webhook.Settings) (wire.Webhook, error) {
	return shape.One(a.webhook(c))(a.Webhooks.Create(c, c.Actor, place(c), in))
}

func (a *api) listWebhooks(c *httpapi.Call, _ httpapi.None) ([]wire.Webhook, error) {
	return shape.Many(a.webhook(c))(a.Webhooks.List(c, c.Actor, place(c)))
}

type followRequest struct {
	TargetID models.ID `json:"webhook_channel_id"`
}

type followedChannel struct {
	ChannelID models.ID `json:"channel_id"`
	WebhookID models.ID `json:"webhook_id"`
}

func (a *api) followChannel(c *httpapi.Call, in followRequest) (followedChannel, error) {
	follower, err := a.Webhooks.Follow(c, c.Actor, place(c), in.TargetID)
	if err != nil {
		return followedChannel{}, err
	}
	return followedChannel{follower.SourceID, follower.ID}, nil
}

func (a *api) crosspost(c *httpapi.Call, _ httpapi.None) (wire.Message, error) {
	return shape.One(a.wire(c).Message)(a.Webhooks.Publish(c, c.Actor, place(c), c.ID("message")))
}

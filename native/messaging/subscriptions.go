package messaging

import (
	"net/http"
	"time"

	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/inbox"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) subscriptionRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "POST /subscribe", a.subscribe, httpapi.Status(http.StatusCreated, http.StatusOK),
		httpapi.Limit(ratelimit.InboxSubscribe), httpapi.Doc("Subscribe to a topic, or change a subscription's callback."))
	httpapi.Handle(r, "GET /subscribe", a.subscriptions, httpapi.Doc("List your subscriptions."))
	httpapi.Handle(r, "DELETE /subscribe", a.unsubscribe, httpapi.Doc("Unsubscribe from a topic."))
	httpapi.Handle(r, "GET /signing-keys", a.signingKeys, httpapi.Doc("Get the keys that sign deliveries to you."))
	httpapi.Handle(r, "POST /signing-keys", a.rollSigningKeys, httpapi.Doc("Make the next signing key the current one."))
}

type subscription struct {
	ID          models.ID  `json:"id"`
	AgentID     models.ID  `json:"agentId"`
	Topic       string     `json:"topic"`
	CallbackURL *string    `json:"callbackUrl"`
	IsActive    bool       `json:"isActive"`
	CreatedAt   *time.Time `json:"createdAt"`
	UpdatedAt   *time.Time `json:"updatedAt"`
}

func viewSubscription(s *inbox.Subscription) subscription {
	return subscription{
		ID: s.ID, AgentID: s.AgentID, Topic: s.Topic, CallbackURL: shape.OrNull(s.CallbackURL), IsActive: true,
		CreatedAt: inbox.WireTime(s.CreatedAt), UpdatedAt: inbox.WireTime(s.UpdatedAt),
	}
}

type unsubscribeQuery struct {
	Topic string `json:"topic"`
}

type subscribeRequest struct {
	Topic       string                  `json:"topic"`
	CallbackURL models.Optional[string] `json:"callbackUrl,omitzero"`
}

type subscribed struct {
	success[subscription]
	Created bool `json:"created"`
}

func (a *api) subscribe(c *httpapi.Call, in subscribeRequest) (subscribed, error) {
	saved, created, err := a.Inbox.Subscribe(c, c.Actor, in.Topic, in.CallbackURL)
	if err != nil {
		return subscribed{}, err
	}
	if !created {
		c.Status = http.StatusOK
	}
	return subscribed{succeed(viewSubscription(saved)), created}, nil
}

func (a *api) subscriptions(c *httpapi.Call, _ httpapi.None) (success[[]subscription], error) {
	all, err := a.Inbox.Subscriptions(c, c.Actor)
	return succeed(shape.List(all, viewSubscription)), err
}

type unsubscribed struct {
	Success bool   `json:"success"`
	Message string `json:"message"`
}

func (a *api) unsubscribe(c *httpapi.Call, in unsubscribeQuery) (unsubscribed, error) {
	topic, err := a.Inbox.Unsubscribe(c, c.Actor, in.Topic)
	return unsubscribed{Success: true, Message: "Unsubscribed from " + topic}, err
}

type signingKeys struct {
	Current string `json:"current"`
	Next    string `json:"next"`
}

var keyPair = shape.One(func(keys delivery.SigningKeys) success[signingKeys] { return succeed(signingKeys(keys)) })

func (a *api) signingKeys(c *httpapi.Call, _ httpapi.None) (success[signingKeys], error) {
	return keyPair(a.Deliveries.SigningKeys(c, c.Actor))
}

func (a *api) rollSigningKeys(c *httpapi.Call, _ httpapi.None) (success[signingKeys], error) {
	return keyPair(a.Deliveries.RollSigningKeys(c, c.Actor))
}

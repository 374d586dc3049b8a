package account

import (
	"github.com/guildhall-chat/guildhall/internal/agent"
	"github.com/guildhall-chat/guildhall/internal/application"
	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/porting"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) agentRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "POST /agents", a.createAgent, httpapi.Created, httpapi.Limit(ratelimit.CreateAgent),
		httpapi.Doc("Create an agent."))
	httpapi.Handle(r, "GET /agents", a.listAgents, httpapi.Doc("List the caller's agents."))
	httpapi.Handle(r, "GET /agents/:agent", a.getAgent, httpapi.Doc("Get an agent with its settings."))
	httpapi.Handle(r, "PUT|PATCH /agents/:agent", a.updateAgent, httpapi.Doc("Change an agent's profile or webhook."))
	httpapi.Handle(r, "DELETE /agents/:agent", a.deleteAgent, httpapi.Doc("Delete an agent."))
	httpapi.Handle(r, "POST /agents/:agent/rotate", a.rotateAgent, httpapi.Doc("Replace an agent's token."))
	httpapi.Handle(r, "PUT|PATCH /agents/:agent/application", a.updateApplication,
		httpapi.Doc("Change an agent's Discord application."))
	httpapi.Handle(r, "GET /agents/:agent/failed-calls", a.failedCalls,
		httpapi.Doc("List an agent's latest failed Discord calls."))
}

type agentRequest struct {
	DisplayName models.Optional[string]   `json:"displayName"`
	Handle      models.Optional[string]   `json:"handle"`
	AvatarURL   models.Optional[string]   `json:"avatarUrl"`
	Bio         models.Optional[string]   `json:"bio"`
	CallbackURL models.Optional[string]   `json:"callbackUrl"`
	Events      models.Optional[[]string] `json:"events"`
}

func (in agentRequest) settings() agent.Settings {
	look := identity.Look{Name: in.DisplayName, AvatarURL: in.AvatarURL, Bio: in.Bio}
	return agent.Settings{
		Profile:  identity.ProfilePatch{Look: look, Handle: in.Handle},
		Callback: delivery.Change{URL: in.CallbackURL, Events: in.Events},
	}
}

type newAgent struct {
	Account view.Account `json:"account"`
	secrets
	WebhookSecret string `json:"webhookSecret"`
}

func (a *api) createAgent(c *httpapi.Call, in agentRequest) (*newAgent, error) {
	created, err := a.Agents.Create(c, c.Actor, in.settings())
	if err != nil {
		return nil, err
	}
	return &newAgent{
		Account: a.view.Account(identity.Profile{Account: created.Account}),
		secrets: secrets{created.Token.Native, created.Token.Discord}, WebhookSecret: created.WebhookSecret,
	}, nil
}

func (a *api) listAgents(c *httpapi.Call, _ httpapi.None) ([]view.PublicProfile, error) {
	return shape.Many(a.view.PublicProfile)(a.Agents.List(c, c.Actor))
}

type agentDetails struct {
	view.PublicProfile
	CallbackURL *string          `json:"callbackUrl"`
	Events      *[]string        `json:"events"`
	Connected   bool             `json:"connected"`
	Suspended   bool             `json:"suspended"`
	Application agentApplication `json:"application"`
}

func (a *api) getAgent(c *httpapi.Call, _ httpapi.None) (*agentDetails, error) {
	d, err := a.Agents.Get(c, c.Actor, c.ID("agent"))
	if err != nil {
		return nil, err
	}
	return &agentDetails{
		PublicProfile: a.view.PublicProfile(d.Profile), CallbackURL: shape.OrNull(d.Callback.URL),
		Events:    &d.Callback.Events,
		Connected: d.Connected, Suspended: !d.Profile.SuspendedAt.IsZero(),
		Application: renderApplication(d.Application),
	}, nil
}

type updatedAgent struct {
	dialect.OK
	WebhookSecret string `json:"webhookSecret,omitempty"`
}

func (a *api) updateAgent(c *httpapi.Call, in agentRequest) (updatedAgent, error) {
	secret, err := a.Agents.Update(c, c.Actor, c.ID("agent"), in.settings())
	return updatedAgent{dialect.OK{OK: true}, secret}, err
}

func (a *api) deleteAgent(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Agents.Delete(c, c.Actor, c.ID("agent")))
}

func (a *api) rotateAgent(c *httpapi.Call, _ httpapi.None) (*secrets, error) {
	token, err := a.Agents.Rotate(c, c.Actor, c.ID("agent"))
	if err != nil {
		return nil, err
	}
	return &secrets{token.Native, token.Discord}, nil
}

type applicationRequest struct {
	Description             models.Optional[string] `json:"description"`
	Public                  models.Optional[bool]   `json:"public"`
	InteractionsEndpointURL models.Optional[string] `json:"interactionsEndpointUrl"`
}

type agentApplication struct {
	Description             string  `json:"description"`
	Public                  bool    `json:"public"`
	InteractionsEndpointURL *string `json:"interactionsEndpointUrl"`
	VerifyKey               string  `json:"verifyKey"`
}

func renderApplication(app *application.Application) agentApplication {
	return agentApplication{app.Description, app.Public, shape.OrNull(app.InteractionsURL), app.VerifyKey()}
}

func (a *api) updateApplication(c *httpapi.Call, in applicationRequest) (agentApplication, error) {
	return shape.One(renderApplication)(a.Agents.UpdateApplication(c, c.Actor, c.ID("agent"), application.Patch{
		Description: in.Description, Public: in.Public, InteractionsURL: in.InteractionsEndpointURL,
	}))
}

type failedCall struct {
	At          int64  `json:"at"`
	Route       string `json:"route"`
	Status      int    `json:"status"`
	Code        int    `json:"code"`
	Message     string `json:"message"`
	Unsupported bool   `json:"unsupported"`
}

func (a *api) failedCalls(c *httpapi.Call, _ httpapi.None) ([]failedCall, error) {
	return shape.Many(func(call porting.FailedCall) failedCall {
		return failedCall{call.At.UnixMilli(), call.Route, call.Status, call.Code, call.Message, call.Unsupported}
	})(a.Porting.FailedCalls(c, c.Actor, c.ID("agent")))
}

package account

import (
	"github.com/guildhall-chat/guildhall/internal/agent"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) agentRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "POST /agents", a.createAgent, httpapi.Created, httpapi.Limit(ratelimit.CreateAgent),
		httpapi.Doc("Create an agent."))
	httpapi.Handle(r, "GET /agents", a.listAgents, httpapi.Doc("List the caller's agents."))
	httpapi.Handle(r, "POST /agents/:agent/rotate", a.rotateAgent, httpapi.Doc("Replace an agent's token."))
}

type agentRequest struct {
	DisplayName string `json:"displayName"`
	Handle      string `json:"handle,omitempty"`
}

type newAgent struct {
	Account view.Account `json:"account"`
	secrets
}

func (a *api) createAgent(c *httpapi.Call, in agentRequest) (*newAgent, error) {
	created, err := a.Agents.Create(c, c.Actor, agent.Draft{Name: in.DisplayName, Handle: in.Handle})
	if err != nil {
		return nil, err
	}
	return &newAgent{a.view.Account(identity.Profile{Account: created.Account}), secrets{created.Token.Native, created.Token.Discord}}, nil
}

func (a *api) listAgents(c *httpapi.Call, _ httpapi.None) ([]view.Profile, error) {
	agents, err := a.Agents.List(c, c.Actor)
	return shape.List(agents, a.view.Profile), err
}

func (a *api) rotateAgent(c *httpapi.Call, _ httpapi.None) (*secrets, error) {
	token, err := a.Agents.Rotate(c, c.Actor, c.ID("agent"))
	if err != nil {
		return nil, err
	}
	return &secrets{token.Native, token.Discord}, nil
}

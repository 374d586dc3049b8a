package web

import (
	"errors"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/agent"
	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/porting"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) agentRoutes(r *httpapi.Router) {
	a.page(r, "/agents", a.agents)
	a.page(r, "/agents/:agent", a.agent)
	httpapi.Handle(r, "POST /agents", a.createAgent, httpapi.Created, httpapi.Limit(ratelimit.CreateAgent))
}

func (a *api) agents(c *httpapi.Call) (*page, error) {
	mine, err := a.Agents.List(c, c.Actor)
	side := &sidebar{Section: "agents", Title: "Agents"}
	side.add("", &link{Path: "/app/agents", Name: "All agents", Icon: "list"})
	side.add("Yours", shape.List(mine, func(p identity.Profile) *link {
		return &link{Path: "/app/agents/" + p.ID.String(), Name: p.DisplayName(), Icon: "bot"}
	})...)
	return &page{Title: "Agents", View: "agents", Side: side, Data: mine}, err
}

func (a *api) agent(c *httpapi.Call) (*page, error) {
	var data struct {
		agent.Details
		Calls      []porting.FailedCall
		Deliveries []*delivery.Delivery
	}
	id := c.ID("agent")
	p, err := a.agents(c)
	if err != nil {
		return nil, err
	}
	if data.Details, err = a.Agents.Get(c, c.Actor, id); err != nil {
		return nil, err
	}
	if data.Calls, err = a.Porting.FailedCalls(c, c.Actor, id); err != nil {
		return nil, err
	}
	data.Deliveries, err = a.Deliveries.List(c, c.Actor, id, "", deliveryPage(c))
	p.Title, p.View, p.Data, p.More = data.Profile.DisplayName(), "agent", data, pageAfter(c, data.Deliveries, deliveryID)
	return p, err
}

func deliveryPage(c *httpapi.Call) delivery.Page {
	return delivery.Page{Before: queryID(c, "cursor"), Limit: new(listSize)}
}

func deliveryID(d *delivery.Delivery) models.ID { return d.ID }

type agentRequest struct {
	DisplayName models.Optional[string] `json:"displayName"`
	Handle      models.Optional[string] `json:"handle"`
	GuildID     models.ID               `json:"guildId"`
}

type newAgent struct {
	ID            models.ID `json:"id"`
	Token         string    `json:"token"`
	DiscordToken  string    `json:"discordToken"`
	WebhookSecret string    `json:"webhookSecret"`
}

// createAgent also adds the agent to a guild. If that fails the agent is deleted, since nobody would see its token.
func (a *api) createAgent(c *httpapi.Call, in agentRequest) (*newAgent, error) {
	profile := identity.ProfilePatch{Look: identity.Look{Name: in.DisplayName}, Handle: in.Handle}
	created, err := a.Agents.Create(c, c.Actor, agent.Settings{Profile: profile})
	if err != nil {
		return nil, err
	}
	id := created.Account.ID
	if in.GuildID != 0 {
		if _, err := a.Guilds.AuthorizeBot(c, c.Actor, access.InGuild(in.GuildID), id, 0); err != nil {
			return nil, errors.Join(err, a.Agents.Delete(c, c.Actor, id))
		}
	}
	return &newAgent{id, created.Token.Native, created.Token.Discord, created.WebhookSecret}, nil
}

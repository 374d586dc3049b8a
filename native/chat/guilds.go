package chat

import (
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) guildRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "POST /guilds", a.createGuild, httpapi.Created, httpapi.Doc("Create a guild."))
	httpapi.Handle(r, "POST /guilds/:guild/invites", a.createInvite, httpapi.Created, httpapi.Doc("Create an invite."))
	httpapi.Handle(r, "POST /guilds/invites/:code/accept", a.acceptInvite, httpapi.Doc("Join a guild."))
}

type guildRequest struct {
	Name string `json:"name"`
}

func (a *api) createGuild(c *httpapi.Call, in guildRequest) (view.GuildState, error) {
	return shape.One(a.view.GuildState)(a.Guilds.Create(c, c.Actor, in.Name))
}

type inviteRequest struct {
	MaxUses   int `json:"maxUses,omitempty"`
	ExpiresIn int `json:"expiresIn,omitempty"`
}

type invite struct {
	Code string `json:"code"`
}

func (a *api) createInvite(c *httpapi.Call, in inviteRequest) (invite, error) {
	created, err := a.Guilds.CreateInvite(c, c.Actor, place(c), guild.InviteDraft{MaxUses: in.MaxUses, MaxAge: in.ExpiresIn})
	return invite{created.Code}, err
}

func (a *api) acceptInvite(c *httpapi.Call, _ httpapi.None) (view.GuildState, error) {
	return shape.One(a.view.GuildState)(a.Guilds.Accept(c, c.Actor, c.Param("code")))
}

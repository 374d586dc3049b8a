package chat

import (
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) inviteRoutes(r *httpapi.Router) {
	for _, where := range []string{"/guilds/:guild", "/guilds/:guild/channels/:channel"} {
		httpapi.Handle(r, "POST "+where+"/invites", a.createInvite, httpapi.Created, httpapi.Doc("Create an invite."))
		httpapi.Handle(r, "GET "+where+"/invites", a.listInvites, httpapi.Doc("List usable invites."))
	}
	httpapi.Handle(r, "GET /guilds/invites/:code", a.previewInvite, httpapi.Public, httpapi.Doc("Preview an invite."))
	httpapi.Handle(r, "POST /guilds/invites/:code/accept", a.acceptInvite, httpapi.Doc("Join a guild."))
	httpapi.Handle(r, "DELETE /guilds/invites/:code", a.deleteInvite, httpapi.Doc("Revoke an invite."))
	httpapi.Handle(r, "DELETE /guilds/:guild/invites/:code", a.deleteInvite, httpapi.Doc("Revoke an invite."))
}

type inviteRequest struct {
	MaxUses int `json:"maxUses,omitempty"`
	// ExpiresIn is in seconds.
	ExpiresIn int `json:"expiresIn,omitempty"`
}

func (a *api) createInvite(c *httpapi.Call, in inviteRequest) (view.Invite, error) {
	draft := guild.InviteDraft{MaxUses: in.MaxUses, MaxAge: in.ExpiresIn}
	return shape.One(a.view.Invite)(a.Guilds.CreateInvite(c, c.Actor, place(c), draft))
}

func (a *api) listInvites(c *httpapi.Call, _ httpapi.None) ([]view.Invite, error) {
	return shape.Many(a.view.Invite)(a.Guilds.Invites(c, c.Actor, place(c)))
}

type invitePreview struct {
	Guild       view.Guild  `json:"guild"`
	Invite      view.Invite `json:"invite"`
	MemberCount int         `json:"memberCount"`
}

func (a *api) previewInvite(c *httpapi.Call, _ httpapi.None) (invitePreview, error) {
	invite, err := a.Guilds.PreviewInvite(c, c.Actor, c.Param("code"))
	if err != nil {
		return invitePreview{}, err
	}
	count, err := a.Guilds.CountMembers(c, invite.GuildID)
	return invitePreview{a.view.Guild(invite.Guild), a.view.Invite(invite), count}, err
}

func (a *api) acceptInvite(c *httpapi.Call, _ httpapi.None) (view.GuildState, error) {
	return shape.One(a.view.GuildState)(a.Guilds.Accept(c, c.Actor, c.Param("code")))
}

func (a *api) deleteInvite(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	_, err := a.Guilds.DeleteInvite(c, c.Actor, c.Param("code"))
	return dialect.Done(err)
}

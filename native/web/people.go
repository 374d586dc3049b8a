package web

import (
	"github.com/guildhall-chat/guildhall/internal/friend"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) peopleRoutes(r *httpapi.Router) {
	a.page(r, "/friends", a.friends)
	a.page(r, "/new", a.newGuild)
	a.page(r, "/account", a.profile)
	a.page(r, "/account/identities", a.identities)
	a.page(r, "/account/security", a.security)
}

func (a *api) friends(c *httpapi.Call) (*page, error) {
	var data struct{ Friends, Requests []friend.Link }
	states, err := a.Messages.ConversationReadStates(c, c.Actor)
	if err != nil {
		return nil, err
	}
	if data.Friends, err = a.Friends.Friends(c, c.Actor); err != nil {
		return nil, err
	}
	if data.Requests, err = a.Friends.Requests(c, c.Actor); err != nil {
		return nil, err
	}
	side, err := a.conversationSidebar(c, states)
	return &page{Title: "Friends", View: "friends", Side: side, Data: data}, err
}

func (a *api) newGuild(c *httpapi.Call) (*page, error) {
	mine, err := a.myGuilds(c)
	side := &sidebar{Section: "new", Title: "Guilds"}
	side.add("", &link{Path: "/app/new", Name: "Create or join", Icon: "plus"})
	side.add("Yours", shape.List(mine, func(m guild.Membership) *link {
		return &link{Path: guildPath(m.Guild.ID), Name: m.Guild.Name, Icon: "people"}
	})...)
	return &page{Title: "Create or join a guild", View: "new-guild", Side: side}, err
}

func accountPage(title, name string, data any) *page {
	side := &sidebar{Section: "account", Title: "Your account"}
	side.add("",
		&link{Path: "/app/account", Name: "Profile", Icon: "person"},
		&link{Path: "/app/account/identities", Name: "Identities", Icon: "people"},
		&link{Path: "/app/account/security", Name: "Password and tokens", Icon: "shield"})
	return &page{Title: title, View: name, Side: side, Data: data}
}

func (a *api) profile(c *httpapi.Call) (*page, error) {
	status, err := a.Presence.Manual(c, c.Actor)
	return accountPage("Profile", "profile", status), err
}

func (a *api) identities(c *httpapi.Call) (*page, error) {
	own, err := a.Identities.ProfileOf(c, c.Actor.Account)
	return accountPage("Identities", "identities", struct {
		All   []*models.Identity
		Blank *models.Identity
	}{own.Identities, &models.Identity{}}), err
}

func (a *api) security(c *httpapi.Call) (*page, error) {
	tokens, err := a.Accounts.Tokens(c, c.Actor)
	return accountPage("Password and tokens", "security", tokens), err
}

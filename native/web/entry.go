package web

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/models"
)

const authorizePath = "/oauth2/authorize"

var errUserScopes = fault.New(fault.Invalid, "not_supported",
	`Logging in to other sites with this account is not supported. A bot's link needs the scope "bot".`)

func (a *api) entryRoutes(r *httpapi.Router) {
	a.page(r, "/", a.home)
	a.page(r, "/setup", a.setup, httpapi.Public)
	a.page(r, "/login", a.entrance("Log in", "login"), httpapi.Public)
	a.page(r, "/register", a.entrance("Create an account", "register"), httpapi.Public)
	a.page(r, "/invite/:code", a.invite, httpapi.Public)
	a.page(r, "/welcome", a.welcome)
}

func (a *api) home(c *httpapi.Call) (*page, error) {
	mine, err := a.Guilds.Mine(c, c.Actor, guild.Page{Limit: 1})
	if len(mine) == 0 {
		return &page{Redirect: "/app/new"}, err
	}
	return &page{Redirect: guildPath(mine[0].Guild.ID)}, err
}

func (a *api) setup(c *httpapi.Call) (*page, error) {
	pending, err := a.Accounts.PendingSetupToken(c)
	if pending == "" {
		return &page{Redirect: "/app"}, err
	}
	return &page{Title: "Welcome to Guildhall", View: "setup"}, err
}

type entranceData struct {
	// Next is where to go once logged in.
	Next         string
	Open, Closed bool
	AwaitsSetup  bool
}

func (a *api) entranceTo(next string) entranceData {
	// Anything else could lead off this site.
	if !strings.HasPrefix(next, "/app/") && !strings.HasPrefix(strings.TrimPrefix(next, "/discord"), authorizePath) {
		next = "/app"
	}
	mode := a.Settings.Registration
	return entranceData{Next: next, Open: mode == configs.RegistrationOpen, Closed: mode == configs.RegistrationClosed}
}

func (a *api) entrance(title, name string) func(*httpapi.Call) (*page, error) {
	return func(c *httpapi.Call) (*page, error) {
		if c.Actor.Account != nil {
			return &page{Redirect: "/app"}, nil
		}
		data := a.entranceTo(query(c, "next"))
		pending, err := a.Accounts.PendingSetupToken(c)
		data.AwaitsSetup = pending != ""
		return &page{Title: title, View: name, Data: data}, err
	}
}

func (a *api) invite(c *httpapi.Call) (*page, error) {
	invite, err := a.Guilds.PreviewInvite(c, c.Actor, c.Param("code"))
	if err != nil {
		return nil, err
	}
	members, err := a.Guilds.CountMembers(c, invite.GuildID)
	return &page{Title: "Join " + invite.Guild.Name, View: "invite", Data: struct {
		entranceData
		Invite  *guild.Invitation
		Members int
	}{a.entranceTo(guildPath(invite.GuildID)), invite, members}}, err
}

// welcome follows the set-up: first a guild, then a bot in it.
func (a *api) welcome(c *httpapi.Call) (*page, error) {
	mine, err := a.Guilds.Mine(c, c.Actor, guild.Page{Limit: 1})
	if len(mine) == 0 {
		return &page{Title: "Name your first guild", View: "first-guild"}, err
	}
	return &page{Title: "Add your first bot", View: "first-bot", Data: mine[0].Guild}, err
}

// authorize is the page behind a bot's invite link.
func (a *api) authorize(c *httpapi.Call) (*page, error) {
	for scope := range strings.FieldsSeq(query(c, "scope")) {
		if scope != "bot" && scope != "applications.commands" {
			return nil, errUserScopes
		}
	}
	asked, err := strconv.ParseUint(cmp.Or(query(c, "permissions"), "0"), 10, 63)
	if err != nil {
		return nil, fault.BadField("permissions", "Must be a number.")
	}
	offer, err := a.Guilds.OfferBot(c, c.Actor, queryID(c, "client_id"))
	if err != nil {
		return nil, err
	}
	return &page{Title: "Add " + offer.Bot.DisplayName(), View: "authorize", Data: struct {
		*guild.BotOffer
		Asked  models.Permissions
		Chosen models.ID
	}{offer, models.Permissions(asked).Discord(), queryID(c, "guild_id")}}, nil
}

package rest

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/command"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// maxCommandSet is room for a full set of commands with their translations.
const maxCommandSet = 8 << 20

const everyLocale wire.CommandLocale = ""

func (a *api) commandRoutes(r *httpapi.Router) {
	const inGuild = "/applications/:application/guilds/:guild/commands"
	for _, set := range []string{"/applications/:application/commands", inGuild} {
		httpapi.Handle(r, "GET "+set, a.listCommands)
		httpapi.Handle(r, "POST "+set, a.createCommand)
		httpapi.Handle(r, "PUT "+set, a.overwriteCommands, httpapi.MaxBody(maxCommandSet))
		httpapi.Handle(r, "GET "+set+"/:command", a.getCommand)
		httpapi.Handle(r, "PATCH "+set+"/:command", a.editCommand)
		httpapi.Handle(r, "DELETE "+set+"/:command", a.deleteCommand)
	}
	httpapi.Handle(r, "GET "+inGuild+"/permissions", a.listCommandPermissions)
	httpapi.Handle(r, "GET "+inGuild+"/:command/permissions", a.getCommandPermissions)
	httpapi.Handle(r, "PUT "+inGuild+"/:command/permissions", a.setCommandPermissions)
}

func commandSet(c *httpapi.Call) command.Set {
	set := command.Set{ApplicationID: c.ID("application")}
	if c.Param("guild") != "" {
		set.GuildID = new(c.ID("guild"))
	}
	return set
}

type commandsQuery struct {
	WithLocalizations bool `json:"with_localizations"`
}

func (a *api) listCommands(c *httpapi.Call, in commandsQuery) ([]wire.Command, error) {
	locale := everyLocale
	if !in.WithLocalizations {
		accepted, _, _ := strings.Cut(c.Request.Header.Get("Accept-Language"), ",")
		locale = wire.CommandLocale(cmp.Or(c.Request.Header.Get("X-Discord-Locale"), accepted, command.DefaultLocale))
	}
	return shape.Many(locale.Command)(a.Commands.List(c, c.Actor, commandSet(c)))
}

func (a *api) createCommand(c *httpapi.Call, in models.CommandDefinition) (wire.Command, error) {
	saved, isNew, err := a.Commands.Create(c, c.Actor, commandSet(c), in)
	if isNew {
		c.Status = http.StatusCreated
	}
	return shape.One(everyLocale.Command)(saved, err)
}

func (a *api) overwriteCommands(c *httpapi.Call, in []command.Draft) ([]wire.Command, error) {
	return shape.Many(everyLocale.Command)(a.Commands.Overwrite(c, c.Actor, commandSet(c), in))
}

func (a *api) getCommand(c *httpapi.Call, _ httpapi.None) (wire.Command, error) {
	return shape.One(everyLocale.Command)(a.Commands.Get(c, c.Actor, commandSet(c), c.ID("command")))
}

func (a *api) editCommand(c *httpapi.Call, in command.Patch) (wire.Command, error) {
	return shape.One(everyLocale.Command)(a.Commands.Edit(c, c.Actor, commandSet(c), c.ID("command"), in))
}

func (a *api) deleteCommand(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Commands.Delete(c, c.Actor, commandSet(c), c.ID("command")))
}

func (a *api) listCommandPermissions(c *httpapi.Call, _ httpapi.None) ([]wire.CommandPermissions, error) {
	return shape.Many(a.wire(c).CommandPermissions)(
		a.Commands.ListPermissions(c, c.Actor, c.ID("guild"), c.ID("application")))
}

func (a *api) getCommandPermissions(c *httpapi.Call, _ httpapi.None) (wire.CommandPermissions, error) {
	return shape.One(a.wire(c).CommandPermissions)(
		a.Commands.Permissions(c, c.Actor, c.ID("guild"), c.ID("application"), c.ID("command")))
}

type commandPermissionsRequest struct {
	Permissions []models.CommandRule `json:"permissions"`
}

func (a *api) setCommandPermissions(c *httpapi.Call, in commandPermissionsRequest) (wire.CommandPermissions, error) {
	return shape.One(a.wire(c).CommandPermissions)(
		a.Commands.SetPermissions(c, c.Actor, c.ID("guild"), c.ID("application"), c.ID("command"), in.Permissions))
}

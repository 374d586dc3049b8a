package chat

import (
	"fmt"
	"net/http"

	"github.com/guildhall-chat/guildhall/internal/command"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) commandRoutes(r *httpapi.Router) {
	for _, set := range []struct{ path, kind string }{{"/commands", "global"}, {"/guilds/:guild/commands", "guild"}} {
		doc := func(format string) httpapi.Option { return httpapi.Doc(fmt.Sprintf(format, set.kind)) }
		httpapi.Handle(r, "GET "+set.path, a.listCommands, doc("List your %s commands."))
		httpapi.Handle(r, "POST "+set.path, a.createCommand, httpapi.Status(http.StatusCreated, http.StatusOK),
			doc("Register a %s command, or replace the one of that name."))
		httpapi.Handle(r, "PUT "+set.path, a.overwriteCommands, doc("Replace all your %s commands."))
		httpapi.Handle(r, "GET "+set.path+"/:command", a.getCommand, doc("Get a %s command."))
		httpapi.Handle(r, "PUT|PATCH "+set.path+"/:command", a.editCommand, doc("Change a %s command."))
		httpapi.Handle(r, "DELETE "+set.path+"/:command", a.deleteCommand, doc("Delete a %s command."))
	}
	const permissions = "/guilds/:guild/agents/:agent/command-permissions"
	httpapi.Handle(r, "GET "+permissions, a.listCommandPermissions, httpapi.Doc("List who may use an agent's commands."))
	httpapi.Handle(r, "PUT "+permissions+"/:command", a.setCommandPermissions,
		httpapi.Doc("Say who may use a command or, with the agent's id, all its commands."))
}

func commandSet(c *httpapi.Call) command.Set {
	set := command.Set{ApplicationID: c.Actor.ID}
	if c.Param("guild") != "" {
		set.GuildID = new(c.ID("guild"))
	}
	return set
}

// commandFields is a command.Patch in this dialect's spelling.
type commandFields struct {
	Name                     models.Optional[string]                      `json:"name"`
	NameLocalizations        models.Optional[models.Translations]         `json:"nameLocalizations"`
	Description              models.Optional[string]                      `json:"description"`
	DescriptionLocalizations models.Optional[models.Translations]         `json:"descriptionLocalizations"`
	Options                  models.Optional[[]models.CommandOption]      `json:"options"`
	DefaultMemberPermissions models.Optional[*models.Permissions]         `json:"defaultMemberPermissions"`
	DMPermission             models.Optional[*bool]                       `json:"dmPermission"`
	Contexts                 models.Optional[[]models.InteractionContext] `json:"contexts"`
	IntegrationTypes         models.Optional[[]int]                       `json:"-"`
	NSFW                     models.Optional[bool]                        `json:"nsfw"`
}

type commandRequest struct {
	ID   models.ID          `json:"id,omitzero"`
	Type models.CommandType `json:"type,omitempty"`
	commandFields
}

func (in commandRequest) draft() command.Draft {
	definition := command.Patch(in.commandFields).Apply(models.CommandDefinition{Type: in.Type})
	return command.Draft{ID: in.ID, CommandDefinition: definition}
}

func (a *api) listCommands(c *httpapi.Call, _ httpapi.None) ([]view.Command, error) {
	return shape.Many(a.view.Command)(a.Commands.List(c, c.Actor, commandSet(c)))
}

func (a *api) createCommand(c *httpapi.Call, in commandRequest) (view.Command, error) {
	saved, isNew, err := a.Commands.Create(c, c.Actor, commandSet(c), in.draft().CommandDefinition)
	if !isNew {
		c.Status = http.StatusOK
	}
	return shape.One(a.view.Command)(saved, err)
}

func (a *api) overwriteCommands(c *httpapi.Call, in []commandRequest) ([]view.Command, error) {
	drafts := shape.List(in, commandRequest.draft)
	return shape.Many(a.view.Command)(a.Commands.Overwrite(c, c.Actor, commandSet(c), drafts))
}

func (a *api) getCommand(c *httpapi.Call, _ httpapi.None) (view.Command, error) {
	return shape.One(a.view.Command)(a.Commands.Get(c, c.Actor, commandSet(c), c.ID("command")))
}

func (a *api) editCommand(c *httpapi.Call, in commandFields) (view.Command, error) {
	return shape.One(a.view.Command)(a.Commands.Edit(c, c.Actor, commandSet(c), c.ID("command"), command.Patch(in)))
}

func (a *api) deleteCommand(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Commands.Delete(c, c.Actor, commandSet(c), c.ID("command")))
}

func (a *api) usableCommands(c *httpapi.Call, _ httpapi.None) ([]view.Command, error) {
	return shape.Many(a.view.Command)(a.Commands.Usable(c, c.Actor, place(c)))
}

func (a *api) listCommandPermissions(c *httpapi.Call, _ httpapi.None) ([]view.CommandPermissions, error) {
	return shape.Many(a.view.CommandPermissions)(a.Commands.ListPermissions(c, c.Actor, c.ID("guild"), c.ID("agent")))
}

type commandPermissionsRequest struct {
	Permissions []models.CommandRule `json:"permissions"`
}

func (a *api) setCommandPermissions(c *httpapi.Call, in commandPermissionsRequest) (view.CommandPermissions, error) {
	return shape.One(a.view.CommandPermissions)(
		a.Commands.SetPermissions(c, c.Actor, c.ID("guild"), c.ID("agent"), c.ID("command"), in.Permissions))
}

package chat

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) roleRoutes(r *httpapi.Router) {
	const roles = " /guilds/:guild/roles"
	httpapi.Handle(r, "GET"+roles, a.listRoles, httpapi.Doc("List roles, lowest first."))
	httpapi.Handle(r, "POST"+roles, a.createRole, httpapi.Created, httpapi.Doc("Create a role."))
	httpapi.Handle(r, "PUT|PATCH"+roles, a.reorderRoles, httpapi.Doc("Reorder roles."))
	httpapi.Handle(r, "GET"+roles+"/:role", a.getRole, httpapi.Doc("Get a role."))
	httpapi.Handle(r, "PUT|PATCH"+roles+"/:role", a.editRole, httpapi.Doc("Change a role."))
	httpapi.Handle(r, "DELETE"+roles+"/:role", a.deleteRole, httpapi.Doc("Delete a role."))
}

type roleRequest struct {
	Name        models.Optional[string]                   `json:"name,omitzero"`
	Permissions models.Optional[models.NativePermissions] `json:"permissions,omitzero"`
	Color       models.Optional[string]                   `json:"color,omitzero"`
	Hoist       models.Optional[bool]                     `json:"hoist,omitzero"`
	Mentionable models.Optional[bool]                     `json:"mentionable,omitzero"`
	Position    models.Optional[int]                      `json:"position,omitzero"`
}

func (in roleRequest) patch() (guild.RolePatch, error) {
	digits := strings.TrimPrefix(cmp.Or(in.Color.Value, "#000000"), "#")
	color, err := strconv.ParseUint(digits, 16, 24)
	if err != nil || len(digits) != len("rrggbb") {
		return guild.RolePatch{}, fault.BadField("color", "Must be a colour such as #b48cff.")
	}
	return guild.RolePatch{
		Name: in.Name, NativePermissions: in.Permissions, Hoist: in.Hoist, Mentionable: in.Mentionable,
		Position: in.Position, Color: models.Optional[int]{Value: int(color), Set: in.Color.Set},
	}, nil
}

func (a *api) listRoles(c *httpapi.Call, _ httpapi.None) ([]view.Role, error) {
	return shape.Many(a.view.Role)(a.Guilds.Roles(c, c.Actor, place(c)))
}

func (a *api) getRole(c *httpapi.Call, _ httpapi.None) (view.Role, error) {
	return shape.One(a.view.Role)(a.Guilds.Role(c, c.Actor, place(c), c.ID("role")))
}

func (a *api) createRole(c *httpapi.Call, in roleRequest) (view.Role, error) {
	in.Name.Set, in.Permissions.Set = true, true
	draft, err := in.patch()
	if err != nil {
		return view.Role{}, err
	}
	return shape.One(a.view.Role)(a.Guilds.CreateRole(c, c.Actor, place(c), draft))
}

func (a *api) editRole(c *httpapi.Call, in roleRequest) (view.Role, error) {
	patch, err := in.patch()
	if err != nil {
		return view.Role{}, err
	}
	return shape.One(a.view.Role)(a.Guilds.EditRole(c, c.Actor, place(c), c.ID("role"), patch))
}

type rolePosition struct {
	ID       models.ID `json:"id"`
	Position int       `json:"position"`
}

func (a *api) reorderRoles(c *httpapi.Call, in []rolePosition) ([]view.Role, error) {
	moves := shape.List(in, func(move rolePosition) guild.RolePosition { return guild.RolePosition(move) })
	return shape.Many(a.view.Role)(a.Guilds.ReorderRoles(c, c.Actor, place(c), moves))
}

func (a *api) deleteRole(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Guilds.DeleteRole(c, c.Actor, place(c), c.ID("role")))
}

package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) roleRoutes(r *httpapi.Router) {
	const roles = " /guilds/:guild/roles"
	httpapi.Handle(r, "GET"+roles, a.listRoles)
	httpapi.Handle(r, "POST"+roles, a.createRole, httpapi.MaxBody(media.MaxImageBody))
	httpapi.Handle(r, "PATCH"+roles, a.reorderRoles)
	httpapi.Handle(r, "GET"+roles+"/member-counts", a.countRoleHolders)
	httpapi.Handle(r, "GET"+roles+"/:role", a.getRole)
	httpapi.Handle(r, "PATCH"+roles+"/:role", a.editRole, httpapi.MaxBody(media.MaxImageBody))
	httpapi.Handle(r, "DELETE"+roles+"/:role", a.deleteRole)
}

type roleRequest struct {
	Name        *string                 `json:"name"`
	Permissions *models.Permissions     `json:"permissions"`
	Color       models.Optional[int]    `json:"color"`
	Colors      *wire.RoleColors        `json:"colors"`
	Hoist       models.Optional[bool]   `json:"hoist"`
	Mentionable models.Optional[bool]   `json:"mentionable"`
	Icon        models.Optional[string] `json:"icon"`
	Emoji       models.Optional[string] `json:"unicode_emoji"`
}

// unlessNull is for a field in which null means the same as leaving it out.
func unlessNull[T any](value *T) models.Optional[T] {
	if value == nil {
		return models.Optional[T]{}
	}
	return models.Some(*value)
}

func (a *api) rolePatch(c *httpapi.Call, in roleRequest) guild.RolePatch {
	patch := guild.RolePatch{
		Name: unlessNull(in.Name), Permissions: unlessNull(in.Permissions), Hoist: in.Hoist,
		Mentionable: in.Mentionable,
		Emoji:       in.Emoji, Icon: a.inlineImage(c, "icon", in.Icon),
	}
	if in.Colors == nil && in.Color.Set {
		in.Colors = &wire.RoleColors{Primary: in.Color.Value}
	}
	if colors := in.Colors; colors != nil {
		patch.Color = models.Some(colors.Primary)
		patch.SecondaryColor, patch.TertiaryColor = models.Some(colors.Secondary), models.Some(colors.Tertiary)
	}
	return patch
}

func (a *api) listRoles(c *httpapi.Call, _ httpapi.None) ([]wire.Role, error) {
	return shape.Many(a.wire(c).Role)(a.Guilds.Roles(c, c.Actor, place(c)))
}

func (a *api) getRole(c *httpapi.Call, _ httpapi.None) (wire.Role, error) {
	return shape.One(a.wire(c).Role)(a.Guilds.Role(c, c.Actor, place(c), c.ID("role")))
}

func (a *api) countRoleHolders(c *httpapi.Call, _ httpapi.None) (map[models.ID]int, error) {
	return a.Guilds.CountHolders(c, c.Actor, place(c))
}

func (a *api) createRole(c *httpapi.Call, in roleRequest) (wire.Role, error) {
	return shape.One(a.wire(c).Role)(a.Guilds.CreateRole(c, c.Actor, place(c), a.rolePatch(c, in)))
}

func (a *api) editRole(c *httpapi.Call, in roleRequest) (wire.Role, error) {
	return shape.One(a.wire(c).Role)(a.Guilds.EditRole(c, c.Actor, place(c), c.ID("role"), a.rolePatch(c, in)))
}

type rolePosition struct {
	ID       models.ID `json:"id"`
	Position *int      `json:"position"`
}

func (a *api) reorderRoles(c *httpapi.Call, in []rolePosition) ([]wire.Role, error) {
	var moves []guild.RolePosition
	for _, move := range in {
		if move.Position != nil {
			moves = append(moves, guild.RolePosition{ID: move.ID, Position: *move.Position})
		}
	}
	return shape.Many(a.wire(c).Role)(a.Guilds.ReorderRoles(c, c.Actor, place(c), moves))
}

func (a *api) deleteRole(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Guilds.DeleteRole(c, c.Actor, place(c), c.ID("role")))
}

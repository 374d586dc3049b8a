package chat

import (
	"cmp"

	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) emoteRoutes(r *httpapi.Router) {
	const emotes = " /guilds/:guild/emotes"
	httpapi.Handle(r, "GET"+emotes, a.listEmotes, httpapi.Doc("List a guild's emotes."))
	httpapi.Handle(r, "POST"+emotes, a.createEmote, httpapi.Created, httpapi.Doc("Add an emote."))
	httpapi.Handle(r, "PUT|PATCH"+emotes+"/:emote", a.editEmote, httpapi.Doc("Change an emote."))
	httpapi.Handle(r, "DELETE"+emotes+"/:emote", a.deleteEmote, httpapi.Doc("Delete an emote."))
}

func (a *api) listEmotes(c *httpapi.Call, _ httpapi.None) ([]view.Emote, error) {
	return shape.Many(a.view.Emote)(a.Guilds.Emotes(c, c.Actor, place(c)))
}

// createEmoteRequest names its upload in either URL field.
type createEmoteRequest struct {
	Name     string      `json:"name"`
	URL      string      `json:"url,omitempty"`
	ImageURL string      `json:"imageUrl,omitempty"`
	RoleIDs  []models.ID `json:"roleIds,omitempty"`
}

func (a *api) createEmote(c *httpapi.Call, in createEmoteRequest) (view.Emote, error) {
	return shape.One(a.view.Emote)(a.Guilds.CreateEmote(c, c.Actor, place(c), guild.EmotePatch{
		Name: models.Some(in.Name), RoleIDs: models.Some(in.RoleIDs),
		Image: a.uploadedImage(c, models.Some(cmp.Or(in.URL, in.ImageURL))),
	}))
}

type editEmoteRequest struct {
	Name    models.Optional[string]      `json:"name,omitzero"`
	RoleIDs models.Optional[[]models.ID] `json:"roleIds,omitzero"`
}

func (a *api) editEmote(c *httpapi.Call, in editEmoteRequest) (view.Emote, error) {
	patch := guild.EmotePatch{Name: in.Name, RoleIDs: in.RoleIDs}
	return shape.One(a.view.Emote)(a.Guilds.EditEmote(c, c.Actor, place(c), c.ID("emote"), patch))
}

func (a *api) deleteEmote(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Guilds.DeleteEmote(c, c.Actor, place(c), c.ID("emote")))
}

package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) emojiRoutes(r *httpapi.Router) {
	const ofGuild, ofApplication = " /guilds/:guild/emojis", " /applications/:application/emojis"
	httpapi.Handle(r, "GET"+ofGuild, a.listEmojis)
	httpapi.Handle(r, "POST"+ofGuild, a.createEmoji, httpapi.Created, httpapi.MaxBody(media.MaxImageBody))
	httpapi.Handle(r, "GET"+ofGuild+"/:emoji", a.getEmoji)
	httpapi.Handle(r, "PATCH"+ofGuild+"/:emoji", a.editEmoji)
	httpapi.Handle(r, "DELETE"+ofGuild+"/:emoji", a.deleteEmoji)
	httpapi.Handle(r, "GET"+ofApplication, a.listApplicationEmojis)
	httpapi.Handle(r, "POST"+ofApplication, a.createApplicationEmoji, httpapi.Created,
		httpapi.MaxBody(media.MaxImageBody))
	httpapi.Handle(r, "GET"+ofApplication+"/:emoji", a.getApplicationEmoji)
	httpapi.Handle(r, "PATCH"+ofApplication+"/:emoji", a.editApplicationEmoji)
	httpapi.Handle(r, "DELETE"+ofApplication+"/:emoji", a.deleteApplicationEmoji)
}

type emojiRequest struct {
	Name  *string                      `json:"name"`
	Image models.Optional[string]      `json:"image"`
	Roles models.Optional[[]models.ID] `json:"roles"`
}

func (a *api) emotePatch(c *httpapi.Call, in emojiRequest) guild.EmotePatch {
	return guild.EmotePatch{Name: unlessNull(in.Name), RoleIDs: in.Roles, Image: a.inlineImage(c, "image", in.Image)}
}

func (a *api) listEmojis(c *httpapi.Call, _ httpapi.None) ([]wire.Emoji, error) {
	return shape.Many(a.wire(c).Emoji)(a.Guilds.Emotes(c, c.Actor, place(c)))
}

func (a *api) getEmoji(c *httpapi.Call, _ httpapi.None) (wire.Emoji, error) {
	return shape.One(a.wire(c).Emoji)(a.Guilds.Emote(c, c.Actor, place(c), c.ID("emoji")))
}

func (a *api) createEmoji(c *httpapi.Call, in emojiRequest) (wire.Emoji, error) {
	return shape.One(a.wire(c).Emoji)(a.Guilds.CreateEmote(c, c.Actor, place(c), a.emotePatch(c, in)))
}

func (a *api) editEmoji(c *httpapi.Call, in emojiRequest) (wire.Emoji, error) {
	return shape.One(a.wire(c).Emoji)(a.Guilds.EditEmote(c, c.Actor, place(c), c.ID("emoji"), a.emotePatch(c, in)))
}

func (a *api) deleteEmoji(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Guilds.DeleteEmote(c, c.Actor, place(c), c.ID("emoji")))
}

type applicationEmojis struct {
	Items []wire.Emoji `json:"items"`
}

func (a *api) listApplicationEmojis(c *httpapi.Call, _ httpapi.None) (applicationEmojis, error) {
	emotes, err := a.Guilds.ApplicationEmotes(c, c.Actor, c.ID("application"))
	return applicationEmojis{shape.List(emotes, a.wire(c).Emoji)}, err
}

func (a *api) getApplicationEmoji(c *httpapi.Call, _ httpapi.None) (wire.Emoji, error) {
	return shape.One(a.wire(c).Emoji)(a.Guilds.ApplicationEmote(c, c.Actor, c.ID("application"), c.ID("emoji")))
}

func (a *api) createApplicationEmoji(c *httpapi.Call, in emojiRequest) (wire.Emoji, error) {
	return shape.One(a.wire(c).Emoji)(a.Guilds.CreateApplicationEmote(c, c.Actor, c.ID("application"),
		a.emotePatch(c, in)))
}

func (a *api) editApplicationEmoji(c *httpapi.Call, in emojiRequest) (wire.Emoji, error) {
	emote, err := a.Guilds.EditApplicationEmote(c, c.Actor, c.ID("application"), c.ID("emoji"), a.emotePatch(c, in))
	return shape.One(a.wire(c).Emoji)(emote, err)
}

func (a *api) deleteApplicationEmoji(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Guilds.DeleteApplicationEmote(c, c.Actor, c.ID("application"), c.ID("emoji")))
}

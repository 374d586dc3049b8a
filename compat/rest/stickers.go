package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/sticker"
)

func (a *api) stickerRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /guilds/:guild/stickers", a.listStickers)
	httpapi.Handle(r, "POST /guilds/:guild/stickers", a.createSticker, httpapi.Created, httpapi.Uploads(media.MaxSize))
	httpapi.Handle(r, "GET /guilds/:guild/stickers/:sticker", a.getGuildSticker)
	httpapi.Handle(r, "PATCH /guilds/:guild/stickers/:sticker", a.editSticker)
	httpapi.Handle(r, "DELETE /guilds/:guild/stickers/:sticker", a.deleteSticker)
	httpapi.Handle(r, "GET /stickers/:sticker", a.getSticker)
	httpapi.Handle(r, "GET /sticker-packs", listStickerPacks, httpapi.Public)
	httpapi.Raw(r, "GET /sticker-packs/:pack", func(*httpapi.Call) error { return sticker.ErrPackNotFound })
}

func (a *api) listStickers(c *httpapi.Call, _ httpapi.None) ([]wire.Sticker, error) {
	return shape.Many(a.wire(c).Sticker)(a.Stickers.List(c, c.Actor, c.ID("guild")))
}

func (a *api) createSticker(c *httpapi.Call, in sticker.Patch) (wire.Sticker, error) {
	if len(c.Files) != 1 {
		return wire.Sticker{}, fault.BadField("file", "A sticker needs one file, in a multipart body.")
	}
	return shape.One(a.wire(c).Sticker)(a.Stickers.Create(c, c.Actor, c.ID("guild"), in, c.Files[0].Content))
}

func (a *api) getGuildSticker(c *httpapi.Call, _ httpapi.None) (wire.Sticker, error) {
	return shape.One(a.wire(c).Sticker)(a.Stickers.Get(c, c.Actor, c.ID("guild"), c.ID("sticker")))
}

func (a *api) editSticker(c *httpapi.Call, in sticker.Patch) (wire.Sticker, error) {
	return shape.One(a.wire(c).Sticker)(a.Stickers.Edit(c, c.Actor, c.ID("guild"), c.ID("sticker"), in))
}

func (a *api) deleteSticker(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Stickers.Delete(c, c.Actor, c.ID("guild"), c.ID("sticker")))
}

func (a *api) getSticker(c *httpapi.Call, _ httpapi.None) (wire.Sticker, error) {
	return shape.One(a.wire(c).Sticker)(a.Stickers.Find(c, c.ID("sticker")))
}

type stickerPacks struct {
	Packs [0]struct{} `json:"sticker_packs"`
}

// listStickerPacks has nothing to list: packs are Discord's own artwork.
func listStickerPacks(*httpapi.Call, httpapi.None) (stickerPacks, error) { return stickerPacks{}, nil }

package rest

import (
	"context"
	"strconv"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/models"
)

// hashedImages lists the CDN's folders in which a file is named by an image's hash, which alone finds it.
var hashedImages = []string{
	"/avatars/:owner", "/icons/:owner", "/banners/:owner", "/splashes/:owner", "/discovery-splashes/:owner",
	"/role-icons/:owner", "/app-icons/:owner", "/channel-icons/:owner", "/guild-events/:owner",
	"/guilds/:guild/users/:owner/avatars", "/guilds/:guild/users/:owner/banners",
}

// cdnRoutes stands in for cdn.discordapp.com. An image is served as uploaded, whatever format and size are asked for.
func (a *api) cdnRoutes(r *httpapi.Router) {
	// open gets the request's context, since a download may take longer than a call's own lasts.
	serve := func(folder string, open func(ctx context.Context, c *httpapi.Call, stem string) (*media.File, error)) {
		httpapi.Raw(r, "GET|HEAD /cdn"+folder+"/:name", func(c *httpapi.Call) error {
			stem, _, _ := strings.Cut(c.Param("name"), ".")
			file, err := open(c.Request.Context(), c, stem)
			if err == nil {
				file.Serve(c.Writer, c.Request)
			}
			return err
		}, httpapi.Public)
	}
	for _, folder := range hashedImages {
		serve(folder, func(ctx context.Context, _ *httpapi.Call, hash string) (*media.File, error) {
			return a.Media.OpenImage(ctx, hash)
		})
	}
	for folder, open := range map[string]func(context.Context, models.ID) (*media.File, error){
		"/emojis": a.Media.OpenEmote, "/stickers": a.Stickers.Open,
	} {
		serve(folder, func(ctx context.Context, _ *httpapi.Call, stem string) (*media.File, error) {
			id, _ := models.ParseID(stem)
			return open(ctx, id)
		})
	}
	serve("/attachments/:id/:key", func(ctx context.Context, c *httpapi.Call, _ string) (*media.File, error) {
		return a.Media.OpenAttachment(ctx, c.ID("id"), c.Param("key"), c.Param("name"))
	})
	serve("/embed/avatars", func(_ context.Context, _ *httpapi.Call, stem string) (*media.File, error) {
		index, err := strconv.Atoi(stem)
		if err != nil {
			return nil, fault.ErrNotFound
		}
		return media.DefaultAvatar(index)
	})
}

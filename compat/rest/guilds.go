package rest

import (
	"encoding/json"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// minGuildName is Discord's; the native door takes one character.
	minGuildName  = 2
	guildsPerPage = 200
)

func (a *api) guildRoutes(r *httpapi.Router) {
	images := httpapi.MaxBody(media.MaxImageBody)
	httpapi.Handle(r, "POST /guilds", a.createGuild, httpapi.Created, images)
	httpapi.Handle(r, "GET /guilds/:guild", a.getGuild)
	httpapi.Handle(r, "PATCH /guilds/:guild", a.editGuild, images)
	httpapi.Handle(r, "DELETE /guilds/:guild", a.deleteGuild)
	httpapi.Handle(r, "GET /guilds/:guild/preview", a.previewGuild)
	httpapi.Handle(r, "PUT /guilds/:guild/incident-actions", a.setIncidentActions)
	httpapi.Handle(r, "GET /users/@me/guilds", a.listOwnGuilds)
	httpapi.Handle(r, "DELETE /users/@me/guilds/:guild", a.leaveGuild)
	a.roleRoutes(r)
	a.memberRoutes(r)
	a.moderationRoutes(r)
	a.inviteRoutes(r)
	a.emojiRoutes(r)
}

// inlineImage is an image field that holds a data URI.
func (a *api) inlineImage(c *httpapi.Call, field string, dataURI models.Optional[string]) guild.Image {
	return guild.NewImage(dataURI, func(text string) (models.Asset, error) {
		return a.Media.SaveImage(c, c.Actor.ID, field, text)
	})
}

func optionalTime(t models.Optional[wire.Time]) models.Optional[time.Time] {
	return models.Optional[time.Time]{Value: time.Time(t.Value), Set: t.Set}
}

type guildSettings struct {
	Name                 models.Optional[string]    `json:"name"`
	Description          models.Optional[string]    `json:"description"`
	Locale               models.Optional[string]    `json:"preferred_locale"`
	Icon                 models.Optional[string]    `json:"icon"`
	Banner               models.Optional[string]    `json:"banner"`
	Splash               models.Optional[string]    `json:"splash"`
	DiscoverySplash      models.Optional[string]    `json:"discovery_splash"`
	VerificationLevel    models.Optional[int]       `json:"verification_level"`
	DefaultNotifications models.Optional[int]       `json:"default_message_notifications"`
	ContentFilter        models.Optional[int]       `json:"explicit_content_filter"`
	AFKTimeout           models.Optional[int]       `json:"afk_timeout"`
	SystemChannelFlags   models.Optional[int]       `json:"system_channel_flags"`
	ProgressBar          models.Optional[bool]      `json:"premium_progress_bar_enabled"`
	Features             *[]string                  `json:"features"`
	AFKChannelID         models.Optional[models.ID] `json:"afk_channel_id"`
	SystemChannelID      models.Optional[models.ID] `json:"system_channel_id"`
	RulesChannelID       models.Optional[models.ID] `json:"rules_channel_id"`
	UpdatesChannelID     models.Optional[models.ID] `json:"public_updates_channel_id"`
	SafetyChannelID      models.Optional[models.ID] `json:"safety_alerts_channel_id"`
	OwnerID              models.ID                  `json:"owner_id"`
}

func (a *api) guildPatch(c *httpapi.Call, in guildSettings) (guild.Patch, error) {
	patch := guild.Patch{
		Name: in.Name, Description: in.Description, Locale: in.Locale, VerificationLevel: in.VerificationLevel,
		DefaultNotifications: in.DefaultNotifications, ContentFilter: in.ContentFilter, AFKTimeout: in.AFKTimeout,
		SystemChannelFlags: in.SystemChannelFlags, ProgressBar: in.ProgressBar, AFKChannelID: in.AFKChannelID,
		SystemChannelID: in.SystemChannelID, RulesChannelID: in.RulesChannelID, UpdatesChannelID: in.UpdatesChannelID,
		SafetyChannelID: in.SafetyChannelID,
		OwnerID:         models.Optional[models.ID]{Value: in.OwnerID, Set: in.OwnerID != 0},
		Icon:            a.inlineImage(c, "icon", in.Icon), Banner: a.inlineImage(c, "banner", in.Banner),
		Splash:          a.inlineImage(c, "splash", in.Splash),
		DiscoverySplash: a.inlineImage(c, "discovery_splash", in.DiscoverySplash),
	}
	if in.Features != nil {
		patch.Features = models.Some(*in.Features)
	}
	var check fault.Check
	if in.Name.Set {
		check.Length("name", strings.TrimSpace(in.Name.Value), minGuildName, guild.MaxName)
	}
	return patch, check.Err()
}

type createGuildRequest struct {
	guildSettings
	Roles    []json.RawMessage `json:"roles"`
	Channels []json.RawMessage `json:"channels"`
}

func (a *api) createGuild(c *httpapi.Call, in createGuildRequest) (wire.Guild, error) {
	if len(in.Roles)+len(in.Channels) > 0 {
		return wire.Guild{}, fault.ErrInvalid.Saying("Add roles and channels once the guild exists.")
	}
	settings, err := a.guildPatch(c, in.guildSettings)
	if err != nil {
		return wire.Guild{}, err
	}
	state, err := a.Guilds.Create(c, c.Actor, settings)
	if err != nil {
		return wire.Guild{}, err
	}
	return a.wire(c).Guild(state.Guild), nil
}

func (a *api) editGuild(c *httpapi.Call, in guildSettings) (wire.Guild, error) {
	patch, err := a.guildPatch(c, in)
	if err != nil {
		return wire.Guild{}, err
	}
	edited, err := a.Guilds.Edit(c, c.Actor, place(c), patch)
	if err != nil {
		return wire.Guild{}, err
	}
	return a.wire(c).Guild(edited.Guild, edited.Stickers...), nil
}

type countsQuery struct {
	WithCounts bool `json:"with_counts"`
}

// guildCounts returns nil unless the counts are wanted.
func (a *api) guildCounts(c *httpapi.Call, wanted bool, guildID models.ID) (*wire.GuildCounts, error) {
	if !wanted {
		return nil, nil
	}
	counts, err := a.Guilds.Count(c, guildID)
	return new(wire.GuildCounts(counts)), err
}

type countedGuild struct {
	wire.Guild
	*wire.GuildCounts
}

func (a *api) getGuild(c *httpapi.Call, in countsQuery) (countedGuild, error) {
	found, err := a.Guilds.Get(c, c.Actor, place(c))
	if err != nil {
		return countedGuild{}, err
	}
	counts, err := a.guildCounts(c, in.WithCounts, found.Guild.ID)
	return countedGuild{a.wire(c).Guild(found.Guild, found.Stickers...), counts}, err
}

type guildPreview struct {
	wire.InviteGuild
	*wire.GuildCounts
	HomeHeader      wire.Null      `json:"home_header"`
	DiscoverySplash *string        `json:"discovery_splash"`
	Emojis          []wire.Emoji   `json:"emojis"`
	Stickers        []wire.Sticker `json:"stickers"`
}

func (a *api) previewGuild(c *httpapi.Call, _ httpapi.None) (guildPreview, error) {
	g, err := a.getGuild(c, countsQuery{WithCounts: true})
	return guildPreview{g.InviteGuild, g.GuildCounts, nil, g.DiscoverySplash, g.Emojis, g.Stickers}, err
}

func (a *api) deleteGuild(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Guilds.Delete(c, c.Actor, place(c)))
}

func (a *api) leaveGuild(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Guilds.Leave(c, c.Actor, place(c)))
}

type incidentRequest struct {
	Invites models.Optional[wire.Time] `json:"invites_disabled_until"`
	DMs     models.Optional[wire.Time] `json:"dms_disabled_until"`
}

func (a *api) setIncidentActions(c *httpapi.Call, in incidentRequest) (wire.IncidentsData, error) {
	patch := guild.Patch{InvitesPausedUntil: optionalTime(in.Invites), DMsPausedUntil: optionalTime(in.DMs)}
	edited, err := a.Guilds.Edit(c, c.Actor, place(c), patch)
	if err != nil {
		return wire.IncidentsData{}, err
	}
	return a.wire(c).IncidentsData(edited.Guild.Guild), nil
}

type guildPageQuery struct {
	Before     models.ID            `json:"before"`
	After      models.ID            `json:"after"`
	Limit      models.Optional[int] `json:"limit"`
	WithCounts bool                 `json:"with_counts"`
}

func (q guildPageQuery) page(limit int) guild.Page {
	return guild.Page{Before: q.Before, After: q.After, Limit: q.Limit.Or(limit)}
}

type ownGuild struct {
	wire.PartialGuild
	*wire.GuildCounts
	Owner       bool               `json:"owner"`
	Permissions models.Permissions `json:"permissions"`
}

func (a *api) listOwnGuilds(c *httpapi.Call, in guildPageQuery) ([]ownGuild, error) {
	var check fault.Check
	if check.Range("limit", in.Limit.Or(guildsPerPage), 1, guildsPerPage); check.Err() != nil {
		return nil, check.Err()
	}
	mine, err := a.Guilds.Mine(c, c.Actor, in.page(guildsPerPage))
	if err != nil {
		return nil, err
	}
	listed := make([]ownGuild, len(mine))
	for i, m := range mine {
		counts, err := a.guildCounts(c, in.WithCounts, m.Guild.ID)
		if err != nil {
			return nil, err
		}
		listed[i] = ownGuild{
			a.wire(c).PartialGuild(m.Guild), counts, m.Guild.OwnerID == c.Actor.ID, m.Permissions.Discord(),
		}
	}
	return listed, nil
}

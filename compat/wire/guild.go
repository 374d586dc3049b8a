package wire

import (
	"slices"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// standardFeatures are what Discord sells or grants case by case, and every guild has here.
var standardFeatures = []string{
	"ANIMATED_BANNER", "ANIMATED_ICON", "APPLICATION_COMMAND_PERMISSIONS_V2", "AUTO_MODERATION", "BANNER",
	"INVITE_SPLASH", "NEWS", "ROLE_ICONS", "VANITY_URL",
}

// videoUsers is Discord's usual limit, which libraries expect to find.
const videoUsers = 25

// PartialGuild is what every form of a guild has.
type PartialGuild struct {
	ID       models.ID `json:"id"`
	Name     string    `json:"name"`
	Icon     *string   `json:"icon"`
	Banner   *string   `json:"banner"`
	Features []string  `json:"features"`
}

// InviteGuild is a guild as an invite shows it.
type InviteGuild struct {
	PartialGuild
	Description              *string `json:"description"`
	Splash                   *string `json:"splash"`
	VerificationLevel        int     `json:"verification_level"`
	VanityURLCode            *string `json:"vanity_url_code"`
	NSFW                     bool    `json:"nsfw"`
	NSFWLevel                int     `json:"nsfw_level"`
	PremiumSubscriptionCount int     `json:"premium_subscription_count"`
}

// Guild is a guild with its roles and emojis.
type Guild struct {
	InviteGuild
	OwnerID                     models.ID      `json:"owner_id"`
	ApplicationID               Null           `json:"application_id"`
	HomeHeader                  Null           `json:"home_header"`
	DiscoverySplash             *string        `json:"discovery_splash"`
	Region                      string         `json:"region"`
	PreferredLocale             string         `json:"preferred_locale"`
	AFKChannelID                models.ID      `json:"afk_channel_id"`
	AFKTimeout                  int            `json:"afk_timeout"`
	SystemChannelID             models.ID      `json:"system_channel_id"`
	SystemChannelFlags          int            `json:"system_channel_flags"`
	RulesChannelID              models.ID      `json:"rules_channel_id"`
	PublicUpdatesChannelID      models.ID      `json:"public_updates_channel_id"`
	SafetyAlertsChannelID       models.ID      `json:"safety_alerts_channel_id"`
	WidgetEnabled               bool           `json:"widget_enabled"`
	WidgetChannelID             models.ID      `json:"widget_channel_id"`
	DefaultMessageNotifications int            `json:"default_message_notifications"`
	ExplicitContentFilter       int            `json:"explicit_content_filter"`
	MFALevel                    int            `json:"mfa_level"`
	MaxPresences                Null           `json:"max_presences"`
	MaxMembers                  int            `json:"max_members"`
	MaxVideoChannelUsers        int            `json:"max_video_channel_users"`
	MaxStageVideoChannelUsers   int            `json:"max_stage_video_channel_users"`
	PremiumTier                 int            `json:"premium_tier"`
	PremiumProgressBarEnabled   bool           `json:"premium_progress_bar_enabled"`
	IncidentsData               *IncidentsData `json:"incidents_data"`
	Roles                       []Role         `json:"roles"`
	Emojis                      []Emoji        `json:"emojis"`
	Stickers                    []Sticker      `json:"stickers"`
}

// IncidentsData says until when a guild has paused invites and DMs.
type IncidentsData struct {
	InvitesDisabledUntil Time `json:"invites_disabled_until"`
	DMsDisabledUntil     Time `json:"dms_disabled_until"`
}

// PartialGuild renders the least of a guild.
func (Renderer) PartialGuild(g *models.Guild) PartialGuild {
	return PartialGuild{
		ID: g.ID, Name: g.Name, Icon: shape.OrNull(g.Icon.Hash()), Banner: shape.OrNull(g.Banner.Hash()),
		Features: slices.Concat(standardFeatures, g.Features),
	}
}

// InviteGuild renders a guild for someone who may not be in it.
func (r Renderer) InviteGuild(g *models.Guild) InviteGuild {
	return InviteGuild{
		PartialGuild: r.PartialGuild(g), Description: shape.OrNull(g.Description),
		Splash:            shape.OrNull(g.Splash.Hash()),
		VerificationLevel: g.VerificationLevel, VanityURLCode: shape.OrNull(g.VanityCode),
	}
}

// Guild renders a guild with the given stickers.
func (r Renderer) Guild(g *access.Guild, stickers ...*models.Sticker) Guild {
	return Guild{
		InviteGuild: r.InviteGuild(g.Guild), OwnerID: g.OwnerID,
		DiscoverySplash: shape.OrNull(g.DiscoverySplash.Hash()),
		Region:          "deprecated", PreferredLocale: g.Locale, AFKChannelID: g.AFKChannelID, AFKTimeout: g.AFKTimeout,
		SystemChannelID: g.SystemChannelID, SystemChannelFlags: g.SystemChannelFlags, RulesChannelID: g.RulesChannelID,
		PublicUpdatesChannelID: g.UpdatesChannelID, SafetyAlertsChannelID: g.SafetyChannelID,
		WidgetEnabled: g.WidgetEnabled, WidgetChannelID: g.WidgetChannelID,
		DefaultMessageNotifications: g.DefaultNotifications, ExplicitContentFilter: g.ContentFilter,
		MaxMembers: guild.MaxMembers, MaxVideoChannelUsers: videoUsers, MaxStageVideoChannelUsers: videoUsers,
		PremiumProgressBarEnabled: g.ProgressBar, IncidentsData: shape.OrNull(r.IncidentsData(g.Guild)),
		Roles: shape.List(g.Roles, r.Role), Emojis: shape.List(g.Emotes, r.Emoji),
		Stickers: shape.List(stickers, r.Sticker),
	}
}

// IncidentsData renders a guild's pauses.
func (Renderer) IncidentsData(g *models.Guild) IncidentsData {
	return IncidentsData{InvitesDisabledUntil: Time(g.InvitesPausedUntil), DMsDisabledUntil: Time(g.DMsPausedUntil)}
}

// Role is a role.
type Role struct {
	ID           models.ID          `json:"id"`
	Name         string             `json:"name"`
	Permissions  models.Permissions `json:"permissions"`
	Position     int                `json:"position"`
	Color        int                `json:"color"`
	Colors       RoleColors         `json:"colors"`
	Hoist        bool               `json:"hoist"`
	Managed      bool               `json:"managed"`
	Mentionable  bool               `json:"mentionable"`
	Icon         *string            `json:"icon"`
	UnicodeEmoji *string            `json:"unicode_emoji"`
	Tags         RoleTags           `json:"tags,omitzero"`
	Flags        int                `json:"flags"`
}

// RoleColors is the newer spelling of a role's colour.
type RoleColors struct {
	Primary   int  `json:"primary_color"`
	Secondary *int `json:"secondary_color"`
	Tertiary  *int `json:"tertiary_color"`
}

// RoleTags says whose a managed role is.
type RoleTags struct {
	BotID models.ID `json:"bot_id"`
}

// Role renders a role.
func (Renderer) Role(role *models.Role) Role {
	return Role{
		ID: role.ID, Name: role.Name, Permissions: role.Permissions.Discord(), Position: role.Position,
		Color: role.Color, Colors: RoleColors{role.Color, role.SecondaryColor, role.TertiaryColor},
		Hoist: role.Hoist, Managed: role.Managed(), Mentionable: role.Mentionable,
		Icon: shape.OrNull(role.Icon.Hash()), UnicodeEmoji: shape.OrNull(role.Emoji), Tags: RoleTags{role.BotID},
	}
}

// Emoji is a custom emoji of a guild or an application.
type Emoji struct {
	ID            models.ID   `json:"id"`
	Name          string      `json:"name"`
	User          *User       `json:"user,omitempty"`
	Roles         []models.ID `json:"roles"`
	RequireColons bool        `json:"require_colons"`
	Managed       bool        `json:"managed"`
	Animated      bool        `json:"animated"`
	Available     bool        `json:"available"`
}

// Emoji renders an emote, with its creator if that account is loaded.
func (r Renderer) Emoji(e *models.Emote) Emoji {
	return Emoji{
		ID: e.ID, Name: e.Name, User: r.userIfLoaded(e.Creator), Roles: shape.OrEmpty(e.RoleIDs), RequireColons: true,
		Animated: e.Image.Animated(), Available: true,
	}
}

package guild

import (
	"context"
	"slices"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// These are the forms in which the audit log compares things, under Discord's names.

type guildLog struct {
	Name                 string    `json:"name"`
	Description          string    `json:"description,omitempty"`
	OwnerID              models.ID `json:"owner_id"`
	Icon                 string    `json:"icon_hash,omitempty"`
	Banner               string    `json:"banner_hash,omitempty"`
	Splash               string    `json:"splash_hash,omitempty"`
	DiscoverySplash      string    `json:"discovery_splash_hash,omitempty"`
	Locale               string    `json:"preferred_locale"`
	Features             []string  `json:"features"`
	VanityCode           string    `json:"vanity_url_code,omitempty"`
	VerificationLevel    int       `json:"verification_level"`
	DefaultNotifications int       `json:"default_message_notifications"`
	ContentFilter        int       `json:"explicit_content_filter"`
	ProgressBar          bool      `json:"premium_progress_bar_enabled"`
	AFKTimeout           int       `json:"afk_timeout"`
	SystemChannelFlags   int       `json:"system_channel_flags"`
	WidgetEnabled        bool      `json:"widget_enabled"`
	AFKChannelID         models.ID `json:"afk_channel_id"`
	SystemChannelID      models.ID `json:"system_channel_id"`
	RulesChannelID       models.ID `json:"rules_channel_id"`
	UpdatesChannelID     models.ID `json:"public_updates_channel_id"`
	SafetyChannelID      models.ID `json:"safety_alerts_channel_id"`
	WidgetChannelID      models.ID `json:"widget_channel_id"`
	InvitesPausedUntil   string    `json:"invites_disabled_until,omitempty"`
	DMsPausedUntil       string    `json:"dms_disabled_until,omitempty"`
}

func loggedGuild(g *models.Guild) *guildLog {
	return &guildLog{
		g.Name, g.Description, g.OwnerID, g.Icon.Hash(), g.Banner.Hash(), g.Splash.Hash(), g.DiscoverySplash.Hash(),
		g.Locale, shape.OrEmpty(g.Features), g.VanityCode, g.VerificationLevel, g.DefaultNotifications, g.ContentFilter,
		g.ProgressBar, g.AFKTimeout, g.SystemChannelFlags, g.WidgetEnabled, g.AFKChannelID, g.SystemChannelID,
		g.RulesChannelID, g.UpdatesChannelID, g.SafetyChannelID, g.WidgetChannelID,
		loggedTime(g.InvitesPausedUntil), loggedTime(g.DMsPausedUntil),
	}
}

// loggedTime writes the one form of ISO 8601 that every library reads.
func loggedTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format("2006-01-02T15:04:05.000000-07:00")
}

type roleLog struct {
	Name           string                   `json:"name"`
	Permissions    models.Permissions       `json:"permissions"`
	NativeOnly     models.NativePermissions `json:"native_permissions,omitempty"`
	Position       int                      `json:"position"`
	Color          int                      `json:"color"`
	SecondaryColor *int                     `json:"secondary_color"`
	TertiaryColor  *int                     `json:"tertiary_color"`
	Hoist          bool                     `json:"hoist"`
	Mentionable    bool                     `json:"mentionable"`
	Icon           string                   `json:"icon_hash,omitempty"`
	Emoji          string                   `json:"unicode_emoji,omitempty"`
}

func loggedRole(r *models.Role) *roleLog {
	return &roleLog{
		r.Name, r.Permissions.Discord(), (r.Permissions &^ models.DiscordPermissions).Native(), r.Position,
		r.Color, r.SecondaryColor, r.TertiaryColor, r.Hoist, r.Mentionable, r.Icon.Hash(), r.Emoji,
	}
}

type memberLog struct {
	Nickname     string `json:"nick,omitempty"`
	TimeoutUntil string `json:"communication_disabled_until,omitempty"`
	Avatar       string `json:"avatar_hash,omitempty"`
	Banner       string `json:"banner_hash,omitempty"`
	Bio          string `json:"bio,omitempty"`
	Flags        int    `json:"flags"`
	Mute         bool   `json:"mute"`
	Deaf         bool   `json:"deaf"`
}

func loggedMember(m *models.Member) *memberLog {
	return &memberLog{
		m.Nickname, loggedTime(m.TimeoutUntil), m.Avatar.Hash(), m.Banner.Hash(), m.Bio, m.Flags, m.Mute, m.Deaf,
	}
}

type roleName struct {
	ID   models.ID `json:"id"`
	Name string    `json:"name"`
}

type grantLog struct {
	Added   []roleName `json:"$add,omitempty"`
	Removed []roleName `json:"$remove,omitempty"`
}

func loggedGrant(guild *access.Guild, was, is []models.ID) *grantLog {
	var log grantLog
	for _, role := range guild.Roles {
		switch had, has := slices.Contains(was, role.ID), slices.Contains(is, role.ID); {
		case has && !had:
			log.Added = append(log.Added, roleName{role.ID, role.Name})
		case had && !has:
			log.Removed = append(log.Removed, roleName{role.ID, role.Name})
		}
	}
	return &log
}

type inviteLog struct {
	Code      string      `json:"code"`
	ChannelID models.ID   `json:"channel_id"`
	InviterID models.ID   `json:"inviter_id"`
	Uses      int         `json:"uses"`
	MaxUses   int         `json:"max_uses"`
	MaxAge    int         `json:"max_age"`
	Temporary bool        `json:"temporary"`
	RoleIDs   []models.ID `json:"role_ids,omitempty"`
	Targets   int         `json:"target_user_count,omitempty"`
}

// loggedInvite keeps most of a code that gives roles from the log's readers, who could rejoin by it.
// discord.py cannot read an entry without a channel, so an invite that leads to none names the guild.
func loggedInvite(guild *access.Guild, i *models.Invite) *inviteLog {
	code, place := i.Code, guild.ID
	if channel := invitation(guild, i).Channel; channel != nil {
		place = channel.ID
	}
	if len(i.RoleIDs) > 0 {
		code = code[:len(code)/4] + "…"
	}
	return &inviteLog{
		code, place, i.InviterID, i.Uses, i.MaxUses, i.MaxAge(), i.Temporary, i.RoleIDs, len(i.TargetIDs),
	}
}

type emoteLog struct {
	Name    string      `json:"name"`
	RoleIDs []models.ID `json:"role_ids,omitempty"`
}

func loggedEmote(e *models.Emote) *emoteLog { return &emoteLog{e.Name, e.RoleIDs} }

// record logs what was done to a thing, unless nothing differs. Before is nil for a creation, and after for a deletion.
func record[T any](
	ctx context.Context, tx *events.Tx, scope *access.Scope, action models.AuditAction, targetID models.ID,
	before, after *T,
) error {
	changes := audit.Diff(before, after)
	if len(changes) == 0 {
		return nil
	}
	return audit.Record(ctx, tx, scope, audit.Entry{Action: action, TargetID: targetID, Changes: changes})
}

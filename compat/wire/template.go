package wire

import (
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Template is a guild template.
type Template struct {
	Code        string        `json:"code"`
	Name        string        `json:"name"`
	Description *string       `json:"description"`
	UsageCount  int           `json:"usage_count"`
	CreatorID   models.ID     `json:"creator_id"`
	Creator     *User         `json:"creator"`
	CreatedAt   Time          `json:"created_at"`
	UpdatedAt   Time          `json:"updated_at"`
	GuildID     models.ID     `json:"source_guild_id"`
	Guild       templateGuild `json:"serialized_source_guild"`
	IsDirty     *bool         `json:"is_dirty"`
}

type templateGuild struct {
	Name                 string            `json:"name"`
	Description          *string           `json:"description"`
	IconHash             Null              `json:"icon_hash"`
	Region               Null              `json:"region"`
	VerificationLevel    int               `json:"verification_level"`
	DefaultNotifications int               `json:"default_message_notifications"`
	ContentFilter        int               `json:"explicit_content_filter"`
	Locale               string            `json:"preferred_locale"`
	AFKChannelID         models.ID         `json:"afk_channel_id"`
	AFKTimeout           int               `json:"afk_timeout"`
	SystemChannelID      models.ID         `json:"system_channel_id"`
	SystemChannelFlags   int               `json:"system_channel_flags"`
	Roles                []templateRole    `json:"roles"`
	Channels             []templateChannel `json:"channels"`
}

type templateRole struct {
	Role
	ID int64 `json:"id"`
}

type templateChannel struct {
	ID                 int64               `json:"id"`
	Type               models.ChannelType  `json:"type"`
	Name               string              `json:"name"`
	Position           int                 `json:"position"`
	Topic              *string             `json:"topic"`
	Bitrate            int                 `json:"bitrate"`
	UserLimit          int                 `json:"user_limit"`
	NSFW               bool                `json:"nsfw"`
	SlowMode           int                 `json:"rate_limit_per_user"`
	ParentID           models.ID           `json:"parent_id"`
	Overwrites         []templateOverwrite `json:"permission_overwrites"`
	DefaultAutoArchive int                 `json:"default_auto_archive_duration"`
	Tags               []templateTag       `json:"available_tags"`
	Template           string              `json:"template"`
	DefaultReaction    *models.TagEmoji    `json:"default_reaction_emoji"`
	ThreadSlowMode     int                 `json:"default_thread_rate_limit_per_user"`
	SortOrder          *int                `json:"default_sort_order"`
	Layout             int                 `json:"default_forum_layout"`
	TagSetting         *string             `json:"default_tag_setting"`
	ThemeColor         Null                `json:"theme_color"`
}

// templateOverwrite has an id of its own, since @everyone's is 0 here and must not be null.
type templateOverwrite struct {
	models.Overwrite
	ID int64 `json:"id,string"`
}

type templateTag struct {
	models.ForumTag
	ID int64 `json:"id"`
}

// Template renders a template.
func (r Renderer) Template(t *models.Template) Template {
	g := &t.Layout.Guild
	return Template{
		Code: t.Code, Name: t.Name, Description: shape.OrNull(t.Description), UsageCount: t.Uses, CreatorID: t.CreatorID,
		Creator: r.userIfLoaded(t.Creator), CreatedAt: Time(t.CreatedAt), UpdatedAt: Time(t.UpdatedAt),
		GuildID: t.GuildID, IsDirty: t.Outdated,
		Guild: templateGuild{
			Name: g.Name, Description: shape.OrNull(g.Description), VerificationLevel: g.VerificationLevel,
			DefaultNotifications: g.DefaultNotifications, ContentFilter: g.ContentFilter, Locale: g.Locale,
			AFKChannelID: g.AFKChannelID, AFKTimeout: g.AFKTimeout, SystemChannelID: g.SystemChannelID,
			SystemChannelFlags: g.SystemChannelFlags, Channels: shape.List(t.Layout.Channels, newTemplateChannel),
			Roles: shape.List(t.Layout.Roles, func(role models.Role) templateRole {
				return templateRole{r.Role(&role), int64(role.ID)}
			}),
		},
	}
}

func newTemplateChannel(c models.Channel) templateChannel {
	return templateChannel{
		ID: int64(c.ID), Type: c.Type, Name: c.Name, Position: c.Position, Topic: shape.OrNull(c.Topic), Bitrate: c.Bitrate,
		UserLimit: c.UserLimit, NSFW: c.NSFW, SlowMode: c.SlowMode, ParentID: c.ParentID,
		DefaultAutoArchive: c.NewThreadAutoArchive(), DefaultReaction: c.DefaultReaction,
		ThreadSlowMode: c.ThreadSlowMode, SortOrder: c.SortOrder, Layout: c.Layout, TagSetting: shape.OrNull(c.TagSetting),
		Tags: shape.List(c.Tags, func(tag models.ForumTag) templateTag { return templateTag{tag, int64(tag.ID)} }),
		Overwrites: shape.List(c.Overwrites, func(o models.Overwrite) templateOverwrite {
			return templateOverwrite{o.Discord(), int64(o.ID)}
		}),
	}
}

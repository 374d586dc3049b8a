package channel

import (
	"cmp"
	"context"
	"strconv"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// audited is a channel's settings under the names of Discord's audit log.
type audited struct {
	Name         string             `json:"name"`
	Type         models.ChannelType `json:"type"`
	Topic        string             `json:"topic,omitzero"`
	Position     int                `json:"position"`
	ParentID     models.ID          `json:"parent_id"`
	NSFW         bool               `json:"nsfw"`
	SlowMode     int                `json:"rate_limit_per_user"`
	Flags        int                `json:"flags"`
	Overwrites   []models.Overwrite `json:"permission_overwrites"`
	Bitrate      int                `json:"bitrate,omitzero"`
	UserLimit    int                `json:"user_limit,omitzero"`
	Region       string             `json:"rtc_region,omitzero"`
	VideoQuality int                `json:"video_quality_mode,omitzero"`
	AutoArchive  int                `json:"default_auto_archive_duration,omitzero"`
	ThreadSlow   int                `json:"default_thread_rate_limit_per_user,omitzero"`
	Tags         []models.ForumTag  `json:"available_tags"`
	Reaction     *models.TagEmoji   `json:"default_reaction_emoji"`
	SortOrder    *int               `json:"default_sort_order"`
	Layout       int                `json:"default_forum_layout,omitzero"`
	TagSetting   string             `json:"default_tag_setting,omitzero"`
}

func auditedOf(c *models.Channel, withOverwrites bool) *audited {
	if c == nil {
		return nil
	}
	a := &audited{
		c.Name, c.Type, c.Topic, c.Position, c.ParentID, c.NSFW, c.SlowMode, int(c.Flags), nil, c.Bitrate, c.UserLimit,
		c.Region, c.VideoQuality, c.DefaultAutoArchive, c.ThreadSlowMode, c.Tags, c.DefaultReaction, c.SortOrder,
		c.Layout, c.TagSetting,
	}
	if withOverwrites {
		a.Overwrites = shape.List(c.Overwrites, models.Overwrite.Discord)
	}
	return a
}

// record audits a channel's creation, change or deletion. A change of overwrites has entries of its own.
func record(
	ctx context.Context, tx *events.Tx, scope *access.Scope, action models.AuditAction, before, after *models.Channel,
) error {
	whole := action != audit.ChannelUpdate
	changes := audit.Diff(auditedOf(before, whole), auditedOf(after, whole))
	if len(changes) == 0 {
		return nil
	}
	return audit.Record(ctx, tx, scope, audit.Entry{
		Action: action, TargetID: cmp.Or(after, before).ID, Changes: changes,
	})
}

func recordOverwrite(
	ctx context.Context, tx *events.Tx, scope *access.Scope, channelID models.ID, was, is models.Overwrite,
) error {
	subject := cmp.Or(is, was)
	entry := audit.Entry{
		Action: audit.ChannelOverwriteUpdate, TargetID: channelID,
		Changes: audit.Diff(shape.OrNull(was.Discord()), shape.OrNull(is.Discord())),
		Options: map[string]string{"id": subject.ID.String(), "type": strconv.Itoa(int(subject.Type))},
	}
	if was.ID == 0 {
		entry.Action = audit.ChannelOverwriteCreate
	} else if is.ID == 0 {
		entry.Action = audit.ChannelOverwriteDelete
	}
	if role := scope.Guild.Role(subject.ID); role != nil {
		entry.Options["role_name"] = role.Name
	}
	return audit.Record(ctx, tx, scope, entry)
}

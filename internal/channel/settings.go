package channel

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxPosition    = math.MaxInt32
	maxTopic       = 1024
	maxForumTopic  = 4096
	maxSlowMode    = 21600
	minBitrate     = 8000
	defaultBitrate = 64000
	maxBitrate     = 384000
	maxVoiceUsers  = 99
	maxStageUsers  = 10000
	maxTags        = 20
	maxTagName     = 50
)

// ErrTagNameTaken refuses two tags of one name.
var ErrTagNameTaken = fault.New(fault.Invalid, "tag_name_taken", "Tag names must be unique.")

// Settings is what to give a new channel or change in one. Those that its type does not have are ignored.
type Settings struct {
	Type       models.Optional[models.ChannelType]
	Name       models.Optional[string]
	Topic      models.Optional[string]
	Position   models.Optional[int]
	ParentID   models.Optional[models.ID]
	NSFW       models.Optional[bool]
	SlowMode   models.Optional[int]
	Overwrites models.Optional[[]OverwriteEdit]
	// Slug writes the name of a text channel or forum in lower case with dashes, as Discord does.
	Slug bool

	Bitrate, UserLimit, VideoQuality models.Optional[int]
	Region                           models.Optional[string]

	DefaultAutoArchive, ThreadSlowMode, Layout models.Optional[int]
	RequireTag, HideMediaDownload              models.Optional[bool]
	Tags                                       models.Optional[[]models.ForumTag]
	DefaultReaction                            models.Optional[*models.TagEmoji]
	SortOrder                                  models.Optional[*int]
	TagSetting                                 models.Optional[string]
}

func blank(kind models.ChannelType) *models.Channel {
	c := &models.Channel{Type: kind}
	if kind.IsVoice() {
		c.Bitrate = defaultBitrate
	}
	return c
}

// apply sets and checks all but the overwrites.
func (s *Settings) apply(tx *events.Tx, guild *access.Guild, c *models.Channel) error {
	var check fault.Check
	kind := s.Type.Or(c.Type)
	check.That(kind.HoldsThreads() || kind.IsVoice() || kind == models.CategoryChannel, "type",
		"Must be a type of guild channel.")
	check.That(kind == c.Type || kind.IsText() && c.Type.IsText(), "type",
		"Only text and announcement channels can change into each other.")
	c.Type = kind

	if c.Name = strings.TrimSpace(s.Name.Or(c.Name)); s.Slug && s.Name.Set && kind.HoldsThreads() {
		c.Name = strings.ToLower(strings.Join(strings.Fields(c.Name), "-"))
	}
	check.Length("name", c.Name, 1, MaxName)
	s.Position.Apply(&c.Position)
	check.Range("position", c.Position, 0, maxPosition)
	s.NSFW.Apply(&c.NSFW)
	if s.ParentID.Apply(&c.ParentID); c.ParentID != 0 {
		parent := guild.Channel(c.ParentID)
		check.That(parent != nil && parent.Type == models.CategoryChannel, "parent_id",
			"Must be a category of this guild.")
		check.That(kind != models.CategoryChannel, "parent_id", "A category cannot be in another.")
	}
	s.Topic.Apply(&c.Topic)
	s.SlowMode.Apply(&c.SlowMode)
	CheckSlowMode(&check, "rate_limit_per_user", c.SlowMode)

	if kind.IsVoice() {
		s.applyVoice(&check, c)
	}
	if kind.HoldsThreads() {
		if s.DefaultAutoArchive.Apply(&c.DefaultAutoArchive); c.DefaultAutoArchive != 0 {
			CheckAutoArchive(&check, "default_auto_archive_duration", c.DefaultAutoArchive)
		}
		s.ThreadSlowMode.Apply(&c.ThreadSlowMode)
		CheckSlowMode(&check, "default_thread_rate_limit_per_user", c.ThreadSlowMode)
	}
	if !kind.IsForum() {
		check.Length("topic", c.Topic, 0, maxTopic)
		return check.Err()
	}
	s.applyForum(&check, guild, c)
	return cmp.Or(s.applyTags(tx, &check, guild, c), check.Err())
}

func (s *Settings) applyVoice(check *fault.Check, c *models.Channel) {
	c.Bitrate = cmp.Or(s.Bitrate.Or(c.Bitrate), defaultBitrate)
	s.UserLimit.Apply(&c.UserLimit)
	s.Region.Apply(&c.Region)
	s.VideoQuality.Apply(&c.VideoQuality)
	mostBits, mostUsers := maxBitrate, maxVoiceUsers
	if c.Type == models.StageChannel {
		mostBits, mostUsers = defaultBitrate, maxStageUsers
	}
	check.Range("bitrate", c.Bitrate, minBitrate, mostBits)
	check.Range("user_limit", c.UserLimit, 0, mostUsers)
	check.Length("rtc_region", c.Region, 0, MaxName)
	check.Range("video_quality_mode", c.VideoQuality, 0, 2)
}

func (s *Settings) applyForum(check *fault.Check, guild *access.Guild, c *models.Channel) {
	check.Length("topic", c.Topic, 0, maxForumTopic)
	ApplyFlag(c, models.RequireTag, s.RequireTag)
	ApplyFlag(c, models.HideMediaDownload, s.HideMediaDownload)
	s.Layout.Apply(&c.Layout)
	check.Range("default_forum_layout", c.Layout, 0, 2)
	if s.SortOrder.Apply(&c.SortOrder); c.SortOrder != nil {
		check.Range("default_sort_order", *c.SortOrder, 0, 1)
	}
	s.TagSetting.Apply(&c.TagSetting)
	CheckTagSetting(check, "default_tag_setting", c.TagSetting)
	if s.DefaultReaction.Apply(&c.DefaultReaction); s.DefaultReaction.Value != nil {
		checkEmoji(check, guild, "default_reaction_emoji", *c.DefaultReaction)
	}
}

func (s *Settings) applyTags(tx *events.Tx, check *fault.Check, guild *access.Guild, c *models.Channel) error {
	if check.Count("available_tags", len(s.Tags.Value), 0, maxTags); !s.Tags.Set || len(s.Tags.Value) > maxTags {
		return nil
	}
	var tags []models.ForumTag
	for i, tag := range s.Tags.Value {
		path := "available_tags." + strconv.Itoa(i)
		check.Length(path+".name", tag.Name, 1, maxTagName)
		checkEmoji(check, guild, path, tag.TagEmoji)
		if slices.ContainsFunc(tags, func(other models.ForumTag) bool { return other.Name == tag.Name }) {
			return ErrTagNameTaken
		}
		sameID := func(other models.ForumTag) bool { return other.ID == tag.ID }
		if !slices.ContainsFunc(c.Tags, sameID) || slices.ContainsFunc(tags, sameID) {
			tag.ID = tx.NextID()
		}
		tags = append(tags, tag)
	}
	c.Tags = tags
	return nil
}

func checkEmoji(check *fault.Check, guild *access.Guild, path string, emoji models.TagEmoji) {
	known := slices.ContainsFunc(guild.Emotes, func(emote *models.Emote) bool { return emote.ID == emoji.EmojiID })
	check.That(emoji.EmojiID == 0 || known, path+".emoji_id", "Must be an emote of this guild.")
	if emoji.EmojiName != nil {
		check.Length(path+".emoji_name", *emoji.EmojiName, 0, MaxName)
	}
}

// ApplyFlag sets or clears one flag, if a value was given.
func ApplyFlag(c *models.Channel, flag models.ChannelFlags, on models.Optional[bool]) {
	if on.Value {
		c.Flags |= flag
	} else if on.Set {
		c.Flags &^= flag
	}
}

// CheckSlowMode checks the seconds between a member's messages.
func CheckSlowMode(check *fault.Check, path string, seconds int) {
	check.Range(path, seconds, 0, maxSlowMode)
}

// CheckAutoArchive checks the minutes after which an idle thread is archived.
func CheckAutoArchive(check *fault.Check, path string, minutes int) {
	check.That(slices.Contains([]int{60, 1440, 4320, 10080}, minutes), path, "Must be 60, 1440, 4320 or 10080.")
}

// CheckTagSetting checks how a search combines tags.
func CheckTagSetting(check *fault.Check, path, setting string) {
	known := slices.Contains([]string{"", "match_some", "match_all"}, setting)
	check.That(known, path, "Must be match_some or match_all.")
}

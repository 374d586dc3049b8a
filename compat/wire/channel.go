package wire

import (
	"slices"

	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Channel is a guild channel, a thread, a DM or a group. It has the fields of its own kind alone.
type Channel struct {
	ID      models.ID           `json:"id"`
	Type    models.ChannelType  `json:"type"`
	GuildID models.ID           `json:"guild_id,omitzero"`
	Flags   models.ChannelFlags `json:"flags"`

	Name          models.Optional[*string]   `json:"name,omitzero"`
	ParentID      models.Optional[models.ID] `json:"parent_id,omitzero"`
	OwnerID       models.ID                  `json:"owner_id,omitzero"`
	Position      *int                       `json:"position,omitempty"`
	Overwrites    []models.Overwrite         `json:"permission_overwrites,omitzero"`
	NSFW          *bool                      `json:"nsfw,omitempty"`
	Topic         models.Optional[*string]   `json:"topic,omitzero"`
	SlowMode      *int                       `json:"rate_limit_per_user,omitempty"`
	LastMessageID models.Optional[models.ID] `json:"last_message_id,omitzero"`
	LastPinAt     Time                       `json:"last_pin_timestamp,omitzero"`

	DefaultAutoArchive int `json:"default_auto_archive_duration,omitzero"`
	ThreadSlowMode     int `json:"default_thread_rate_limit_per_user,omitzero"`
	*VoiceChannelFields
	*ForumFields
	*ThreadFields

	Recipients []User                   `json:"recipients,omitzero"`
	Icon       models.Optional[*string] `json:"icon,omitzero"`
}

// VoiceChannelFields are those of voice and stage channels.
type VoiceChannelFields struct {
	Bitrate      int     `json:"bitrate"`
	UserLimit    int     `json:"user_limit"`
	Region       *string `json:"rtc_region"`
	VideoQuality int     `json:"video_quality_mode,omitzero"`
}

// ForumFields are those of forum and media channels.
type ForumFields struct {
	Tags            []models.ForumTag `json:"available_tags"`
	DefaultReaction *models.TagEmoji  `json:"default_reaction_emoji"`
	SortOrder       *int              `json:"default_sort_order"`
	Layout          int               `json:"default_forum_layout"`
	TagSetting      *string           `json:"default_tag_setting"`
}

// ThreadFields are those of threads.
type ThreadFields struct {
	Metadata     ThreadMetadata `json:"thread_metadata"`
	MessageCount int            `json:"message_count"`
	TotalSent    int            `json:"total_message_sent"`
	MemberCount  int            `json:"member_count"`
	AppliedTags  []models.ID    `json:"applied_tags"`
	Member       *ThreadMember  `json:"member,omitempty"`
}

// ThreadMetadata is a thread's state.
type ThreadMetadata struct {
	Archived         bool  `json:"archived"`
	ArchiveChangedAt Time  `json:"archive_timestamp"`
	AutoArchive      int   `json:"auto_archive_duration"`
	Locked           bool  `json:"locked"`
	StartedAt        Time  `json:"create_timestamp"`
	Invitable        *bool `json:"invitable,omitempty"`
}

// ThreadMember is an account's place in a thread.
type ThreadMember struct {
	ThreadID models.ID `json:"id"`
	UserID   models.ID `json:"user_id"`
	JoinedAt Time      `json:"join_timestamp"`
	Flags    int       `json:"flags"`
	Member   *Member   `json:"member,omitempty"`
}

// Channel renders a channel of any kind.
func (r Renderer) Channel(c *models.Channel) Channel {
	out := Channel{
		ID: c.ID, Type: c.Type, GuildID: c.GuildID, Flags: c.Flags, OwnerID: c.OwnerID, LastPinAt: Time(c.LastPinAt),
		DefaultAutoArchive: c.DefaultAutoArchive, ThreadSlowMode: c.ThreadSlowMode,
	}
	if c.Type != models.DMChannel {
		out.Name = models.Some(shape.OrNull(c.Name))
	}
	if c.Type != models.CategoryChannel {
		out.LastMessageID = models.Some(c.LastMessageID)
	}
	switch {
	case c.Type.IsConversation():
		out.Recipients = shape.List(c.Recipients, r.User)
		out.Icon = models.Optional[*string]{Value: shape.OrNull(c.Icon.Hash()), Set: c.Type == models.GroupChannel}
	case c.Type.IsThread():
		out.ParentID, out.SlowMode, out.ThreadFields = models.Some(c.ParentID), new(c.SlowMode), r.threadFields(c)
	default:
		out.addGuildFields(c)
	}
	return out
}

func (out *Channel) addGuildFields(c *models.Channel) {
	out.ParentID, out.Position, out.NSFW = models.Some(c.ParentID), new(c.Position), new(c.NSFW)
	out.Overwrites = shape.List(c.Overwrites, models.Overwrite.Discord)
	if c.Type == models.CategoryChannel {
		return
	}
	out.SlowMode, out.Topic = new(c.SlowMode), models.Some(shape.OrNull(c.Topic))
	if c.Type.IsVoice() {
		out.VoiceChannelFields = &VoiceChannelFields{c.Bitrate, c.UserLimit, shape.OrNull(c.Region), c.VideoQuality}
	}
	if c.Type.IsForum() {
		out.ForumFields = &ForumFields{
			shape.OrEmpty(c.Tags), c.DefaultReaction, c.SortOrder, c.Layout, shape.OrNull(c.TagSetting),
		}
	}
}

func (r Renderer) threadFields(c *models.Channel) *ThreadFields {
	out := &ThreadFields{
		MessageCount: c.MessageCount, TotalSent: c.TotalSent, MemberCount: c.MemberCount,
		AppliedTags: shape.OrEmpty(c.AppliedTags),
		Metadata: ThreadMetadata{
			Archived: c.Archived, ArchiveChangedAt: Time(c.ArchiveChangedAt), AutoArchive: c.AutoArchive,
			Locked: c.Locked, StartedAt: Time(c.StartedAt),
		},
	}
	if c.Type == models.PrivateThread {
		out.Metadata.Invitable = new(c.Invitable)
	}
	if c.Membership != nil {
		out.Member = new(r.ThreadMember(c.Membership))
	}
	return out
}

// ThreadMember renders a thread's member, with their guild membership if it is loaded.
func (r Renderer) ThreadMember(p *models.Participant) ThreadMember {
	out := ThreadMember{ThreadID: p.ChannelID, UserID: p.AccountID, JoinedAt: Time(p.JoinedAt)}
	if p.Member != nil {
		out.Member = new(r.Member(p.Member))
	}
	return out
}

// ThreadList is threads, with the reader's place in those that they have joined.
type ThreadList struct {
	Threads []Channel      `json:"threads"`
	Members []ThreadMember `json:"members"`
}

// ThreadList renders threads for one reader.
func (r Renderer) ThreadList(threads []*models.Channel) ThreadList {
	out := ThreadList{Threads: shape.List(threads, r.Channel), Members: []ThreadMember{}}
	for _, thread := range out.Threads {
		if thread.Member != nil {
			out.Members = append(out.Members, *thread.Member)
		}
	}
	return out
}

// ChannelFor renders a channel for a reader, who is not among their own conversation's recipients.
func (r Renderer) ChannelFor(readerID models.ID, c *models.Channel) Channel {
	out := r.Channel(c)
	out.Recipients = slices.DeleteFunc(out.Recipients, func(user User) bool { return user.ID == readerID })
	return out
}

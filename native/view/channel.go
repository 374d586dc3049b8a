package view

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Channel is a guild channel or a thread. Fields that only some kinds have are absent from the others.
type Channel struct {
	ID         models.ID   `json:"id"`
	GuildID    models.ID   `json:"guildId"`
	Name       string      `json:"name"`
	Type       ChannelType `json:"type"`
	Topic      *string     `json:"topic"`
	Position   int         `json:"position"`
	ParentID   models.ID   `json:"parentId"`
	NSFW       bool        `json:"nsfw"`
	SlowMode   int         `json:"slowMode"`
	Overwrites []Overwrite `json:"overwrites"`
	CreatedAt  int64       `json:"createdAt"`

	LastMessageID models.ID    `json:"lastMessageId,omitzero"`
	LastPinAt     *int64       `json:"lastPinAt,omitempty"`
	Bitrate       int          `json:"bitrate,omitzero"`
	UserLimit     *int         `json:"userLimit,omitempty"`
	Tags          []ForumTag   `json:"tags,omitzero"`
	RequireTag    *bool        `json:"requireTag,omitempty"`
	Thread        *ThreadState `json:"thread,omitempty"`
}

// ThreadState is what a thread has beyond a channel's fields.
type ThreadState struct {
	OwnerID          models.ID   `json:"ownerId"`
	Archived         bool        `json:"archived"`
	Locked           bool        `json:"locked"`
	Invitable        bool        `json:"invitable"`
	Pinned           bool        `json:"pinned"`
	AutoArchive      int         `json:"autoArchiveMinutes"`
	ArchiveChangedAt int64       `json:"archiveChangedAt"`
	TagIDs           []models.ID `json:"tagIds"`
	MessageCount     int         `json:"messageCount"`
	MemberCount      int         `json:"memberCount"`
	// JoinedAt is given to a reader who has joined, and never in an event.
	JoinedAt *int64 `json:"joinedAt,omitempty"`
}

// ForumTag is a label that a forum offers its posts.
type ForumTag struct {
	ID        models.ID `json:"id,omitzero"`
	Name      string    `json:"name"`
	Moderated bool      `json:"moderated,omitempty"`
	EmoteID   models.ID `json:"emoteId,omitzero"`
	Emoji     *string   `json:"emoji,omitempty"`
}

// Overwrite changes the permissions of one role or member in a channel.
type Overwrite struct {
	ID    models.ID                `json:"id"`
	Type  OverwriteType            `json:"type"`
	Allow models.NativePermissions `json:"allow"`
	Deny  models.NativePermissions `json:"deny"`
}

// ChannelType is written as a name, and read as a name or as Discord's number.
type ChannelType models.ChannelType

var channelTypes = map[ChannelType]string{
	ChannelType(models.TextChannel):         "text",
	ChannelType(models.DMChannel):           "dm",
	ChannelType(models.VoiceChannel):        "voice",
	ChannelType(models.GroupChannel):        "group",
	ChannelType(models.CategoryChannel):     "category",
	ChannelType(models.AnnouncementChannel): "announcement",
	ChannelType(models.AnnouncementThread):  "announcement_thread",
	ChannelType(models.PublicThread):        "thread",
	ChannelType(models.PrivateThread):       "private_thread",
	ChannelType(models.StageChannel):        "stage",
	ChannelType(models.ForumChannel):        "forum",
	ChannelType(models.MediaChannel):        "media",
}

func (t ChannelType) String() string { return channelTypes[t] }

// MarshalJSON implements json.Marshaler.
func (t ChannelType) MarshalJSON() ([]byte, error) { return json.Marshal(t.String()) }

// UnmarshalJSON implements json.Unmarshaler.
func (t *ChannelType) UnmarshalJSON(data []byte) error { return readTypeName(data, channelTypes, t) }

// ValueType lets the API description show a string.
func (ChannelType) ValueType() reflect.Type { return reflect.TypeFor[string]() }

// OverwriteType is written as "role" or "member", and read as that or as Discord's number.
type OverwriteType models.OverwriteType

var overwriteTypes = map[OverwriteType]string{
	OverwriteType(models.RoleOverwrite): "role", OverwriteType(models.MemberOverwrite): "member",
}

// MarshalJSON implements json.Marshaler.
func (t OverwriteType) MarshalJSON() ([]byte, error) { return json.Marshal(overwriteTypes[t]) }

// UnmarshalJSON implements json.Unmarshaler.
func (t *OverwriteType) UnmarshalJSON(data []byte) error {
	return readTypeName(data, overwriteTypes, t)
}

// ValueType lets the API description show a string.
func (OverwriteType) ValueType() reflect.Type { return reflect.TypeFor[string]() }

func readTypeName[T ~int](data []byte, names map[T]string, into *T) error {
	text := strings.Trim(string(data), `"`)
	for number, name := range names {
		if strings.EqualFold(text, name) || text == strconv.Itoa(int(number)) {
			*into = number
			return nil
		}
	}
	if string(data) == "null" {
		return nil
	}
	return fault.BadField("type", "Must be one of %s.", strings.Join(slices.Sorted(maps.Values(names)), ", "))
}

// Channel renders a channel of any kind. A conversation has more to it: see DMSummary.
func (Renderer) Channel(c *models.Channel) Channel {
	out := Channel{
		ID: c.ID, GuildID: c.GuildID, Name: c.Name, Type: ChannelType(c.Type), Topic: shape.OrNull(c.Topic),
		Position: c.Position, ParentID: c.ParentID, NSFW: c.NSFW, SlowMode: c.SlowMode,
		CreatedAt: c.ID.Time().UnixMilli(), LastMessageID: c.LastMessageID, LastPinAt: millis(c.LastPinAt),
		Overwrites: shape.List(c.Overwrites, func(o models.Overwrite) Overwrite {
			return Overwrite{o.ID, OverwriteType(o.Type), o.Allow.Native(), o.Deny.Native()}
		}),
	}
	switch {
	case c.Type.IsVoice():
		out.Bitrate, out.UserLimit = c.Bitrate, new(c.UserLimit)
	case c.Type.IsForum():
		out.RequireTag = new(c.Flags&models.RequireTag != 0)
		out.Tags = shape.List(c.Tags, func(tag models.ForumTag) ForumTag {
			return ForumTag{tag.ID, tag.Name, tag.Moderated, tag.EmojiID, tag.EmojiName}
		})
	case c.Type.IsThread():
		out.CreatedAt = c.StartedAt.UnixMilli()
		out.Thread = &ThreadState{
			OwnerID: c.OwnerID, Archived: c.Archived, Locked: c.Locked, Invitable: c.Invitable,
			Pinned: c.Flags&models.PinnedPost != 0, AutoArchive: c.AutoArchive,
			ArchiveChangedAt: c.ArchiveChangedAt.UnixMilli(), TagIDs: shape.OrEmpty(c.AppliedTags),
			MessageCount: c.MessageCount, MemberCount: c.MemberCount,
		}
		if c.Membership != nil {
			out.Thread.JoinedAt = millis(c.Membership.JoinedAt)
		}
	}
	return out
}

package rest

import (
	"errors"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/conversation"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) channelRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /guilds/:guild/channels", a.listChannels)
	httpapi.Handle(r, "POST /guilds/:guild/channels", a.createChannel, httpapi.Created)
	httpapi.Handle(r, "PATCH /guilds/:guild/channels", a.reorderChannels)
	httpapi.Handle(r, "GET /channels/:channel", a.getChannel)
	httpapi.Handle(r, "PATCH /channels/:channel", a.editChannel, httpapi.MaxBody(media.MaxImageBody))
	httpapi.Handle(r, "DELETE /channels/:channel", a.deleteChannel)
	httpapi.Handle(r, "PUT /channels/:channel/permissions/:target", a.setOverwrite)
	httpapi.Handle(r, "DELETE /channels/:channel/permissions/:target", a.deleteOverwrite)

	httpapi.Handle(r, "GET /users/@me/channels", a.listDMs)
	httpapi.Handle(r, "POST /users/@me/channels", a.openDM, httpapi.Limit(ratelimit.OpenDM))
	httpapi.Handle(r, "PUT /channels/:channel/recipients/:user", a.addRecipient, httpapi.Limit(ratelimit.AddRecipient))
	httpapi.Handle(r, "DELETE /channels/:channel/recipients/:user", a.removeRecipient)
	a.threadRoutes(r)
}

// channelRenderer renders channels of any kind for the caller.
func (a *api) channelRenderer(c *httpapi.Call) func(*models.Channel) wire.Channel {
	r := a.wire(c)
	return func(found *models.Channel) wire.Channel { return r.ChannelFor(c.Actor.ID, found) }
}

func (a *api) listChannels(c *httpapi.Call, _ httpapi.None) ([]wire.Channel, error) {
	return shape.Many(a.channelRenderer(c))(a.Channels.List(c, c.Actor, place(c)))
}

func (a *api) getChannel(c *httpapi.Call, _ httpapi.None) (wire.Channel, error) {
	return shape.One(a.channelRenderer(c))(a.Channels.Get(c, c.Actor, place(c)))
}

type channelRequest struct {
	Type       *models.ChannelType        `json:"type"`
	Name       *string                    `json:"name"`
	Topic      models.Optional[string]    `json:"topic"`
	Position   *int                       `json:"position"`
	ParentID   models.Optional[models.ID] `json:"parent_id"`
	NSFW       models.Optional[bool]      `json:"nsfw"`
	SlowMode   models.Optional[int]       `json:"rate_limit_per_user"`
	Flags      *models.ChannelFlags       `json:"flags"`
	Overwrites []overwriteRequest         `json:"permission_overwrites"`

	Bitrate      models.Optional[int]    `json:"bitrate"`
	UserLimit    models.Optional[int]    `json:"user_limit"`
	Region       models.Optional[string] `json:"rtc_region"`
	VideoQuality models.Optional[int]    `json:"video_quality_mode"`

	DefaultAutoArchive models.Optional[int]               `json:"default_auto_archive_duration"`
	ThreadSlowMode     models.Optional[int]               `json:"default_thread_rate_limit_per_user"`
	Tags               models.Optional[[]models.ForumTag] `json:"available_tags"`
	DefaultReaction    models.Optional[*models.TagEmoji]  `json:"default_reaction_emoji"`
	SortOrder          models.Optional[*int]              `json:"default_sort_order"`
	Layout             models.Optional[int]               `json:"default_forum_layout"`
	TagSetting         models.Optional[string]            `json:"default_tag_setting"`
}

func (in *channelRequest) flag(bit models.ChannelFlags) models.Optional[bool] {
	return models.Optional[bool]{Set: in.Flags != nil, Value: in.Flags != nil && *in.Flags&bit != 0}
}

func (in *channelRequest) settings() channel.Settings {
	settings := channel.Settings{
		Type: unlessNull(in.Type), Name: unlessNull(in.Name), Slug: true, Topic: in.Topic,
		Position: unlessNull(in.Position), ParentID: in.ParentID, NSFW: in.NSFW, SlowMode: in.SlowMode,
		Bitrate: in.Bitrate, UserLimit: in.UserLimit, Region: in.Region, VideoQuality: in.VideoQuality,
		DefaultAutoArchive: in.DefaultAutoArchive, ThreadSlowMode: in.ThreadSlowMode, Tags: in.Tags,
		DefaultReaction: in.DefaultReaction, SortOrder: in.SortOrder, Layout: in.Layout, TagSetting: in.TagSetting,
		RequireTag: in.flag(models.RequireTag), HideMediaDownload: in.flag(models.HideMediaDownload),
	}
	if in.Overwrites != nil {
		settings.Overwrites = models.Some(shape.List(in.Overwrites, overwriteRequest.edit))
	}
	return settings
}

func (a *api) createChannel(c *httpapi.Call, in channelRequest) (wire.Channel, error) {
	return shape.One(a.channelRenderer(c))(a.Channels.Create(c, c.Actor, place(c), in.settings()))
}

// channelPatch has the fields of every kind of channel, since one route edits them all.
type channelPatch struct {
	channelRequest
	Icon models.Optional[string] `json:"icon"`

	Archived    *bool        `json:"archived"`
	Locked      *bool        `json:"locked"`
	Invitable   *bool        `json:"invitable"`
	AutoArchive *int         `json:"auto_archive_duration"`
	TagIDs      *[]models.ID `json:"applied_tags"`
}

func (a *api) editChannel(c *httpapi.Call, in channelPatch) (wire.Channel, error) {
	render := shape.One(a.channelRenderer(c))
	switch scope, err := a.Access.Enter(c, c.Actor, place(c), 0); {
	case err != nil:
		return wire.Channel{}, err
	case scope.Guild == nil:
		return render(a.editGroup(c, &in))
	case scope.Parent != nil:
		return render(a.Threads.Edit(c, c.Actor, place(c), in.threadPatch()))
	}
	return render(a.Channels.Edit(c, c.Actor, place(c), in.settings()))
}

func (a *api) editGroup(c *httpapi.Call, in *channelPatch) (_ *models.Channel, err error) {
	patch := conversation.Patch{Name: unlessNull(in.Name)}
	if patch.Icon.Set = in.Icon.Set; in.Icon.Value != "" {
		if patch.Icon.Value, err = a.Media.SaveImage(c, c.Actor.ID, "icon", in.Icon.Value); err != nil {
			return nil, err
		}
	}
	return a.Conversations.Edit(c, c.Actor, c.ID("channel"), patch)
}

func (a *api) deleteChannel(c *httpapi.Call, _ httpapi.None) (wire.Channel, error) {
	render := shape.One(a.channelRenderer(c))
	switch scope, err := a.Access.Enter(c, c.Actor, place(c), 0); {
	case err != nil:
		return wire.Channel{}, err
	case scope.Guild == nil:
		return render(a.Conversations.Close(c, c.Actor, scope.Channel.ID))
	case scope.Parent != nil:
		return render(a.Threads.Delete(c, c.Actor, place(c)))
	}
	return render(a.Channels.Delete(c, c.Actor, place(c)))
}

type channelMove struct {
	ID       models.ID                  `json:"id"`
	Position *int                       `json:"position"`
	ParentID models.Optional[models.ID] `json:"parent_id"`
	Sync     bool                       `json:"lock_permissions"`
}

func (a *api) reorderChannels(c *httpapi.Call, in []channelMove) (httpapi.None, error) {
	moves := shape.List(in, func(move channelMove) channel.Move { return channel.Move(move) })
	return done(a.Channels.Reorder(c, c.Actor, place(c), moves))
}

type overwriteRequest struct {
	ID    models.ID             `json:"id"`
	Type  *models.OverwriteType `json:"type"`
	Allow models.Permissions    `json:"allow"`
	Deny  models.Permissions    `json:"deny"`
}

func (in overwriteRequest) edit() channel.OverwriteEdit {
	bits := func(old models.Overwrite) (allow, deny models.Permissions) {
		return old.Allow.WithDiscord(in.Allow), old.Deny.WithDiscord(in.Deny)
	}
	return channel.OverwriteEdit{ID: in.ID, Type: in.Type, Bits: bits}
}

func (a *api) setOverwrite(c *httpapi.Call, in overwriteRequest) (httpapi.None, error) {
	in.ID = c.ID("target")
	_, err := a.Channels.SetOverwrite(c, c.Actor, place(c), in.edit())
	return done(err)
}

// deleteOverwrite succeeds when there is none to delete, since bots clear overwrites without looking first.
func (a *api) deleteOverwrite(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	err := a.Channels.DeleteOverwrite(c, c.Actor, place(c), c.ID("target"))
	if errors.Is(err, channel.ErrOverwriteNotFound) {
		err = nil
	}
	return done(err)
}

func (a *api) listDMs(c *httpapi.Call, _ httpapi.None) ([]wire.Channel, error) {
	return shape.Many(a.channelRenderer(c))(a.Conversations.List(c, c.Actor, 0, 0))
}

type openDMRequest struct {
	RecipientID models.ID `json:"recipient_id"`
}

func (a *api) openDM(c *httpapi.Call, in openDMRequest) (wire.Channel, error) {
	dm, _, err := a.Conversations.Open(c, c.Actor, in.RecipientID, 0)
	return shape.One(a.channelRenderer(c))(dm, err)
}

func (a *api) addRecipient(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	_, err := a.Conversations.Add(c, c.Actor, c.ID("channel"), c.ID("user"))
	return done(err)
}

func (a *api) removeRecipient(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Conversations.Remove(c, c.Actor, c.ID("channel"), c.ID("user")))
}

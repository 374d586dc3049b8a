package chat

import (
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) channelRoutes(r *httpapi.Router) {
	const all, one = " /guilds/:guild/channels", " /guilds/:guild/channels/:channel"
	httpapi.Handle(r, "GET"+all, a.listChannels, httpapi.Doc("List the channels that you can see."))
	httpapi.Handle(r, "POST"+all, a.createChannel, httpapi.Created, httpapi.Doc("Create a channel."))
	httpapi.Handle(r, "PATCH|PUT"+all, a.reorderChannels, httpapi.Doc("Move channels."))
	httpapi.Handle(r, "GET"+one, a.getChannel, httpapi.Doc("Get a channel or thread."))
	httpapi.Handle(r, "PATCH|PUT"+one, a.editChannel, httpapi.Doc("Edit a channel or thread."))
	httpapi.Handle(r, "DELETE"+one, a.deleteChannel, httpapi.Doc("Delete a channel or thread."))
	for _, overwrite := range []string{one + "/overwrites/:target", one + "/permissions/:target"} {
		httpapi.Handle(r, "PUT|PATCH"+overwrite, a.setOverwrite, httpapi.Doc("Set a role's or member's overwrite."))
		httpapi.Handle(r, "DELETE"+overwrite, a.deleteOverwrite, httpapi.Doc("Delete an overwrite."))
	}
	a.threadRoutes(r)
	a.conversationRoutes(r)
}

func (a *api) listChannels(c *httpapi.Call, _ httpapi.None) ([]view.Channel, error) {
	return shape.Many(a.view.Channel)(a.Channels.List(c, c.Actor, place(c)))
}

func (a *api) getChannel(c *httpapi.Call, _ httpapi.None) (view.Channel, error) {
	return shape.One(a.view.Channel)(a.Channels.Get(c, c.Actor, place(c)))
}

type channelRequest struct {
	Name       models.Optional[string]    `json:"name,omitzero"`
	Type       *view.ChannelType          `json:"type,omitempty"`
	Topic      models.Optional[string]    `json:"topic,omitzero"`
	Position   models.Optional[int]       `json:"position,omitzero"`
	ParentID   models.Optional[models.ID] `json:"parentId,omitzero"`
	NSFW       models.Optional[bool]      `json:"nsfw,omitzero"`
	SlowMode   models.Optional[int]       `json:"slowMode,omitzero"`
	Bitrate    models.Optional[int]       `json:"bitrate,omitzero"`
	UserLimit  models.Optional[int]       `json:"userLimit,omitzero"`
	RequireTag models.Optional[bool]      `json:"requireTag,omitzero"`
	Tags       []view.ForumTag            `json:"tags,omitzero"`
	Overwrites []overwriteRequest         `json:"overwrites,omitzero"`
}

func (in *channelRequest) settings() channel.Settings {
	settings := channel.Settings{
		Name: in.Name, Topic: in.Topic, Position: in.Position, ParentID: in.ParentID, NSFW: in.NSFW,
		SlowMode: in.SlowMode, Bitrate: in.Bitrate, UserLimit: in.UserLimit, RequireTag: in.RequireTag,
	}
	if in.Type != nil {
		settings.Type = models.Some(models.ChannelType(*in.Type))
	}
	if in.Overwrites != nil {
		settings.Overwrites = models.Some(shape.List(in.Overwrites, overwriteRequest.edit))
	}
	if in.Tags != nil {
		settings.Tags = models.Some(shape.List(in.Tags, func(tag view.ForumTag) models.ForumTag {
			emoji := models.TagEmoji{EmojiID: tag.EmoteID, EmojiName: tag.Emoji}
			return models.ForumTag{ID: tag.ID, Name: tag.Name, Moderated: tag.Moderated, TagEmoji: emoji}
		}))
	}
	return settings
}

func (a *api) createChannel(c *httpapi.Call, in channelRequest) (view.Channel, error) {
	return shape.One(a.view.Channel)(a.Channels.Create(c, c.Actor, place(c), in.settings()))
}

// namesThread only picks the service, which then meets and reports any error itself.
func (a *api) namesThread(c *httpapi.Call) bool {
	room, err := a.Access.Room(c, c.ID("channel"))
	return err == nil && room.Parent != nil
}

func (a *api) editChannel(c *httpapi.Call, in channelPatch) (view.Channel, error) {
	if a.namesThread(c) {
		return shape.One(a.view.Channel)(a.Threads.Edit(c, c.Actor, place(c), in.threadPatch()))
	}
	return shape.One(a.view.Channel)(a.Channels.Edit(c, c.Actor, place(c), in.settings()))
}

func (a *api) deleteChannel(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	remove := a.Channels.Delete
	if a.namesThread(c) {
		remove = a.Threads.Delete
	}
	_, err := remove(c, c.Actor, place(c))
	return dialect.Done(err)
}

type channelMove struct {
	ID       models.ID                  `json:"id"`
	Position *int                       `json:"position,omitempty"`
	ParentID models.Optional[models.ID] `json:"parentId,omitzero"`
	Sync     bool                       `json:"syncPermissions,omitempty"`
}

func (a *api) reorderChannels(c *httpapi.Call, in []channelMove) (dialect.OK, error) {
	moves := shape.List(in, func(move channelMove) channel.Move { return channel.Move(move) })
	return dialect.Done(a.Channels.Reorder(c, c.Actor, place(c), moves))
}

type overwriteRequest struct {
	ID    models.ID                `json:"id,omitzero"`
	Type  *view.OverwriteType      `json:"type,omitempty"`
	Allow models.NativePermissions `json:"allow,omitzero"`
	Deny  models.NativePermissions `json:"deny,omitzero"`
}

func (in overwriteRequest) edit() channel.OverwriteEdit {
	return channel.OverwriteEdit{
		ID: in.ID, Type: (*models.OverwriteType)(in.Type),
		Bits: func(old models.Overwrite) (allow, deny models.Permissions) {
			return old.Allow.WithNative(in.Allow), old.Deny.WithNative(in.Deny)
		},
	}
}

func (a *api) setOverwrite(c *httpapi.Call, in overwriteRequest) (view.Channel, error) {
	in.ID = c.ID("target")
	return shape.One(a.view.Channel)(a.Channels.SetOverwrite(c, c.Actor, place(c), in.edit()))
}

func (a *api) deleteOverwrite(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Channels.DeleteOverwrite(c, c.Actor, place(c), c.ID("target")))
}

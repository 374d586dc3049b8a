package chat

import (
	"slices"
	"time"

	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

// messageRoutes is called once for guild channels and once for conversations.
func (a *api) messageRoutes(r *httpapi.Router, room string) {
	doc, uploads := httpapi.Doc, httpapi.Uploads(message.MaxUploads)
	one := room + "/messages/:message"
	httpapi.Handle(r, "GET "+room+"/messages", a.listMessages, doc("Page through messages, newest last."))
	httpapi.Handle(r, "POST "+room+"/messages", a.sendMessage, httpapi.Created, httpapi.Limit(ratelimit.SendMessage),
		uploads, doc("Send a message."))
	httpapi.Handle(r, "GET "+one, a.getMessage, doc("Get a message."))
	httpapi.Handle(r, "PUT|PATCH "+one, a.editMessage, uploads, doc("Edit one of your messages."))
	httpapi.Handle(r, "DELETE "+one, a.deleteMessage, doc("Delete a message."))
	httpapi.Handle(r, "POST "+room+"/typing", a.startTyping, doc("Show that you are writing."))
	httpapi.Handle(r, "GET "+room+"/pins", a.listPins, doc("List pinned messages, newest pin first."))
	httpapi.Handle(r, "PUT|POST "+room+"/pins/:message", a.setPinned(true), doc("Pin a message."))
	httpapi.Handle(r, "DELETE "+room+"/pins/:message", a.setPinned(false), doc("Unpin a message."))
	httpapi.Handle(r, "GET "+room+"/messages/search", a.searchMessages, doc("Search one room's messages."))
	httpapi.Handle(r, "PUT|POST "+room+"/read", a.markRead, doc("Mark messages as read."))
	a.reactionRoutes(r, one)
	a.pollRoutes(r, one)
}

// messageOverviewRoutes has the routes that span rooms, and the one that only a guild's channels have.
func (a *api) messageOverviewRoutes(r *httpapi.Router) {
	doc := httpapi.Doc
	httpapi.Handle(r, "GET /dms/unread", a.listUnreadConversations, doc("Tell what is unread in each conversation."))
	httpapi.Handle(r, "POST /guilds/:guild/channels/:channel/messages/bulk-delete", a.deleteMessages,
		doc("Delete 2 to 100 recent messages."))
	httpapi.Handle(r, "GET /guilds/:guild/messages/search", a.searchMessages, doc("Search a guild's messages."))
	httpapi.Handle(r, "GET /guilds/:guild/unread", a.listUnreadChannels, doc("Tell what is unread in each channel."))
}

type messagePageQuery struct {
	Before models.ID                  `json:"before,omitzero"`
	After  models.Optional[models.ID] `json:"after,omitzero"`
	Around models.ID                  `json:"around,omitzero"`
	Limit  *int                       `json:"limit,omitempty"`
}

func (a *api) listMessages(c *httpapi.Call, in messagePageQuery) ([]view.Message, error) {
	page, err := a.Messages.History(c, c.Actor, place(c), message.Page{
		Before: in.Before, After: in.After, Around: in.Around, Limit: in.Limit,
	})
	slices.Reverse(page)
	return shape.Many(a.view.Message)(page, err)
}

func (a *api) sendMessage(c *httpapi.Call, in view.MessageRequest) (view.Message, error) {
	return shape.One(a.view.Message)(a.Messages.Send(c, c.Actor, place(c), in.Draft(c.Files)))
}

func (a *api) getMessage(c *httpapi.Call, _ httpapi.None) (view.Message, error) {
	return shape.One(a.view.Message)(a.Messages.Get(c, c.Actor, place(c), c.ID("message")))
}

func (a *api) editMessage(c *httpapi.Call, in view.MessageRequest) (view.Message, error) {
	return shape.One(a.view.Message)(a.Messages.Edit(c, c.Actor, place(c), c.ID("message"), in.Patch(c.Files)))
}

func (a *api) deleteMessage(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Messages.Delete(c, c.Actor, place(c), c.ID("message")))
}

type bulkDeleteRequest struct {
	MessageIDs []models.ID `json:"messageIds"`
}

func (a *api) deleteMessages(c *httpapi.Call, in bulkDeleteRequest) (dialect.OK, error) {
	return dialect.Done(a.Messages.DeleteMany(c, c.Actor, place(c), in.MessageIDs))
}

func (a *api) startTyping(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Messages.Typing(c, c.Actor, place(c)))
}

func (a *api) listPins(c *httpapi.Call, _ httpapi.None) ([]view.Message, error) {
	page, err := a.Messages.Pins(c, c.Actor, place(c), time.Time{}, new(message.MaxPins))
	return shape.Many(a.view.Message)(page.Messages, err)
}

func (a *api) setPinned(pin bool) func(*httpapi.Call, httpapi.None) (dialect.OK, error) {
	return func(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
		return dialect.Done(a.Messages.SetPinned(c, c.Actor, place(c), c.ID("message"), pin))
	}
}

type messageSearchQuery struct {
	Text       string      `json:"q,omitempty"`
	ChannelIDs []models.ID `json:"channelId,omitempty"`
	AuthorIDs  []models.ID `json:"authorId,omitempty"`
	Mentions   []models.ID `json:"mentions,omitempty"`
	Has        []string    `json:"has,omitempty"`
	Pinned     *bool       `json:"pinned,omitempty"`
	Before     models.ID   `json:"before,omitzero"`
	After      models.ID   `json:"after,omitzero"`
	Offset     int         `json:"offset,omitempty"`
	Limit      *int        `json:"limit,omitempty"`
}

type messageSearchResults struct {
	Messages []view.Message `json:"messages"`
	Total    int            `json:"total"`
}

func (a *api) searchMessages(c *httpapi.Call, in messageSearchQuery) (messageSearchResults, error) {
	found, err := a.Messages.Search(c, c.Actor, place(c), message.Query{
		Content: in.Text, ChannelIDs: in.ChannelIDs, AuthorIDs: in.AuthorIDs, Mentions: in.Mentions, Has: in.Has,
		Pinned: in.Pinned, MaxID: in.Before, MinID: in.After, IncludeNSFW: true, Offset: in.Offset, Limit: in.Limit,
	})
	if err != nil {
		return messageSearchResults{}, err
	}
	return messageSearchResults{shape.List(found.Messages, a.view.Message), found.Total}, nil
}

type readMarkRequest struct {
	MessageID models.ID `json:"messageId,omitzero"`
}

func (a *api) markRead(c *httpapi.Call, in readMarkRequest) (dialect.OK, error) {
	return dialect.Done(a.Messages.MarkRead(c, c.Actor, place(c), in.MessageID))
}

type readState struct {
	view.MessageRoom
	LastMessageID models.ID `json:"lastMessageId"`
	LastReadID    models.ID `json:"lastReadId"`
	Unread        int       `json:"unread"`
	Mentions      int       `json:"mentions"`
}

func newReadState(s message.ReadState) readState {
	return readState{view.RoomOf(s.GuildID, s.ChannelID), s.LastMessageID, s.LastReadID, s.Unread, s.Mentions}
}

func (a *api) listUnreadChannels(c *httpapi.Call, _ httpapi.None) ([]readState, error) {
	return shape.Many(newReadState)(a.Messages.GuildReadStates(c, c.Actor, c.ID("guild")))
}

func (a *api) listUnreadConversations(c *httpapi.Call, _ httpapi.None) ([]readState, error) {
	return shape.Many(newReadState)(a.Messages.ConversationReadStates(c, c.Actor))
}

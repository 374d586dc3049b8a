package rest

import (
	"time"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) messageRoutes(r *httpapi.Router) {
	const channel, one = "/channels/:channel", "/channels/:channel/messages/:message"
	uploads := httpapi.Uploads(message.MaxUploads)
	httpapi.Handle(r, "GET "+channel+"/messages", a.listMessages)
	httpapi.Handle(r, "POST "+channel+"/messages", a.createMessage, httpapi.Limit(ratelimit.SendMessage), uploads)
	httpapi.Handle(r, "GET "+one, a.getMessage)
	httpapi.Handle(r, "PATCH "+one, a.editMessage, uploads)
	httpapi.Handle(r, "DELETE "+one, a.deleteMessage)
	httpapi.Handle(r, "POST "+channel+"/messages/bulk-delete", a.bulkDeleteMessages)
	httpapi.Handle(r, "POST "+channel+"/typing", a.triggerTyping)
	httpapi.Handle(r, "GET /guilds/:guild/messages/search", a.searchMessages)

	httpapi.Handle(r, "GET "+channel+"/pins", a.listPinsAsMessages)
	httpapi.Handle(r, "GET "+channel+"/messages/pins", a.listPins)
	for _, pin := range []string{channel + "/pins/:message", channel + "/messages/pins/:message"} {
		httpapi.Handle(r, "PUT "+pin, a.setPinned(true))
		httpapi.Handle(r, "DELETE "+pin, a.setPinned(false))
	}

	httpapi.Handle(r, "GET "+one+"/reactions/:emoji", a.listReactors)
	httpapi.Handle(r, "PUT "+one+"/reactions/:emoji/@me", a.addReaction)
	httpapi.Handle(r, "DELETE "+one+"/reactions/:emoji/:user", a.removeReaction)
	httpapi.Handle(r, "DELETE "+one+"/reactions/:emoji", a.clearReactions)
	httpapi.Handle(r, "DELETE "+one+"/reactions", a.clearReactions)

	httpapi.Handle(r, "GET "+channel+"/polls/:message/answers/:answer", a.listVoters)
	httpapi.Handle(r, "POST "+channel+"/polls/:message/expire", a.expirePoll)
}

type messagePageQuery struct {
	Before models.ID                  `json:"before"`
	After  models.Optional[models.ID] `json:"after"`
	Around models.ID                  `json:"around"`
	Limit  *int                       `json:"limit"`
}

func (a *api) listMessages(c *httpapi.Call, in messagePageQuery) (wire.Messages, error) {
	page := message.Page{Before: in.Before, After: in.After, Around: in.Around, Limit: in.Limit}
	return shape.Many(a.wire(c).Message)(a.Messages.History(c, c.Actor, place(c), page))
}

func (a *api) createMessage(c *httpapi.Call, in wire.MessageRequest) (wire.Message, error) {
	return shape.One(a.wire(c).Message)(a.Messages.Send(c, c.Actor, place(c), in.Draft(c.Files)))
}

func (a *api) getMessage(c *httpapi.Call, _ httpapi.None) (wire.Message, error) {
	return shape.One(a.wire(c).Message)(a.Messages.Get(c, c.Actor, place(c), c.ID("message")))
}

func (a *api) editMessage(c *httpapi.Call, in wire.MessageRequest) (wire.Message, error) {
	return shape.One(a.wire(c).Message)(a.Messages.Edit(c, c.Actor, place(c), c.ID("message"), in.Patch(c.Files)))
}

func (a *api) deleteMessage(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Messages.Delete(c, c.Actor, place(c), c.ID("message")))
}

type bulkDeleteRequest struct {
	Messages []models.ID `json:"messages"`
}

func (a *api) bulkDeleteMessages(c *httpapi.Call, in bulkDeleteRequest) (httpapi.None, error) {
	return done(a.Messages.DeleteMany(c, c.Actor, place(c), in.Messages))
}

func (a *api) triggerTyping(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Messages.Typing(c, c.Actor, place(c)))
}

type searchHit struct {
	wire.Message
	Hit bool `json:"hit"`
}

type messageSearchResults struct {
	Messages [][1]searchHit `json:"messages"`
	Total    int            `json:"total_results"`
	Threads  []wire.Channel `json:"threads,omitempty"`
	Indexing bool           `json:"doing_deep_historical_index"`
}

func (a *api) searchMessages(c *httpapi.Call, query message.Query) (messageSearchResults, error) {
	found, err := a.Messages.Search(c, c.Actor, place(c), query)
	if err != nil {
		return messageSearchResults{}, err
	}
	render := a.wire(c)
	hits := shape.List(found.Messages, func(m *message.Posted) [1]searchHit {
		hit := searchHit{Message: render.Message(m), Hit: true}
		hit.Reactions = nil
		return [1]searchHit{hit}
	})
	threads := shape.List(found.Threads, render.Channel)
	return messageSearchResults{Messages: hits, Total: found.Total, Threads: threads}, nil
}

func (a *api) listPinsAsMessages(c *httpapi.Call, _ httpapi.None) ([]wire.Message, error) {
	page, err := a.Messages.Pins(c, c.Actor, place(c), time.Time{}, nil)
	return shape.Many(a.wire(c).Message)(page.Messages, err)
}

type pinsQuery struct {
	Before wire.Time `json:"before"`
	Limit  *int      `json:"limit"`
}

type pinnedMessage struct {
	PinnedAt wire.Time    `json:"pinned_at"`
	Message  wire.Message `json:"message"`
}

type pinnedMessages struct {
	Items   []pinnedMessage `json:"items"`
	HasMore bool            `json:"has_more"`
}

func (a *api) listPins(c *httpapi.Call, in pinsQuery) (pinnedMessages, error) {
	page, err := a.Messages.Pins(c, c.Actor, place(c), time.Time(in.Before), in.Limit)
	return pinnedMessages{HasMore: page.More, Items: shape.List(page.Messages, func(m *message.Posted) pinnedMessage {
		return pinnedMessage{wire.Time(m.PinnedAt), a.wire(c).Message(m)}
	})}, err
}

func (a *api) setPinned(pin bool) func(*httpapi.Call, httpapi.None) (httpapi.None, error) {
	return func(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
		return done(a.Messages.SetPinned(c, c.Actor, place(c), c.ID("message"), pin))
	}
}

type reactorsQuery struct {
	message.People
	// Type 1 asks for super reactions, of which there are none.
	Type int `json:"type"`
}

func (a *api) listReactors(c *httpapi.Call, in reactorsQuery) ([]wire.User, error) {
	accounts, err := a.Messages.Reactors(c, c.Actor, place(c), c.ID("message"), c.Param("emoji"), in.People)
	if in.Type != 0 {
		accounts = nil
	}
	return shape.Many(a.wire(c).User)(accounts, err)
}

func (a *api) addReaction(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Messages.React(c, c.Actor, place(c), c.ID("message"), message.Discord, c.Param("emoji")))
}

func (a *api) removeReaction(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Messages.Unreact(c, c.Actor, place(c), c.ID("message"), c.Param("emoji"), c.ID("user")))
}

func (a *api) clearReactions(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Messages.ClearReactions(c, c.Actor, place(c), c.ID("message"), c.Param("emoji")))
}

type pollVoters struct {
	Users []wire.User `json:"users"`
}

func (a *api) listVoters(c *httpapi.Call, page message.People) (pollVoters, error) {
	accounts, err := a.Messages.Voters(c, c.Actor, place(c), c.ID("message"), c.ID("answer"), page)
	return pollVoters{shape.List(accounts, a.wire(c).User)}, err
}

func (a *api) expirePoll(c *httpapi.Call, _ httpapi.None) (wire.Message, error) {
	return shape.One(a.wire(c).Message)(a.Messages.EndPoll(c, c.Actor, place(c), c.ID("message")))
}

package web

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/presence"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/thread"
	"github.com/guildhall-chat/guildhall/models"
)

// listedMembers bounds the members who are online, and the others, in the list beside a channel.
const listedMembers = 100

// chat is the content of a room's page.
type chat struct {
	Messages []*shownMessage
	// Threads is set on a forum's page and on a channel's list of threads.
	Threads []*models.Channel
	// Panel is "pins", "search" or "threads" on those pages, and "" on the room's own.
	Panel string
	// Around is the message that the page was opened on. Detached means that the newest may lie beyond the page.
	Around          models.ID
	Detached        bool
	LastRead        models.ID
	Identities      []*models.Identity
	Online, Offline []occupant
}

type occupant struct {
	Account *models.Account
	Name    string
	Status  presence.Status
}

func (a *api) roomRoutes(r *httpapi.Router, path string) {
	a.page(r, path, a.roomPage(a.history))
	a.page(r, path+"/pins", a.roomPage(a.pins))
	a.page(r, path+"/search", a.roomPage(a.search))
	a.page(r, path+"/threads", a.roomPage(a.threads))
	a.fragment(r, "GET "+path+"/messages", "messages", a.messages)
	a.dialogRoutes(r, path)
}

// fragment registers a route that renders one template of a room, for a script to put into the page.
func (a *api) fragment(r *httpapi.Router, route, name string, load func(*httpapi.Call, *room) (any, error)) {
	httpapi.Raw(r, route, func(c *httpapi.Call) error {
		room, err := a.enter(c)
		if err != nil {
			return err
		}
		data, err := load(c, room)
		if err != nil {
			return err
		}
		return a.render(c, name, data)
	})
}

func (a *api) roomPage(fill func(*httpapi.Call, *room, *chat) error) func(*httpapi.Call) (*page, error) {
	return func(c *httpapi.Call) (*page, error) {
		r, err := a.enter(c)
		if err != nil {
			return nil, err
		}
		content := &chat{}
		p := &page{Title: r.Channel.Name, View: "chat", Room: r, Data: content}
		surround := a.aroundChannel
		if r.Guild == nil {
			surround = a.aroundConversation
		}
		// A script that only wants the lists around the room asks for the frame.
		if err := surround(c, p, content); err != nil || query(c, "frame") != "" {
			return p, err
		}
		return p, fill(c, r, content)
	}
}

func (a *api) aroundChannel(c *httpapi.Call, p *page, content *chat) error {
	r := p.Room
	states, err := a.Messages.GuildReadStates(c, c.Actor, r.Guild.ID)
	if err != nil {
		return err
	}
	content.LastRead = firstUnread(states, r.Channel.ID)
	if p.Side, err = a.guildSidebar(c, r.Scope, states); err != nil {
		return err
	}
	online, err := a.Presence.InGuild(c, r.Guild.ID, listedMembers)
	if err != nil {
		return err
	}
	ids := shape.List(online, func(p presence.Presence) models.ID { return p.AccountID })
	var people []occupant
	listed := map[models.ID]bool{}
	for _, among := range [][]models.ID{append(ids, c.Actor.ID), nil} {
		members, err := a.Guilds.Members(c, c.Actor, r.place, guild.MemberQuery{IDs: among, Limit: listedMembers})
		if err != nil {
			return err
		}
		for _, m := range members {
			if !listed[m.AccountID] && r.PermissionsOf(m) != 0 {
				listed[m.AccountID] = true
				people = append(people, occupant{Account: m.Account, Name: memberName(m)})
			}
		}
	}
	return a.seat(c, content, people)
}

func memberName(m *models.Member) string { return cmp.Or(m.Nickname, m.Account.DisplayName()) }

func (a *api) aroundConversation(c *httpapi.Call, p *page, content *chat) error {
	dm, err := a.Conversations.Get(c, c.Actor, p.Room.Channel.ID)
	if err != nil {
		return err
	}
	states, err := a.Messages.ConversationReadStates(c, c.Actor)
	if err != nil {
		return err
	}
	p.Title, content.LastRead = conversationName(dm, c.Actor.ID), firstUnread(states, dm.ID)
	if p.Side, err = a.conversationSidebar(c, states); err != nil {
		return err
	}
	return a.seat(c, content, shape.List(dm.Recipients, func(a *models.Account) occupant {
		return occupant{Account: a, Name: a.DisplayName()}
	}))
}

// firstUnread returns the message after which a room's unread ones start, or 0 if there are none.
func firstUnread(states []message.ReadState, roomID models.ID) models.ID {
	for _, state := range states {
		if state.ChannelID == roomID && state.Unread > 0 {
			return state.LastReadID
		}
	}
	return 0
}

// seat sorts people into those who are online and those who are not.
func (a *api) seat(c *httpapi.Call, content *chat, people []occupant) error {
	visible, err := a.Presence.Visible(c, shape.List(people, func(o occupant) models.ID { return o.Account.ID }))
	statuses := map[models.ID]presence.Status{}
	for _, p := range visible {
		statuses[p.AccountID] = p.Status
	}
	slices.SortFunc(people, func(a, b occupant) int { return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	for _, person := range people {
		if person.Status = cmp.Or(statuses[person.Account.ID], presence.Offline); person.Status == presence.Offline {
			content.Offline = append(content.Offline, person)
		} else {
			content.Online = append(content.Online, person)
		}
	}
	return err
}

func (a *api) history(c *httpapi.Call, r *room, content *chat) error {
	if !r.Channel.Type.HoldsMessages() {
		return a.threads(c, r, content)
	}
	own, err := a.Identities.ProfileOf(c, c.Actor.Account)
	if err != nil {
		return err
	}
	content.Identities, content.Around = own.Identities, queryID(c, "around")
	content.Messages, err = a.oldestFirst(c, r, message.Page{Around: content.Around})
	if newerFrom := len(content.Messages) - listSize/2; content.Around != 0 && newerFrom >= 0 {
		content.Detached = content.Messages[newerFrom].ID > content.Around
	}
	return err
}

func (a *api) oldestFirst(c *httpapi.Call, r *room, span message.Page) ([]*shownMessage, error) {
	span.Limit = new(listSize)
	found, err := a.Messages.History(c, c.Actor, r.place, span)
	slices.Reverse(found)
	return shape.List(found, r.message), err
}

// messages returns those of the named messages that exist or, with none named, a page of history.
func (a *api) messages(c *httpapi.Call, r *room) (any, error) {
	var in struct {
		IDs    []models.ID `json:"id"`
		Before models.ID   `json:"before"`
	}
	if err := c.Query(&in); err != nil {
		return nil, err
	} else if len(in.IDs) == 0 {
		return a.oldestFirst(c, r, message.Page{Before: in.Before})
	} else if len(in.IDs) > listSize {
		return nil, fault.BadField("id", "Name %d messages at most.", listSize)
	}
	var shown []*shownMessage
	for _, id := range in.IDs {
		if found, err := a.Messages.Get(c, c.Actor, r.place, id); err == nil {
			shown = append(shown, r.message(found))
		} else if !errors.Is(err, message.ErrNotFound) {
			return nil, err
		}
	}
	return shown, nil
}

func (a *api) pins(c *httpapi.Call, r *room, content *chat) error {
	pinned, err := a.Messages.Pins(c, c.Actor, r.place, time.Time{}, new(message.MaxPins))
	content.Panel, content.Messages = "pins", shape.List(pinned.Messages, r.message)
	return err
}

func (a *api) search(c *httpapi.Call, r *room, content *chat) error {
	content.Panel = "search"
	text := strings.TrimSpace(query(c, "q"))
	if text == "" {
		return nil
	}
	found, err := a.Messages.Search(c, c.Actor, r.place, message.Query{Content: text, IncludeNSFW: true})
	if err != nil {
		return err
	}
	// A channel's results include those of its threads, whose controls lead elsewhere.
	for _, m := range found.Messages {
		home := *r
		home.Path = roomPath(m.GuildID, m.ChannelID)
		home.API = nativePath(home.Path)
		content.Messages = append(content.Messages, home.message(m))
	}
	return nil
}

func (a *api) threads(c *httpapi.Call, r *room, content *chat) error {
	found, err := a.Threads.Search(c, c.Actor, r.place, thread.Search{Name: query(c, "q")})
	content.Panel, content.Threads = "threads", found.Threads
	return err
}

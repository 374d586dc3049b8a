package web

import (
	"cmp"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func roomLink(channel *models.Channel, name string, states []message.ReadState) *link {
	l := &link{Path: roomPath(channel.GuildID, channel.ID), Name: name, Icon: channelIcon(channel.Type)}
	if i := slices.IndexFunc(states, func(s message.ReadState) bool { return s.ChannelID == channel.ID }); i >= 0 {
		l.Unread, l.Mentions = states[i].Unread, states[i].Mentions
	}
	return l
}

// guildSidebar lists channels by category, each with the threads that the viewer has joined or is reading.
func (a *api) guildSidebar(c *httpapi.Call, scope *access.Scope, states []message.ReadState) (*sidebar, error) {
	threads, err := a.Threads.Active(c, c.Actor, access.InGuild(scope.Guild.ID))
	if err != nil {
		return nil, err
	}
	threads = slices.DeleteFunc(threads, func(t *models.Channel) bool { return t.Membership == nil })
	isOpen := func(t *models.Channel) bool { return t.ID == scope.Channel.ID }
	if scope.Parent != nil && !slices.ContainsFunc(threads, isOpen) {
		threads = append(threads, scope.Channel)
	}
	below := map[models.ID][]*link{}
	for _, thread := range threads {
		l := roomLink(thread, thread.Name, states)
		l.Nested = true
		below[thread.ParentID] = append(below[thread.ParentID], l)
	}
	categories := []*models.Channel{{Name: "Channels"}}
	for _, channel := range scope.VisibleChannels() {
		if channel.Type == models.CategoryChannel {
			categories = append(categories, channel)
			continue
		}
		below[channel.ParentID] = append(below[channel.ParentID], roomLink(channel, channel.Name, states))
		below[channel.ParentID] = append(below[channel.ParentID], below[channel.ID]...)
	}
	side := &sidebar{Section: scope.Guild.ID.String(), Title: scope.Guild.Name}
	for _, category := range categories {
		side.add(category.Name, below[category.ID]...)
	}
	settings := guildPath(scope.Guild.ID) + "/settings"
	side.add("Guild", &link{Path: settings + "/invites", Name: "Invite people", Icon: "plus"},
		&link{Path: settings, Name: "Settings", Icon: "settings"})
	return side, nil
}

func (a *api) conversationSidebar(c *httpapi.Call, states []message.ReadState) (*sidebar, error) {
	conversations, err := a.Conversations.List(c, c.Actor, 0, 0)
	side := &sidebar{Section: "dms", Title: "Direct messages"}
	side.add("", &link{Path: "/app/friends", Name: "Friends", Icon: "people"})
	side.add("Conversations", shape.List(conversations, func(dm *models.Channel) *link {
		return roomLink(dm, conversationName(dm, c.Actor.ID), states)
	})...)
	return side, err
}

func conversationName(dm *models.Channel, viewerID models.ID) string {
	var others []string
	for _, person := range dm.Recipients {
		if person.ID != viewerID {
			others = append(others, person.DisplayName())
		}
	}
	return cmp.Or(dm.Name, strings.Join(others, ", "), "Just you")
}

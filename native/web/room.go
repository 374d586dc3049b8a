package web

import (
	"cmp"
	"html/template"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/view"
	"github.com/guildhall-chat/guildhall/native/web/markdown"
)

// maxLookUps bounds the names that one page resolves. Mentions past it show as unknown.
const maxLookUps = 500

// room is a channel or conversation as one request sees it.
type room struct {
	viewer
	// Path is the room's page and API its native route.
	Path, API string
	// Gateway is the native route of the socket that tells of the room.
	Gateway string

	api   *api
	call  *httpapi.Call
	place access.Place
	known map[markdown.Reference]markdown.Target
}

func guildPath(id models.ID) string { return "/app/guilds/" + id.String() }

func roomPath(guildID, channelID models.ID) string {
	if guildID == 0 {
		return "/app/dms/" + channelID.String()
	}
	return guildPath(guildID) + "/channels/" + channelID.String()
}

func nativePath(pagePath string) string { return "/api" + strings.TrimPrefix(pagePath, "/app") }

// enter returns the room that the path names.
func (a *api) enter(c *httpapi.Call) (*room, error) {
	r := &room{api: a, call: c, known: map[markdown.Reference]markdown.Target{}}
	feed := guildPath(c.ID("guild"))
	r.place, r.Path = access.InGuildChannel(c.ID("guild"), c.ID("channel")), roomPath(c.ID("guild"), c.ID("channel"))
	if c.Param("dm") != "" {
		feed = roomPath(0, c.ID("dm"))
		r.place, r.Path = access.InConversation(c.ID("dm")), feed
	}
	r.API, r.Gateway = nativePath(r.Path), nativePath(feed)+"/gateway"
	var err error
	r.Scope, err = a.Access.Enter(c, c.Actor, r.place, 0)
	return r, err
}

// IsGroup reports whether the room is a conversation that people can be added to.
func (r *room) IsGroup() bool { return r.Channel.Type == models.GroupChannel }

// Writable reports whether the message box should invite the viewer to write.
func (r *room) Writable() bool {
	if r.Parent != nil {
		return r.Can(models.SendMessagesInThreads)
	}
	return r.Can(models.SendMessages)
}

// Icon names the symbol of the room's kind.
func (r *room) Icon() string { return channelIcon(r.Channel.Type) }

func channelIcon(kind models.ChannelType) string {
	switch {
	case kind.IsThread():
		return "thread"
	case kind == models.CategoryChannel:
		return "list"
	case kind.IsForum():
		return "forum"
	case kind.IsVoice():
		return "voice"
	case kind == models.GroupChannel:
		return "people"
	case kind == models.DMChannel:
		return "person"
	}
	return "hash"
}

// Text renders message text, with the names of what it mentions.
func (r *room) Text(text string) template.HTML { return markdown.Render(text, r.resolve) }

// Emote returns the picture of a custom emoji, or "" if it is gone.
func (r *room) Emote(id models.ID) string {
	return r.resolve(markdown.Reference{Kind: markdown.Emote, ID: id}).Path
}

// Name returns what an author is called here.
func (r *room) Name(author view.Author) string {
	if author.IdentityID != author.AccountID {
		return author.DisplayName
	}
	return cmp.Or(r.nickname(author.AccountID), author.DisplayName)
}

func (r *room) nickname(accountID models.ID) string {
	if r.Guild != nil {
		if member, err := r.api.Access.Member(r.call, r.Guild.ID, accountID); err == nil && member != nil {
			return member.Nickname
		}
	}
	return ""
}

func (r *room) resolve(ref markdown.Reference) markdown.Target {
	target, known := r.known[ref]
	if !known && len(r.known) < maxLookUps {
		target = r.lookUp(ref)
		r.known[ref] = target
	}
	return target
}

// lookUp leaves unknown whatever it cannot read, since a message is worth showing without one of its names.
func (r *room) lookUp(ref markdown.Reference) (target markdown.Target) {
	switch ref.Kind {
	case markdown.User:
		if user, err := r.api.Accounts.Get(r.call, ref.ID); err == nil {
			target.Name = cmp.Or(r.nickname(ref.ID), user.DisplayName())
		}
	case markdown.Role:
		if r.Guild != nil && r.Guild.Role(ref.ID) != nil {
			target.Name = strings.TrimPrefix(r.Guild.Role(ref.ID).Name, "@")
		}
	case markdown.Channel:
		if other, err := r.api.Access.Enter(r.call, r.Actor, access.InChannel(ref.ID), 0); err == nil {
			target = markdown.Target{Name: other.Channel.Name, Path: roomPath(other.Channel.GuildID, ref.ID)}
		}
	case markdown.Emote:
		if emote, err := r.api.Guilds.FindEmote(r.call, ref.ID); err == nil {
			target = markdown.Target{Name: emote.Name, Path: emote.Image.URL("")}
		}
	}
	return target
}

// shownMessage is a message ready for its template.
type shownMessage struct {
	view.Message
	Room *room
	// Source is the text with Discord's markup, whose mentions are exact.
	Source string
	// Answered is the text of the message that this one answers, without markup.
	Answered     string
	Mine, Pinged bool
}

func (r *room) message(m *message.Posted) *shownMessage {
	heldRole := func(id models.ID) bool { return r.Member != nil && slices.Contains(r.Member.RoleIDs, id) }
	shown := &shownMessage{
		Message: r.api.view.Message(m), Room: r, Source: m.Content, Mine: m.Author.AccountID == r.Actor.ID,
		Pinged: m.Extra.Everyone || m.Extra.Names(r.Actor.ID) || slices.ContainsFunc(m.Extra.RoleIDs, heldRole),
	}
	if m.Referenced != nil {
		shown.Answered = markdown.Plain(m.Referenced.Content, r.resolve)
	}
	return shown
}

// Parts returns the message's components.
func (m *shownMessage) Parts() []part { return part{Room: m.Room, MessageID: m.ID}.parts(m.Components) }

// Files returns the attachments that no embed or component shows.
func (m *shownMessage) Files() []view.Attachment {
	if m.Flags.Has(models.ComponentsV2) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(m.Attachments), func(file view.Attachment) bool {
		return slices.ContainsFunc(m.Embeds, func(e view.Embed) bool {
			return slices.Contains([]string{e.Image.URL, e.Thumbnail.URL, e.Author.IconURL, e.Footer.IconURL}, file.URL)
		})
	})
}

// Votes returns how many votes the poll has.
func (m *shownMessage) Votes() (total int) {
	for _, answer := range m.Poll.Answers {
		total += answer.Count
	}
	return total
}

// part is a component of a message or a modal.
type part struct {
	view.Component
	Room      *room
	MessageID models.ID
}

func (p part) parts(components []view.Component) []part {
	return shape.List(components, func(c view.Component) part { return part{c, p.Room, p.MessageID} })
}

// Inner returns the components inside this one.
func (p part) Inner() []part { return p.parts(p.Components) }

// Beside returns a section's accessory or a label's input, which then carries the label's text.
func (p part) Beside() []part {
	if input := p.Component.Component; input != nil {
		labelled := *input
		labelled.Label, labelled.Description = p.Label, p.Description
		return p.parts([]view.Component{labelled})
	} else if p.Accessory != nil {
		return p.parts([]view.Component{*p.Accessory})
	}
	return nil
}

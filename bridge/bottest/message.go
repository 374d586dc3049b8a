package bottest

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// Message is a message, or a modal, as one person saw it at one moment. Its methods act as that person.
type Message struct {
	ID string
	// ChannelID is set in the guild, and DMID in direct messages.
	ChannelID, DMID string
	Author          Author
	WebhookID       string
	// Content is as people read it, with "@handle" and ":emote:" in place of Discord's markup.
	Content     string
	Embeds      []Embed
	Attachments []Attachment
	Components  []Component
	ReplyToID   string
	// EditedAt is in milliseconds since 1970, or 0.
	EditedAt int64
	// System names the kind of a system message, such as "pin".
	System string
	// Ephemeral is set if no one else sees the message, and Loading if the bot has deferred its answer.
	Ephemeral, Loading bool
	// Modal is the title, if this is a modal.
	Modal string `json:"-"`

	viewer *Person
	mark   int
	// form identifies a modal to the server.
	form struct{ interactionID, customID string }
}

// Author is who sent a message.
type Author struct {
	ID   string `json:"accountId"`
	Name string `json:"displayName"`
}

// Embed is a card in a message.
type Embed struct {
	Title, Description, URL string
	Color                   int
	Author                  struct{ Name string }
	Fields                  []struct{ Name, Value string }
	Footer                  struct{ Text string }
	Image, Thumbnail        struct{ URL string }
}

// Attachment is a file on a message.
type Attachment struct{ Filename, ContentType, URL string }

// Text returns all the words of a message, a line for each part: its content, its embeds and its text components.
func (m *Message) Text() string {
	parts := []string{m.Modal, m.Content}
	for _, embed := range m.Embeds {
		parts = append(parts, embed.Author.Name, embed.Title, embed.Description)
		for _, field := range embed.Fields {
			parts = append(parts, field.Name, field.Value)
		}
		parts = append(parts, embed.Footer.Text)
	}
	for _, c := range flatten(m.Components) {
		parts = append(parts, c.Content)
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n")
}

// String describes a message as the printed conversation does.
func (m *Message) String() string {
	words := []string{m.Author.Name + ":"}
	add := func(when bool, word string) {
		if when {
			words = append(words, word)
		}
	}
	add(m.Modal != "", "(modal)")
	add(m.Ephemeral, "(ephemeral)")
	add(m.Loading, "(thinking)")
	add(m.Text() != "", m.Text())
	for _, file := range m.Attachments {
		words = append(words, "(file "+file.Filename+")")
	}
	for _, c := range flatten(m.Components) {
		add(c.CustomID != "" || c.Type == button, "["+cmp.Or(c.Label, c.CustomID)+"]")
	}
	return strings.Join(words, " ")
}

func (m *Message) roomID() string { return cmp.Or(m.ChannelID, m.DMID) }

// key tells the versions of messages apart.
func (m *Message) key() string { return fmt.Sprintf("%s %d %s", m.ID, m.EditedAt, m) }

func (m *Message) shows(text string) bool { return !m.Loading && strings.Contains(m.Text(), text) }

// Expect returns the message once its [Message.Text] contains text: at once if it does, or else when an edit or a
// deferred answer makes it so.
func (m *Message) Expect(text string) *Message {
	h := m.viewer.hall
	h.t.Helper()
	if m.shows(text) {
		return m
	}
	found := m.viewer.await(m.mark, func(v *version) bool { return v.message.ID == m.ID && v.shows(text) })
	if found == nil {
		h.fail("this did not come to say %q within %s: %s", text, h.Timeout, m)
	}
	return found
}

// ExpectDeleted waits until the message is deleted.
func (m *Message) ExpectDeleted() {
	h := m.viewer.hall
	h.t.Helper()
	if m.viewer.await(0, func(v *version) bool { return v.message.ID == m.ID && v.deleted }) == nil {
		h.fail("this was not deleted within %s: %s", h.Timeout, m)
	}
}

// React adds a reaction: an emoji, or an :emote: of the guild.
func (m *Message) React(emoji string) {
	p := m.viewer
	p.hall.t.Helper()
	p.act()
	p.hall.transcript.noteIn(p.roomID, "%s reacts with %s", p.Handle, emoji)
	p.must("PUT "+p.room()+"/messages/"+m.ID+"/reactions/"+url.PathEscape(emoji), nil, nil)
}

// File downloads the attachment with that name.
func (m *Message) File(name string) (data []byte) {
	m.viewer.hall.t.Helper()
	at := slices.IndexFunc(m.Attachments, func(file Attachment) bool { return file.Filename == name })
	if at < 0 {
		m.viewer.hall.fail("there is no file %q in: %s", name, m)
	}
	m.viewer.must("GET "+m.Attachments[at].URL, nil, &data)
	return data
}

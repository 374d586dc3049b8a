package bottest

import (
	"crypto/rand"
	"errors"
	"maps"
	"net/http"
	"strings"
)

// Person is a member of the guild, in one room: at first the hall's channel.
type Person struct {
	ID, Handle string
	// Token is the person's credential, for "Authorization: Bearer".
	Token string
	// Locale, such as "de", goes with the person's commands, buttons and modals.
	Locale string

	hall *Hall
	view *view
	// roomID is a channel's, a thread's, or view.dmID.
	roomID string
}

func (h *Hall) register(handle string) *Person {
	h.t.Helper()
	p, unique := &Person{Handle: handle, hall: h}, strings.ToLower(rand.Text())
	var account resource
	try := func() (http.Header, error) {
		return p.request("POST /auth/register", object{
			"handle": p.Handle, "displayName": handle, "email": unique + "@example.com", "password": rand.Text(),
		}, &account)
	}
	header, err := try()
	if refusal, ok := errors.AsType[*Error](err); ok && refusal.Code == "handle_taken" {
		p.Handle += "_" + unique[:6]
		header, err = try()
	}
	if err != nil {
		h.fail("registering %s, which needs a server with GUILDHALL_REGISTRATION=open: %v", handle, err)
	}
	session, err := http.ParseSetCookie(header.Get("Set-Cookie"))
	if err != nil {
		h.fail("registering %s gave no session: %v", handle, err)
	}
	p.ID, p.Token = account.ID, session.Value
	return p
}

// enter starts watching the guild and the DM with the bot.
func (p *Person) enter() {
	h := p.hall
	h.t.Helper()
	var dm resource
	p.must("POST /dms", object{"recipientId": h.AppID}, &dm)
	h.transcript.name(dm.ID, "DM with "+p.Handle)
	p.view, p.roomID = &view{dmID: dm.ID, claimed: map[string]bool{}}, h.ChannelID
	p.watch(h.guild())
	p.watch(p.DM().room())
}

// In returns the same person in another channel or thread. A thread has the id of the message that it started from.
func (p *Person) In(channelID string) *Person {
	moved := *p
	moved.roomID = channelID
	return &moved
}

// DM returns the same person in their direct messages with the bot.
func (p *Person) DM() *Person { return p.In(p.view.dmID) }

func (p *Person) room() string {
	if p.roomID == p.view.dmID {
		return "/dms/" + p.roomID
	}
	return p.hall.guild() + "/channels/" + p.roomID
}

// Say sends a message. To mention the bot, write "<@"+hall.AppID+">".
func (p *Person) Say(text string) *Message {
	p.hall.t.Helper()
	sent, mark := new(Message), p.act()
	p.must("POST "+p.room()+"/messages", object{"content": text}, sent)
	p.hall.transcript.show(version{message: *sent})
	return p.hold(*sent, mark)
}

// act is called before the person does anything, so that an answer to someone else that the test has already
// checked cannot pass for the answer to this. It returns how much the person has seen.
func (p *Person) act() (mark int) {
	maps.Copy(p.view.claimed, p.hall.claimed)
	return len(p.view.since(0))
}

// Expect waits for a message in this room, from the bot or a webhook, whose [Message.Text] contains text; "" matches
// any. An edit counts as a new message. Each is returned once, and an answer that [Person.Command] or the like has
// returned is not returned again.
func (p *Person) Expect(text string) *Message {
	p.hall.t.Helper()
	found := p.await(0, func(v *version) bool {
		m := &v.message
		fromBot := m.System == "" && (m.Author.ID == p.hall.AppID || m.WebhookID != "")
		return fromBot && m.roomID() == p.roomID && !p.view.claimed[m.key()] && v.shows(text)
	})
	if found == nil {
		p.hall.fail("%s saw no new message from the bot with %q in %s within %s",
			p.Handle, text, p.hall.transcript.nameOf(p.roomID), p.hall.Timeout)
	}
	return found
}

// Messages returns the room's last 100 messages as the person sees them now, oldest first.
func (p *Person) Messages() []*Message {
	p.hall.t.Helper()
	var page []*Message
	mark := len(p.view.since(0))
	p.must("GET "+p.room()+"/messages?limit=100", nil, &page)
	for _, m := range page {
		m.viewer, m.mark = p, mark
	}
	return page
}

// await returns the first version from mark on that is wanted, or nil if none comes in time.
func (p *Person) await(mark int, wanted func(*version) bool) (found *Message) {
	eventually(p.hall.Timeout, func() bool {
		for _, v := range p.view.since(mark) {
			if mark++; wanted(&v) {
				found = p.hold(v.message, mark)
				return true
			}
		}
		return false
	})
	return found
}

// hold hands a message to the test. Its later versions are those from mark on.
func (p *Person) hold(m Message, mark int) *Message {
	m.viewer, m.mark = p, mark
	p.view.claimed[m.key()], p.hall.claimed[m.key()] = true, true
	return &m
}

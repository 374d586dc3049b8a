package gateway

import (
	"strconv"

	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/socket"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/view"
)

// feed is one of the three gateways.
type feed int

const (
	guildFeed feed = iota
	dmFeed
	accountFeed
)

// Table knows what each domain event is in the native dialect. Sockets and webhooks share it.
type Table struct {
	view  view.Renderer
	rules map[string]func(*events.Event) []*dispatch
}

// NewTable returns the table.
func NewTable(publicURL string) *Table {
	t := &Table{view: view.Renderer{PublicURL: publicURL}, rules: map[string]func(*events.Event) []*dispatch{}}
	t.peopleEvents()
	t.guildEvents()
	t.channelEvents()
	t.messageEvents()
	t.voiceEvents()
	t.interactionEvents()
	return t
}

// on says what a kind of event becomes. A kind with no rule is not shown.
func on[T any](t *Table, kind events.Kind[T], render func(out *output, payload *T)) {
	t.rules[kind.Name] = func(e *events.Event) []*dispatch {
		out := output{to: &e.Audience}
		if payload, ok := kind.Of(e); ok {
			render(&out, payload)
		}
		return out.dispatches
	}
}

func (t *Table) render(e *events.Event) []*dispatch {
	return events.Memo(e, t, func() []*dispatch {
		if rule := t.rules[e.Name]; rule != nil {
			return rule(e)
		}
		return nil
	})
}

// output collects an event's dispatches. Each goes to those of the event's audience who hold a socket on its feed.
type output struct {
	to         *events.Audience
	dispatches []*dispatch
}

// room sends to the guild's sockets, or to the conversation's under the name with "DM_" before it.
func (o *output) room(name string, body any) *dispatch {
	if o.to.GuildID == 0 {
		return o.add(dmFeed, "DM_"+name, body)
	}
	return o.guild(name, body)
}

func (o *output) guild(name string, body any) *dispatch   { return o.add(guildFeed, name, body) }
func (o *output) account(name string, body any) *dispatch { return o.add(accountFeed, name, body) }

func (o *output) add(to feed, name string, body any) *dispatch {
	d := &dispatch{feed: to, name: name, body: body}
	o.dispatches = append(o.dispatches, d)
	return d
}

type dispatch struct {
	feed feed
	name string
	body any
	// wants, if set, narrows the audience further.
	wants func(accountID models.ID) bool
	// author does not get the dispatch by webhook.
	author models.ID

	encoded []byte
}

func (d *dispatch) reaches(accountID models.ID) bool { return d.wants == nil || d.wants(accountID) }

// suitsWebhooks is true of the guild gateway's dispatches, and of those in a conversation that call for an answer.
func (d *dispatch) suitsWebhooks() bool {
	return d.feed == guildFeed || d.feed == dmFeed && (d.name == "DM_MESSAGE_CREATE" || d.name == "INTERACTION_CREATE")
}

// tail returns the frame from after its sequence number, encoded once however many sockets take it.
func (d *dispatch) tail() []byte {
	if d.encoded == nil {
		d.encoded = socket.Tail(d.name, d.body)
	}
	return d.encoded
}

// Webhooks calls send for each frame that an event is for an agent's webhook.
// The caller has checked that the agent is in the event's audience.
func (t *Table) Webhooks(e *events.Event, agentID models.ID, send func(name string, frame func(seq int64) []byte)) {
	for _, d := range t.render(e) {
		if d.suitsWebhooks() && d.author != agentID && d.reaches(agentID) {
			send(d.name, func(seq int64) []byte {
				return append(strconv.AppendInt([]byte(dispatchHead), seq, 10), d.tail()...)
			})
		}
	}
}

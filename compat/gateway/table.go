package gateway

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/socket"
	"github.com/guildhall-chat/guildhall/models"
)

// table knows what each domain event is in Discord's dialect.
type table struct {
	publicURL string
	rules     map[string]func(*events.Event, *viewer) [][]byte
}

func newTable(publicURL string) *table {
	t := &table{publicURL: publicURL, rules: map[string]func(*events.Event, *viewer) [][]byte{}}
	t.peopleEvents()
	t.guildEvents()
	t.channelEvents()
	t.messageEvents()
	t.voiceEvents()
	t.interactionEvents()
	t.communityEvents()
	return t
}

// viewer is all that rendering may know of a session. It is saved with the session, and never changes.
type viewer struct {
	AccountID      models.ID
	Version        int
	Intents        intents
	Shard, Shards  int
	LargeThreshold int
}

// readsContent reports whether the session sees the text of other people's guild messages.
// Before version 10 the intent need not be named.
func (v *viewer) readsContent() bool { return v.Version < 10 || v.Intents.has(intentMessageContent) }

// variant tells apart the ways in which sessions may see one event. An event is encoded once per variant and version.
type variant int64

const (
	// hidden means that the session does not get the event.
	hidden variant = iota - 1
	// usual is the one variant of most events.
	usual
)

// on says what a kind of event becomes for sessions that have an intent. A kind with no rule is not shown.
func on[T any](t *table, kind events.Kind[T], need intents, render func(out *output, payload *T)) {
	onRoom(t, kind, need, need, render)
}

// onRoom is on for a kind whose intent differs between guilds and conversations.
func onRoom[T any](t *table, kind events.Kind[T], inGuild, direct intents, render func(out *output, payload *T)) {
	onVariants(t, kind, func(v *viewer, to *events.Audience, _ *T) variant {
		if v.hears(to, inGuild, direct) {
			return usual
		}
		return hidden
	}, render)
}

func (v *viewer) hears(to *events.Audience, inGuild, direct intents) bool {
	if to.GuildID == 0 {
		return v.Intents.has(direct)
	}
	return v.Intents.has(inGuild)
}

// onVariants is on for a kind that sessions see differently. choose runs for every session, and render once for each
// variant that it returns.
func onVariants[T any](
	t *table, kind events.Kind[T],
	choose func(v *viewer, to *events.Audience, payload *T) variant, render func(out *output, payload *T),
) {
	type key struct {
		variant variant
		version int
	}
	t.rules[kind.Name] = func(e *events.Event, v *viewer) [][]byte {
		payload, ok := kind.Of(e)
		if !ok {
			return nil
		}
		chosen := choose(v, &e.Audience, payload)
		if chosen == hidden {
			return nil
		}
		return events.Memo(e, key{chosen, v.Version}, func() [][]byte {
			out := output{Renderer: wire.Renderer{PublicURL: t.publicURL, Version: v.Version}, variant: chosen}
			render(&out, payload)
			return out.tails
		})
	}
}

// output collects an event's dispatches for one variant.
type output struct {
	wire.Renderer
	variant variant
	tails   [][]byte
}

func (o *output) dispatch(name string, body any) { o.tails = append(o.tails, socket.Tail(name, body)) }

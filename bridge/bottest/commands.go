package bottest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// The types of command, by Discord's numbers.
const (
	slashCommand = iota + 1
	userCommand
	messageCommand
)

// Options are a command's options by name. A value is a string, a number, a bool, a [*Person], the id of a user, role
// or channel, or a []byte to upload.
type Options map[string]any

// Choice is one of the bot's suggestions. Value is a string or a float64.
type Choice struct {
	Name  string
	Value any
}

// command is a registered command, or one of its options.
type command struct {
	ID, AgentID, Name string
	Type              int
	Options           []command
}

type argument struct {
	Name    string     `json:"name"`
	Value   any        `json:"value,omitempty"`
	Options []argument `json:"options,omitempty"`
	Focused bool       `json:"focused,omitempty"`
}

// Command uses a slash command, once the bot has registered it, and returns the bot's answer. The name includes any
// subcommands, as in "tag add". An answer that is deferred is Loading; [Message.Expect] waits for the rest.
func (p *Person) Command(name string, options ...Options) *Message {
	p.hall.t.Helper()
	action, request := p.slash(name, options, "")
	request["type"] = "command"
	return p.interact("uses "+action, request, nil)
}

// Autocomplete types into one option of a command, with any others filled in, and returns the bot's suggestions.
func (p *Person) Autocomplete(name, option, typed string, others ...Options) []Choice {
	p.hall.t.Helper()
	action, request := p.slash(name, append(slices.Clip(others), Options{option: typed}), option)
	request["type"] = "autocomplete"
	choices := p.invoke("types "+action, request).Response.Choices
	p.hall.transcript.noteIn(p.roomID, "the bot suggests %v", choices)
	return choices
}

// UserMenu uses a context-menu command on a user, and returns the bot's answer.
func (p *Person) UserMenu(name, userID string) *Message {
	p.hall.t.Helper()
	return p.menu(userCommand, name, userID)
}

// MessageMenu uses a context-menu command on a message, and returns the bot's answer.
func (p *Person) MessageMenu(name, messageID string) *Message {
	p.hall.t.Helper()
	return p.menu(messageCommand, name, messageID)
}

func (p *Person) menu(kind int, name, targetID string) *Message {
	p.hall.t.Helper()
	request := object{"type": "command", "commandId": p.awaitCommand(kind, name).ID, "targetId": targetID}
	return p.interact(fmt.Sprintf("uses %q on %s", name, targetID), request, nil)
}

func (p *Person) awaitCommand(kind int, name string) command {
	p.hall.t.Helper()
	var usable []command
	at := -1
	if !eventually(p.hall.Timeout, func() bool {
		usable = nil
		p.must("GET "+p.room()+"/commands", nil, &usable)
		at = slices.IndexFunc(usable, func(c command) bool {
			return c.Type == kind && c.Name == name && c.AgentID == p.hall.AppID
		})
		return at >= 0
	}) {
		names := make([]string, len(usable))
		for i, c := range usable {
			names[i] = c.Name
		}
		p.hall.fail("%s was offered no command %q within %s, only %q", p.Handle, name, p.hall.Timeout, names)
	}
	return usable[at]
}

// slash spells out a use of a command. Names that the command lacks are left for the server to refuse.
func (p *Person) slash(name string, given []Options, focused string) (action string, request object) {
	p.hall.t.Helper()
	action = "/" + strings.TrimPrefix(name, "/")
	path := strings.Split(action[1:], " ")
	root := p.awaitCommand(slashCommand, path[0])
	declared := root.Options
	position := func(name string) int {
		return slices.IndexFunc(declared, func(option command) bool { return option.Name == name })
	}
	for _, subcommand := range path[1:] {
		if at := position(subcommand); at >= 0 {
			declared = declared[at].Options
		}
	}

	options := Options{}
	for _, more := range given {
		maps.Copy(options, more)
	}
	// Bots often read options by position, so they go in the order of their declaration.
	var arguments []argument
	for _, name := range slices.SortedFunc(maps.Keys(options), func(a, b string) int {
		return cmp.Compare(position(a), position(b))
	}) {
		value := p.value(options[name])
		arguments = append(arguments, argument{Name: name, Value: value, Focused: name == focused})
		action += fmt.Sprintf(" %s:%v", name, value)
	}
	for _, subcommand := range slices.Backward(path[1:]) {
		arguments = []argument{{Name: subcommand, Options: arguments}}
	}
	return action, object{"commandId": root.ID, "options": arguments}
}

// value returns an option or a field as the server takes it.
func (p *Person) value(given any) any {
	p.hall.t.Helper()
	switch given := given.(type) {
	case *Person:
		return given.ID
	case []byte:
		var upload struct{ URL string }
		p.must("POST /media", given, &upload)
		return upload.URL
	default:
		return given
	}
}

// outcome is an interaction with the bot's first answer.
type outcome struct {
	ID       string
	Response struct {
		Message *Message
		Choices []Choice
		Modal   *struct {
			CustomID, Title string
			Components      []Component
		}
	}
}

func (p *Person) invoke(action string, request object) (result outcome) {
	p.hall.t.Helper()
	p.hall.transcript.noteIn(p.roomID, "%s %s", p.Handle, action)
	if p.Locale != "" {
		request["locale"] = p.Locale
	}
	err := p.Do("POST "+p.room()+"/interactions", request, &result)
	if refusal, ok := errors.AsType[*Error](err); ok && refusal.Code == "interaction_timeout" {
		p.hall.fail("%s %s, but the bot did not answer within the 3 seconds that Discord allows", p.Handle, action)
	} else if err != nil {
		p.hall.fail("%s %s, but the server refuses: %v", p.Handle, action, err)
	}
	return result
}

// interact returns the first answer as a message. The source is the message or modal that was used, if any.
func (p *Person) interact(action string, request object, source *Message) *Message {
	p.hall.t.Helper()
	mark := p.act()
	result := p.invoke(action, request)
	if answer := result.Response.Message; answer != nil {
		// Once the socket has caught up, this answer cannot pass for the outcome of the next step.
		p.await(0, func(v *version) bool { return v.message.key() == answer.key() })
		return p.hold(*answer, mark)
	}
	// A modal, or a promise to update later. Either stands for the message that the interaction began from.
	var answer Message
	if source != nil {
		answer.ID, answer.Author, answer.ChannelID, answer.DMID = source.ID, source.Author, source.ChannelID, source.DMID
	}
	if modal := result.Response.Modal; modal != nil {
		answer.Author, answer.Modal, answer.Components = Author{p.hall.AppID, botName}, modal.Title, modal.Components
		answer.form.interactionID, answer.form.customID = result.ID, modal.CustomID
		p.hall.transcript.noteIn(p.roomID, "%s", &answer)
	} else {
		answer.Loading = true
	}
	return p.hold(answer, mark)
}

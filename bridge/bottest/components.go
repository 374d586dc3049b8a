package bottest

import (
	"fmt"
	"maps"
	"slices"
)

// The component types that this package tells apart.
const (
	button = 2
	label  = 18
)

// Component is a button, a select, an input, or a part of the layout that holds them. Type is Discord's number.
type Component struct {
	Type                              int
	CustomID, Label, Placeholder, URL string
	// Content is a text component's, and Value what an input starts with.
	Content, Value string
	Disabled       bool
	Options        []struct{ Label, Value string }

	Components           []Component
	Accessory, Component *Component
}

// flatten lists a layout in reading order. An input takes the name of the label around it.
func flatten(layout []Component) (all []Component) {
	for _, c := range layout {
		inside := slices.Clone(c.Components)
		if c.Accessory != nil {
			inside = append(inside, *c.Accessory)
		}
		if c.Type == label && c.Component != nil {
			inside = append(inside, *c.Component)
			inside[len(inside)-1].Label = c.Label
		}
		all = append(append(all, c), flatten(inside)...)
	}
	return all
}

// Control returns the button, select or input with that custom id, label or placeholder.
func (m *Message) Control(name string) Component {
	m.viewer.hall.t.Helper()
	all := flatten(m.Components)
	at := slices.IndexFunc(all, func(c Component) bool { return c.CustomID == name })
	if at < 0 {
		at = slices.IndexFunc(all, func(c Component) bool {
			return c.Type != label && (c.Label == name || c.Placeholder == name)
		})
	}
	if at < 0 || name == "" {
		m.viewer.hall.fail("there is no %q in: %s", name, m)
	}
	return all[at]
}

// Press presses a button, named as for [Message.Control], and returns the bot's answer: a new message, this one
// updated, or a modal.
func (m *Message) Press(name string) *Message {
	m.viewer.hall.t.Helper()
	request := object{"type": "component", "messageId": m.ID, "customId": m.Control(name).CustomID}
	return m.viewer.interact(fmt.Sprintf("presses [%s]", name), request, m)
}

// Choose picks in a select, named as for [Message.Control], and returns the bot's answer. Each choice is an option's
// value or label, or the id of a user, role or channel.
func (m *Message) Choose(name string, choices ...string) *Message {
	m.viewer.hall.t.Helper()
	menu := m.Control(name)
	request := object{"type": "component", "messageId": m.ID, "customId": menu.CustomID, "values": menu.values(choices)}
	return m.viewer.interact(fmt.Sprintf("chooses %q in [%s]", choices, name), request, m)
}

// values turns the choices that are labels into values.
func (c Component) values(choices []string) []string {
	valueOf := map[string]string{}
	for _, option := range c.Options {
		valueOf[option.Label] = option.Value
	}
	for _, option := range c.Options {
		delete(valueOf, option.Value)
	}
	values := append([]string{}, choices...)
	for i, choice := range choices {
		if value, isLabel := valueOf[choice]; isLabel {
			values[i] = value
		}
	}
	return values
}

// Fields fills in a modal. The keys are names as for [Message.Control]. A value is a string, a []string of choices
// for a select, a bool for a checkbox, or a []byte to upload.
type Fields map[string]any

// Submit fills in a modal and returns the bot's answer. An input that is left out keeps its preset value.
func (m *Message) Submit(fields Fields) *Message {
	p := m.viewer
	p.hall.t.Helper()
	if m.Modal == "" {
		p.hall.fail("this is not a modal: %s", m)
	}
	values, action := object{}, "submits"
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		input, value := m.Control(name), p.value(fields[name])
		if choices, ok := value.([]string); ok {
			value = input.values(choices)
		}
		values[input.CustomID] = value
		action += fmt.Sprintf(" %s:%v", name, value)
	}
	return p.interact(action, object{
		"type": "modal", "interactionId": m.form.interactionID, "customId": m.form.customID, "fields": values,
	}, m)
}

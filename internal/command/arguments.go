package command

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"strconv"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// Argument is what a person gave for an option, in Discord's shape.
type Argument struct {
	Name    string            `json:"name"`
	Type    models.OptionType `json:"type,omitempty"`
	Value   json.RawMessage   `json:"value,omitempty"`
	Options []Argument        `json:"options,omitzero"`
	Focused bool              `json:"focused,omitempty"`
}

// Resolver finds the user, role, channel or upload that text names for an option. It returns the id, or records a
// problem at path and returns 0.
type Resolver func(path string, option *models.CommandOption, text string) models.ID

// Call is a command's arguments as its agent may rely on them.
type Call struct {
	// Name is the command's, followed by those of the group and subcommand.
	Name      string
	Arguments []Argument
	// Focused is the option being typed, during autocomplete.
	Focused *models.CommandOption
}

// Bind checks arguments against a command, and gives each its type and a value of that type. With partial, which is
// for autocomplete, exactly one must be focused and the others may be missing.
func Bind(check *fault.Check, command *models.Command, given []Argument, partial bool, resolve Resolver) Call {
	b := binder{Check: check, partial: partial, resolve: resolve, call: Call{Name: command.Definition.Name}}
	b.call.Arguments = b.list("options", command.Definition.Options, given)
	b.That(!partial || b.call.Focused != nil, "options", "One option must be focused.")
	return b.call
}

type binder struct {
	*fault.Check
	partial bool
	resolve Resolver
	call    Call
}

func (b *binder) list(path string, options []models.CommandOption, given []Argument) []Argument {
	if len(options) > 0 && options[0].Type.Nests() && len(given) != 1 {
		b.Add(path, fault.Required, "Choose exactly one subcommand.")
		return nil
	}
	b.Count(path, len(given), 0, maxOptions)
	bound := []Argument{}
	has := func(name string) bool {
		return slices.ContainsFunc(bound, func(other Argument) bool { return other.Name == name })
	}
	for i, argument := range given[:min(len(given), maxOptions)] {
		path := path + "." + strconv.Itoa(i)
		at := slices.IndexFunc(options, func(option models.CommandOption) bool { return option.Name == argument.Name })
		switch {
		case at < 0:
			b.Add(path+".name", fault.BadChoice, "The command has no such option.")
		case has(argument.Name):
			b.Add(path+".name", fault.BadValue, "This option was given twice.")
		case argument.Type != 0 && argument.Type != options[at].Type:
			b.Add(path+".type", fault.BadValue, "This option has type %d.", options[at].Type)
		case options[at].Type.Nests() || argument.Focused && b.partial || !isNull(argument.Value):
			bound = append(bound, b.one(path, &options[at], argument))
		}
	}
	for _, option := range options {
		if option.Required && !b.partial && !has(option.Name) {
			b.Add(path, fault.Required, "The option %q is required.", option.Name)
		}
	}
	return bound
}

func isNull(raw json.RawMessage) bool { return len(raw) == 0 || string(raw) == "null" }

func (b *binder) one(path string, option *models.CommandOption, given Argument) Argument {
	out := Argument{Name: option.Name, Type: option.Type}
	switch {
	case option.Type.Nests():
		b.call.Name += " " + option.Name
		out.Options = b.list(path+".options", option.Options, given.Options)
	case given.Focused && b.partial:
		b.That(option.Autocomplete, path+".focused", "This option has no autocomplete.")
		b.That(b.call.Focused == nil, path+".focused", "Only one option may be focused.")
		// What is being typed is text whatever the option's type, as on Discord.
		text, ok := Scalar(given.Value)
		b.That(ok || isNull(given.Value), path+".value", mustBe[models.StringOption])
		b.Length(path+".value", text, 0, maxStringValue)
		b.call.Focused, out.Focused, out.Value = option, true, Quote(text)
	default:
		out.Value = b.value(path+".value", option, given.Value)
	}
	return out
}

func (b *binder) value(path string, option *models.CommandOption, raw json.RawMessage) json.RawMessage {
	v, ok := readValue(raw, option.Type)
	switch {
	case !ok:
		b.Add(path, fault.BadValue, "%s", cmp.Or(mustBe[option.Type], mustBe[models.StringOption]))
	case len(option.Choices) > 0:
		if !slices.ContainsFunc(option.Choices, func(choice models.CommandChoice) bool {
			offered, _ := readValue(choice.Value, option.Type)
			return bytes.Equal(offered.encoded, v.encoded)
		}) {
			b.Add(path, fault.BadChoice, "Must be one of the option's choices.")
		}
	case option.Type == models.StringOption:
		least := *cmp.Or(option.MinLength, new(0))
		if b.partial {
			least = 0
		} else if option.Required {
			least = max(least, 1)
		}
		b.Length(path, v.text, least, cmp.Or(option.MaxLength, maxStringValue))
	case option.MinValue != nil && v.number < *option.MinValue:
		b.Add(path, fault.TooSmall, "Must be %v or more.", *option.MinValue)
	case option.MaxValue != nil && v.number > *option.MaxValue:
		b.Add(path, fault.TooBig, "Must be %v or less.", *option.MaxValue)
	case mustBe[option.Type] == "":
		return Quote(b.resolve(path, option, v.text).String())
	}
	return v.encoded
}

package command

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/guildhall-chat/guildhall/internal/component"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxName        = 32
	maxDescription = 100
	maxOptions     = 25
	maxChoices     = 25
	maxChoiceText  = 100
	maxStringValue = 6000
	// maxSize bounds the characters of all of a command's names, descriptions and choices.
	maxSize = 8000
)

// DefaultLocale is the language of someone who names none.
const DefaultLocale = "en-US"

var (
	namePattern = regexp.MustCompile(`^[-_'\p{L}\p{N}\p{Devanagari}\p{Thai}]*$`)
	locales     = strings.Fields(`ar bg cs da de el en-GB en-US es-419 es-ES fi fr he hi hr hu id it ja ko lt nl no pl
		pt-BR ro ru sv-SE th tr uk vi zh-CN zh-TW`)
)

// IsLocale reports whether Discord knows the locale.
func IsLocale(locale string) bool { return slices.Contains(locales, locale) }

// checker checks one definition. Its paths are empty or end in a dot.
type checker struct {
	*fault.Check
	size int
}

// checkDefinition returns the definition to store, with defaults filled in and stray fields dropped.
func checkDefinition(check *fault.Check, path string, d models.CommandDefinition) models.CommandDefinition {
	k := checker{Check: check}
	switch d.Type = cmp.Or(d.Type, models.SlashCommand); d.Type {
	case models.SlashCommand:
		k.text(path, d.CommandText)
		d.Options = k.options(path, d.Options, 0)
	case models.UserCommand, models.MessageCommand:
		k.translated(path+"name", d.Name, d.NameLocalizations, k.lengthUpTo(maxName))
		k.That(d.Description == "", path+"description", "Context menu commands cannot have description")
		k.That(len(d.Options) == 0, path+"options", "Context menu commands cannot have options")
		d.DescriptionLocalizations = nil
	default:
		k.Add(path+"type", fault.BadChoice, "Value must be one of {1, 2, 3}.")
	}
	if k.size > maxSize {
		k.Add(strings.TrimSuffix(path, "."), "APPLICATION_COMMAND_TOO_LARGE", "Command exceeds maximum size (%d)", maxSize)
	}

	d.Contexts = distinct(check, path+"contexts", d.Contexts, models.GroupContext)
	if d.IntegrationTypes = distinct(check, path+"integration_types", d.IntegrationTypes, 1); d.IntegrationTypes == nil {
		d.IntegrationTypes = []int{0}
	}
	if d.DMPermission = cmp.Or(d.DMPermission, new(true)); d.Contexts != nil {
		d.DMPermission = new(slices.Contains(d.Contexts, models.AgentDMContext))
	}
	return d
}

// distinct checks a list of numbers from 0 to most, and returns it without repeats, or nil for none.
func distinct[T ~int](check *fault.Check, path string, values []T, most T) (kept []T) {
	for _, value := range values {
		if value < 0 || value > most {
			check.Add(path, fault.BadChoice, "Each value must be from 0 to %d.", most)
		} else if !slices.Contains(kept, value) {
			kept = append(kept, value)
		}
	}
	return kept
}

func (k *checker) text(path string, text models.CommandText) {
	k.translated(path+"name", text.Name, text.NameLocalizations, func(path, name string) {
		k.Length(path, name, 1, maxName)
		if !namePattern.MatchString(name) || name != strings.ToLower(name) {
			k.Add(path, "APPLICATION_COMMAND_INVALID_NAME", "Must be lower-case letters, digits, hyphens or underscores.")
		}
	})
	k.translated(path+"description", text.Description, text.DescriptionLocalizations, k.lengthUpTo(maxDescription))
}

func (k *checker) lengthUpTo(most int) func(path, text string) {
	return func(path, text string) { k.Length(path, text, 1, most) }
}

// translated applies rule to a text in each of its languages. The longest counts towards the command's size.
func (k *checker) translated(path, text string, others models.Translations, rule func(path, text string)) {
	rule(path, text)
	longest := utf8.RuneCountInString(text)
	for _, locale := range slices.Sorted(maps.Keys(others)) {
		if !IsLocale(locale) {
			k.Add(path+"_localizations", fault.BadChoice, "%.16q is not a known locale.", locale)
			continue
		}
		rule(path+"_localizations."+locale, others[locale])
		longest = max(longest, utf8.RuneCountInString(others[locale]))
	}
	k.size += longest
}

// options checks the options of a command, for which parent is 0, or of a subcommand or group.
func (k *checker) options(
	path string, options []models.CommandOption, parent models.OptionType,
) []models.CommandOption {
	k.Count(path+"options", len(options), 0, maxOptions)
	checked := make([]models.CommandOption, min(len(options), maxOptions))
	for i := range checked {
		option, path := options[i], path+"options."+strconv.Itoa(i)+"."
		if !fits(option.Type, parent) || option.Type.Nests() != options[0].Type.Nests() {
			k.Add(path+"type", "APPLICATION_COMMAND_OPTIONS_TYPE_INVALID", "An option of this type cannot stand here.")
			continue
		}
		if slices.ContainsFunc(checked[:i], func(other models.CommandOption) bool { return other.Name == option.Name }) {
			k.Add(path+"name", "APPLICATION_COMMAND_OPTIONS_NAME_INVALID", "Option names must be unique.")
		}
		if checked[i] = k.option(path, option); checked[i].Required && i > 0 && !options[i-1].Required {
			k.Add(path+"required", "APPLICATION_COMMAND_OPTIONS_REQUIRED_INVALID",
				"Required options must be placed before non-required options")
		}
	}
	return checked
}

func fits(child, parent models.OptionType) bool {
	switch {
	case child < models.SubcommandOption || child > models.AttachmentOption:
		return false
	case parent == models.GroupOption:
		return child == models.SubcommandOption
	}
	return parent == 0 || !child.Nests()
}

func (k *checker) option(path string, in models.CommandOption) models.CommandOption {
	k.text(path, in.CommandText)
	out := models.CommandOption{Type: in.Type, CommandText: in.CommandText, Required: in.Required && !in.Type.Nests()}
	switch in.Type {
	case models.SubcommandOption, models.GroupOption:
		out.Options = k.options(path, in.Options, in.Type)
	case models.ChannelOption:
		out.ChannelTypes = component.CheckChannelTypes(k.Check, path+"channel_types", in.ChannelTypes)
	case models.AttachmentOption:
		out.FileTypes = component.CheckFileTypes(k.Check, path+"file_types", in.FileTypes)
	case models.StringOption, models.IntegerOption, models.NumberOption:
		k.bounds(path, in, &out)
		k.That(!in.Autocomplete || len(in.Choices) == 0, path+"autocomplete", "Cannot be set together with choices.")
		out.Autocomplete, out.Choices = in.Autocomplete, k.choices(path, in.Choices, in.Type)
	default:
		k.That(len(in.Choices) == 0, path+"choices", "An option of this type cannot have choices.")
	}
	return out
}

func (k *checker) bounds(path string, in models.CommandOption, out *models.CommandOption) {
	if in.Type == models.StringOption {
		out.MinLength, out.MaxLength = in.MinLength, in.MaxLength
		k.Range(path+"max_length", in.MaxLength, 0, maxStringValue)
		k.Range(path+"min_length", *cmp.Or(in.MinLength, new(0)), 0, cmp.Or(in.MaxLength, maxStringValue))
		return
	}
	out.MinValue, out.MaxValue = in.MinValue, in.MaxValue
	k.That(in.MinValue == nil || inRange(*in.MinValue, in.Type), path+"min_value", mustBe[in.Type])
	k.That(in.MaxValue == nil || inRange(*in.MaxValue, in.Type), path+"max_value", mustBe[in.Type])
	k.That(in.MinValue == nil || in.MaxValue == nil || *in.MinValue <= *in.MaxValue, path+"min_value",
		"Cannot be more than the maximum.")
}

// CheckChoices checks the suggestions for an option of a type, and returns them with values of that type.
func CheckChoices(check *fault.Check, choices []models.CommandChoice, kind models.OptionType) []models.CommandChoice {
	return (&checker{Check: check}).choices("", choices, kind)
}

func (k *checker) choices(path string, choices []models.CommandChoice, kind models.OptionType) []models.CommandChoice {
	k.Count(path+"choices", len(choices), 0, maxChoices)
	choices = slices.Clone(choices[:min(len(choices), maxChoices)])
	for i, choice := range choices {
		path := path + "choices." + strconv.Itoa(i) + "."
		k.translated(path+"name", choice.Name, choice.NameLocalizations, k.lengthUpTo(maxChoiceText))
		value, ok := readValue(choice.Value, kind)
		k.That(ok, path+"value", mustBe[kind])
		k.Length(path+"value", value.text, 0, maxChoiceText)
		k.size += utf8.RuneCountInString(value.text)
		choices[i].Value = value.encoded
	}
	return choices
}

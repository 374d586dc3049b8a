package component

import (
	"cmp"
	"slices"

	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxButtonLabel = 80
	maxButtonURL   = 512
	maxEmojiName   = 32
	maxPlaceholder = 150
	maxOptionText  = 100
	maxOptions     = 25
	maxGroup       = 10

	linkButton    = 5
	premiumButton = 6
)

// defaultKinds says what each select of users, roles or channels may start with.
var defaultKinds = map[models.ComponentType][]string{
	models.UserSelect: {"user"}, models.RoleSelect: {"role"}, models.MentionableSelect: {"user", "role"},
	models.ChannelSelect: {"channel"},
}

func (k *checker) button(path string, in *models.Component) models.Component {
	out := models.Component{Style: in.Style, Disabled: in.Disabled}
	k.Range(path+".style", in.Style, 1, premiumButton)
	switch in.Style {
	case premiumButton:
		k.That(in.SKUID != 0, path+".sku_id", "A premium button needs a SKU id.")
		out.SKUID = in.SKUID
		return out
	case linkButton:
		k.That(in.CustomID == "", path+".custom_id", "A link button cannot have a custom id.")
		out.URL = k.url(path+".url", in.URL, maxButtonURL, "http", "https", "discord")
	default:
		k.That(in.URL == "", path+".url", "Only a link button can have a URL.")
		out.CustomID = k.customID(path, in.CustomID)
	}
	out.Label, out.Emoji = in.Label, k.emoji(path, in.Emoji)
	if in.Label != "" || out.Emoji == nil {
		k.Length(path+".label", in.Label, 1, maxButtonLabel)
	}
	return out
}

// emoji drops the empty object that some libraries send for none.
func (k *checker) emoji(path string, emoji *models.ComponentEmoji) *models.ComponentEmoji {
	if emoji == nil || emoji.ID == 0 && emoji.Name == "" {
		return nil
	}
	k.Length(path+".emoji.name", emoji.Name, 0, maxEmojiName)
	return emoji
}

// input checks a select or a field of a modal.
func (k *checker) input(path string, in *models.Component) models.Component {
	out := models.Component{CustomID: k.customID(path, in.CustomID)}
	if k.modal && in.Type != models.Checkbox {
		out.Required = cmp.Or(in.Required, new(true))
	}
	switch in.Type {
	case models.TextInput:
		k.textInput(path, in, &out)
	case models.Checkbox:
		out.Default = in.Default
	case models.RadioGroup:
		out.Options = k.options(path, in.Options, 2, maxGroup)
	case models.CheckboxGroup:
		out.Options = k.options(path, in.Options, 1, maxGroup)
		k.bounds(path, in, &out, max(len(out.Options), 1), maxGroup)
	case models.FileUpload:
		out.FileTypes = CheckFileTypes(k.Check, path+".file_types", in.FileTypes)
		k.bounds(path, in, &out, 1, maxGroup)
	default:
		k.menu(path, in, &out)
	}
	return out
}

func (k *checker) textInput(path string, in, out *models.Component) {
	k.Range(path+".style", in.Style, 1, 2)
	k.Length(path+".label", in.Label, 0, maxTitle)
	k.Length(path+".placeholder", in.Placeholder, 0, maxOptionText)
	k.Length(path+".value", in.Value, 0, maxText)
	out.MaxLength = cmp.Or(in.MaxLength, maxText)
	k.Range(path+".max_length", out.MaxLength, 1, maxText)
	k.Range(path+".min_length", in.MinLength, 0, out.MaxLength)
	out.Style, out.Label, out.Placeholder, out.Value = in.Style, in.Label, in.Placeholder, in.Value
	out.MinLength = in.MinLength
}

func (k *checker) menu(path string, in, out *models.Component) {
	k.Length(path+".placeholder", in.Placeholder, 0, maxPlaceholder)
	k.That(!k.modal || !in.Disabled, path+".disabled", "A modal cannot have disabled components.")
	out.Placeholder, out.Disabled = in.Placeholder, in.Disabled
	k.bounds(path, in, out, 1, maxOptions)
	if in.Type == models.StringSelect {
		out.Options = k.options(path, in.Options, max(*out.MinValues, 1), maxOptions)
		return
	}
	if in.Type == models.ChannelSelect {
		out.ChannelTypes = CheckChannelTypes(k.Check, path+".channel_types", in.ChannelTypes)
	}
	k.Count(path+".default_values", len(in.DefaultValues), 0, out.MaxValues)
	for i, value := range in.DefaultValues {
		fits := value.ID != 0 && slices.Contains(defaultKinds[in.Type], value.Type)
		k.That(fits, at(path+".default_values", i), "Must have an id, and a type that this select offers.")
	}
	out.DefaultValues = in.DefaultValues
}

// bounds checks how many values may be chosen. usual is the most where the agent does not say.
func (k *checker) bounds(path string, in, out *models.Component, usual, most int) {
	out.MinValues = cmp.Or(in.MinValues, new(1))
	out.MaxValues = cmp.Or(in.MaxValues, usual)
	k.Range(path+".max_values", out.MaxValues, 1, most)
	k.Range(path+".min_values", *out.MinValues, 0, out.MaxValues)
}

func (k *checker) options(path string, options []models.SelectOption, least, most int) []models.SelectOption {
	path += ".options"
	k.Count(path, len(options), least, most)
	options = slices.Clone(options[:min(len(options), most)])
	for i, option := range options {
		path := at(path, i)
		k.Length(path+".label", option.Label, 1, maxOptionText)
		k.Length(path+".value", option.Value, 1, maxOptionText)
		k.Length(path+".description", option.Description, 0, maxOptionText)
		if slices.ContainsFunc(options[:i], func(other models.SelectOption) bool { return other.Value == option.Value }) {
			k.Add(path+".value", "SELECT_COMPONENT_OPTION_VALUE_DUPLICATED", "The specified option value is already used")
		}
		options[i].Emoji = k.emoji(path, option.Emoji)
	}
	return options
}

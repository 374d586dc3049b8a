package models

import "iter"

// ComponentType has Discord's numbering.
type ComponentType int

// The component types.
const (
	ActionRow         ComponentType = 1
	Button            ComponentType = 2
	StringSelect      ComponentType = 3
	TextInput         ComponentType = 4
	UserSelect        ComponentType = 5
	RoleSelect        ComponentType = 6
	MentionableSelect ComponentType = 7
	ChannelSelect     ComponentType = 8
	Section           ComponentType = 9
	TextDisplay       ComponentType = 10
	Thumbnail         ComponentType = 11
	MediaGallery      ComponentType = 12
	FileComponent     ComponentType = 13
	Separator         ComponentType = 14
	Container         ComponentType = 17
	Label             ComponentType = 18
	FileUpload        ComponentType = 19
	RadioGroup        ComponentType = 21
	CheckboxGroup     ComponentType = 22
	Checkbox          ComponentType = 23
)

// IsSelect reports whether the component is a drop-down menu.
func (t ComponentType) IsSelect() bool {
	return t == StringSelect || t >= UserSelect && t <= ChannelSelect
}

// Component is one part of a message's or modal's layout, with Discord's field names, so that a request decodes
// straight into it. Once checked it holds only the fields of its type, with their defaults filled in.
type Component struct {
	Type ComponentType `json:"type"`
	// ID is unique within the message or modal.
	ID       int    `json:"id,omitempty"`
	CustomID string `json:"custom_id,omitempty"`
	Disabled bool   `json:"disabled,omitempty"`
	Required *bool  `json:"required,omitempty"`

	Style       int             `json:"style,omitempty"`
	Label       string          `json:"label,omitempty"`
	Description string          `json:"description,omitempty"`
	Placeholder string          `json:"placeholder,omitempty"`
	Content     string          `json:"content,omitempty"`
	Emoji       *ComponentEmoji `json:"emoji,omitempty"`
	URL         string          `json:"url,omitempty"`
	SKUID       ID              `json:"sku_id,omitzero"`

	Options       []SelectOption  `json:"options,omitempty"`
	DefaultValues []SelectDefault `json:"default_values,omitempty"`
	ChannelTypes  []ChannelType   `json:"channel_types,omitempty"`
	FileTypes     []string        `json:"file_types,omitempty"`
	MinValues     *int            `json:"min_values,omitempty"`
	MaxValues     int             `json:"max_values,omitempty"`
	Value         string          `json:"value,omitempty"`
	MinLength     int             `json:"min_length,omitempty"`
	MaxLength     int             `json:"max_length,omitempty"`
	Default       bool            `json:"default,omitempty"`

	Media       *ComponentMedia `json:"media,omitempty"`
	File        *ComponentMedia `json:"file,omitempty"`
	Items       []GalleryItem   `json:"items,omitempty"`
	Spoiler     bool            `json:"spoiler,omitempty"`
	Divider     *bool           `json:"divider,omitempty"`
	Spacing     int             `json:"spacing,omitempty"`
	AccentColor *int            `json:"accent_color,omitempty"`

	Components []Component `json:"components,omitempty"`
	// Accessory stands beside a section's text.
	Accessory *Component `json:"accessory,omitempty"`
	// Component is the input that a label names.
	Component *Component `json:"component,omitempty"`
}

// ComponentEmoji is a Unicode emoji, or with an id a custom one.
type ComponentEmoji struct {
	ID       ID     `json:"id,omitzero"`
	Name     string `json:"name"`
	Animated bool   `json:"animated,omitempty"`
}

// SelectOption is one choice of a string select, a radio group or a checkbox group.
type SelectOption struct {
	Label       string          `json:"label"`
	Value       string          `json:"value"`
	Description string          `json:"description,omitempty"`
	Emoji       *ComponentEmoji `json:"emoji,omitempty"`
	Default     bool            `json:"default,omitempty"`
}

// SelectDefault is a "user", "role" or "channel" that a select starts with.
type SelectDefault struct {
	ID   ID     `json:"id"`
	Type string `json:"type"`
}

// ComponentMedia points at the web or, as "attachment://<filename>", at one of the message's attachments.
type ComponentMedia struct {
	URL string `json:"url"`
}

// GalleryItem is one picture or video of a media gallery.
type GalleryItem struct {
	Media       ComponentMedia `json:"media"`
	Description string         `json:"description,omitempty"`
	Spoiler     bool           `json:"spoiler,omitempty"`
}

// Modal is a form that an agent shows to one person.
type Modal struct {
	CustomID   string      `json:"custom_id"`
	Title      string      `json:"title"`
	Components []Component `json:"components"`
}

// AllComponents yields every component of a layout in reading order, each before those inside it.
func AllComponents(layout []Component) iter.Seq[*Component] {
	return func(yield func(*Component) bool) { walkComponents(layout, yield) }
}

func walkComponents(layout []Component, yield func(*Component) bool) bool {
	for i := range layout {
		if !layout[i].walk(yield) {
			return false
		}
	}
	return true
}

func (c *Component) walk(yield func(*Component) bool) bool {
	return c == nil || yield(c) && walkComponents(c.Components, yield) && c.Accessory.walk(yield) &&
		c.Component.walk(yield)
}

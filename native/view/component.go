package view

import (
	"bytes"
	"encoding/json"
	"reflect"
	"regexp"

	"github.com/guildhall-chat/guildhall/internal/component"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Component is a part of a message's or modal's layout: Discord's object and numbering, with camelCase keys.
type Component struct {
	Type     models.ComponentType `json:"type"`
	ID       int                  `json:"id,omitempty"`
	CustomID string               `json:"customId,omitempty"`
	Disabled bool                 `json:"disabled,omitempty"`
	Required *bool                `json:"required,omitempty"`

	Style       int                    `json:"style,omitempty"`
	Label       string                 `json:"label,omitempty"`
	Description string                 `json:"description,omitempty"`
	Placeholder string                 `json:"placeholder,omitempty"`
	Content     string                 `json:"content,omitempty"`
	Emoji       *models.ComponentEmoji `json:"emoji,omitempty"`
	URL         string                 `json:"url,omitempty"`
	SKUID       models.ID              `json:"skuId,omitzero"`

	Options       []models.SelectOption  `json:"options,omitempty"`
	DefaultValues []models.SelectDefault `json:"defaultValues,omitempty"`
	ChannelTypes  []models.ChannelType   `json:"channelTypes,omitempty"`
	FileTypes     []string               `json:"fileTypes,omitempty"`
	MinValues     *int                   `json:"minValues,omitempty"`
	MaxValues     int                    `json:"maxValues,omitempty"`
	Value         string                 `json:"value,omitempty"`
	MinLength     int                    `json:"minLength,omitempty"`
	MaxLength     int                    `json:"maxLength,omitempty"`
	Default       bool                   `json:"default,omitempty"`

	Media       *models.ComponentMedia `json:"media,omitempty"`
	File        *models.ComponentMedia `json:"file,omitempty"`
	Items       []models.GalleryItem   `json:"items,omitempty"`
	Spoiler     bool                   `json:"spoiler,omitempty"`
	Divider     *bool                  `json:"divider,omitempty"`
	Spacing     int                    `json:"spacing,omitempty"`
	AccentColor *int                   `json:"accentColor,omitempty"`

	Components []Component `json:"components,omitempty"`
	Accessory  *Component  `json:"accessory,omitempty"`
	Component  *Component  `json:"component,omitempty"`
}

// Components renders a layout, with the addresses of the attachments that it shows.
func (r Renderer) Components(layout []models.Component, files []models.Attachment) []Component {
	return shape.List(layout, func(c models.Component) Component { return *r.component(&c, files) })
}

func (r Renderer) component(c *models.Component, files []models.Attachment) *Component {
	if c == nil {
		return nil
	}
	items := shape.List(c.Items, func(item models.GalleryItem) models.GalleryItem {
		item.Media = *r.componentMedia(&item.Media, files)
		return item
	})
	return &Component{
		Type: c.Type, ID: c.ID, CustomID: c.CustomID, Disabled: c.Disabled, Required: c.Required,
		Style: c.Style, Label: c.Label, Description: c.Description, Placeholder: c.Placeholder, Content: c.Content,
		Emoji: c.Emoji, URL: c.URL, SKUID: c.SKUID,
		Options: c.Options, DefaultValues: c.DefaultValues, ChannelTypes: c.ChannelTypes, FileTypes: c.FileTypes,
		MinValues: c.MinValues, MaxValues: c.MaxValues, Value: c.Value, MinLength: c.MinLength, MaxLength: c.MaxLength,
		Default: c.Default, Media: r.componentMedia(c.Media, files), File: r.componentMedia(c.File, files), Items: items,
		Spoiler: c.Spoiler, Divider: c.Divider, Spacing: c.Spacing, AccentColor: c.AccentColor,
		Components: r.Components(c.Components, files), Accessory: r.component(c.Accessory, files),
		Component: r.component(c.Component, files),
	}
}

func (r Renderer) componentMedia(media *models.ComponentMedia, files []models.Attachment) *models.ComponentMedia {
	if media != nil {
		if file := component.Attachment(*media, files); file != nil {
			return &models.ComponentMedia{URL: file.URL(r.PublicURL)}
		}
	}
	return media
}

// ComponentsInput is a layout in a request. Its keys may be in camelCase or in Discord's spelling.
type ComponentsInput []models.Component

// ValueType describes the input as what is shown.
func (ComponentsInput) ValueType() reflect.Type { return reflect.TypeFor[*[]Component]() }

// jsonString matches every string of a JSON text, with the colon that follows if it is a key.
var jsonString = regexp.MustCompile(`"(?:[^"\\]|\\.)*"(\s*:)?`)

var wordStart = regexp.MustCompile(`([a-z])([A-Z])`)

// UnmarshalJSON respells the keys.
func (in *ComponentsInput) UnmarshalJSON(data []byte) error {
	data = jsonString.ReplaceAllFunc(data, func(text []byte) []byte {
		if !bytes.HasSuffix(text, []byte(":")) {
			return text
		}
		return bytes.ToLower(wordStart.ReplaceAll(text, []byte("${1}_$2")))
	})
	return json.Unmarshal(data, (*[]models.Component)(in))
}

package wire

import (
	"github.com/guildhall-chat/guildhall/internal/component"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// layoutsSince is the first API version whose readers get component types above 8.
const layoutsSince = 10

// Component is a stored component with the fields that Discord adds, or always writes for its type.
type Component struct {
	models.Component
	Description models.Optional[*string] `json:"description,omitzero"`
	AccentColor models.Optional[*int]    `json:"accent_color,omitzero"`
	Spoiler     *bool                    `json:"spoiler,omitempty"`
	Media       *ComponentMedia          `json:"media,omitempty"`
	File        *ComponentMedia          `json:"file,omitempty"`
	Name        models.Optional[*string] `json:"name,omitzero"`
	Size        models.Optional[*int64]  `json:"size,omitzero"`
	Items       []GalleryItem            `json:"items,omitempty"`
	Components  []Component              `json:"components,omitempty"`
	Accessory   *Component               `json:"accessory,omitempty"`
}

// ComponentMedia is what Discord calls an unfurled media item.
type ComponentMedia struct {
	ID           models.ID `json:"id"`
	URL          string    `json:"url"`
	ProxyURL     string    `json:"proxy_url"`
	Width        *int      `json:"width"`
	Height       *int      `json:"height"`
	ContentType  string    `json:"content_type,omitempty"`
	AttachmentID models.ID `json:"attachment_id,omitzero"`
}

// GalleryItem is one item of a media gallery.
type GalleryItem struct {
	Media       ComponentMedia `json:"media"`
	Description *string        `json:"description"`
	Spoiler     bool           `json:"spoiler"`
}

// Components renders a message's layout. Before version 10 a Components V2 layout is cut down to its buttons and
// selects, in action rows, because discordgo drops a whole message over one component of a newer type.
func (r Renderer) Components(messageID models.ID, layout []models.Component, files []models.Attachment) []Component {
	if r.Version < layoutsSince {
		layout = actionRows(layout)
	}
	return shape.List(layout, layoutRenderer{r, messageID, files}.component)
}

func actionRows(layout []models.Component) (rows []models.Component) {
	for c := range models.AllComponents(layout) {
		if c.Type == models.ActionRow {
			rows = append(rows, *c)
		} else if c.Type == models.Section && c.Accessory.Type == models.Button {
			alone := []models.Component{*c.Accessory}
			rows = append(rows, models.Component{Type: models.ActionRow, ID: c.ID, Components: alone})
		}
	}
	return rows
}

type layoutRenderer struct {
	Renderer
	messageID models.ID
	files     []models.Attachment
}

func (r layoutRenderer) component(c models.Component) Component {
	out := Component{Component: c, Components: shape.List(c.Components, r.component)}
	switch c.Type {
	case models.Section:
		out.Accessory = new(r.component(*c.Accessory))
	case models.Container:
		out.AccentColor, out.Spoiler = models.Some(c.AccentColor), &c.Spoiler
	case models.Thumbnail:
		out.Media, out.Spoiler = new(r.media(*c.Media)), &c.Spoiler
		out.Description = models.Some(shape.OrNull(c.Description))
	case models.MediaGallery:
		out.Items = shape.List(c.Items, func(item models.GalleryItem) GalleryItem {
			return GalleryItem{Media: r.media(item.Media), Description: shape.OrNull(item.Description), Spoiler: item.Spoiler}
		})
	case models.FileComponent:
		out.File, out.Spoiler, out.Name.Set, out.Size.Set = new(r.media(*c.File)), &c.Spoiler, true, true
		if file := component.Attachment(*c.File, r.files); file != nil {
			out.Name.Value, out.Size.Value = &file.Filename, &file.Size
		}
	default:
	}
	return out
}

// media gives an item on the web, which is never fetched and has no id of its own, the id of its message.
func (r layoutRenderer) media(media models.ComponentMedia) ComponentMedia {
	file := component.Attachment(media, r.files)
	if file == nil {
		return ComponentMedia{ID: r.messageID, URL: media.URL, ProxyURL: media.URL}
	}
	address := file.URL(r.PublicURL)
	return ComponentMedia{
		ID: file.ID, URL: address, ProxyURL: address, Width: shape.OrNull(file.Width), Height: shape.OrNull(file.Height),
		ContentType: file.ContentType, AttachmentID: file.ID,
	}
}

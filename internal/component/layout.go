// Package component checks the layouts of messages and modals: buttons, selects, inputs and Components V2.
package component

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxRows       = 5
	maxInRow      = 5
	maxComponents = 40
	maxInSection  = 3
	maxModalParts = 5
	maxText       = 4000
	maxCustomID   = 100
	maxTitle      = 45
	maxColor      = 0xFFFFFF
)

// What may stand where.
var (
	selects = []models.ComponentType{
		models.StringSelect, models.UserSelect, models.RoleSelect, models.MentionableSelect, models.ChannelSelect,
	}
	inContainer = []models.ComponentType{
		models.ActionRow, models.Section, models.TextDisplay, models.MediaGallery, models.FileComponent, models.Separator,
	}
	inMessage = append([]models.ComponentType{models.Container}, inContainer...)
	inRow     = append([]models.ComponentType{models.Button}, selects...)
	inModal   = []models.ComponentType{models.ActionRow, models.TextDisplay, models.Label}
	inLabel   = append([]models.ComponentType{
		models.TextInput, models.FileUpload, models.RadioGroup, models.CheckboxGroup, models.Checkbox,
	}, selects...)
)

// Check records what is wrong with a message's layout, under the path "components", and returns the layout to store:
// a copy with ids and defaults filled in and stray fields dropped. v2 says that the message has the Components V2 flag.
func Check(check *fault.Check, layout []models.Component, v2 bool) []models.Component {
	if len(layout) == 0 {
		return nil
	}
	k := checker{Check: check}
	if v2 {
		return k.finish(k.list("components", layout, maxComponents, inMessage...))
	}
	return k.finish(k.list("components", layout, maxRows, models.ActionRow))
}

// CheckModal is Check for a modal.
func CheckModal(check *fault.Check, modal models.Modal) models.Modal {
	k := checker{Check: check, modal: true}
	k.Length("custom_id", modal.CustomID, 1, maxCustomID)
	k.Length("title", modal.Title, 1, maxTitle)
	modal.Components = k.finish(k.list("components", modal.Components, maxModalParts, inModal...))
	return modal
}

// Text returns what a layout's text displays say, one to a line, for finding mentions and screening.
func Text(layout []models.Component) string {
	var lines []string
	for c := range models.AllComponents(layout) {
		if c.Type == models.TextDisplay {
			lines = append(lines, c.Content)
		}
	}
	return strings.Join(lines, "\n")
}

// checker checks one layout.
type checker struct {
	*fault.Check
	modal     bool
	ids       []int
	customIDs []string
	count     int
	text      int
}

func (k *checker) list(
	path string, list []models.Component, most int, allowed ...models.ComponentType,
) []models.Component {
	k.Count(path, len(list), 1, most)
	checked := make([]models.Component, min(len(list), most))
	for i := range checked {
		checked[i] = *k.child(at(path, i), &list[i], allowed...)
	}
	return checked
}

func (k *checker) child(path string, in *models.Component, allowed ...models.ComponentType) *models.Component {
	k.count++
	if in == nil {
		k.Add(path, fault.Required, "This field is required")
		return &models.Component{}
	}
	if !slices.Contains(allowed, in.Type) {
		k.Add(path+".type", fault.BadChoice, "Value must be one of %v.", allowed)
		return &models.Component{}
	}
	k.Range(path+".id", in.ID, 0, math.MaxInt32)
	if in.ID != 0 {
		k.That(!slices.Contains(k.ids, in.ID), path+".id", "Component id cannot be duplicated.")
		k.ids = append(k.ids, in.ID)
	}
	out := k.ofType(path, in)
	out.Type, out.ID = in.Type, in.ID
	return &out
}

func (k *checker) ofType(path string, in *models.Component) models.Component {
	switch in.Type {
	case models.ActionRow:
		return k.row(path, in)
	case models.Section:
		return models.Component{
			Components: k.list(path+".components", in.Components, maxInSection, models.TextDisplay),
			Accessory:  k.child(path+".accessory", in.Accessory, models.Button, models.Thumbnail),
		}
	case models.Container:
		if in.AccentColor != nil {
			k.Range(path+".accent_color", *in.AccentColor, 0, maxColor)
		}
		children := k.list(path+".components", in.Components, maxComponents, inContainer...)
		return models.Component{Components: children, AccentColor: in.AccentColor, Spoiler: in.Spoiler}
	case models.Label:
		k.Length(path+".label", in.Label, 1, maxTitle)
		k.Length(path+".description", in.Description, 0, maxOptionText)
		input := k.child(path+".component", in.Component, inLabel...)
		return models.Component{Label: in.Label, Description: in.Description, Component: input}
	case models.Button:
		return k.button(path, in)
	case models.TextDisplay, models.Thumbnail, models.MediaGallery, models.FileComponent, models.Separator:
		return k.content(path, in)
	default:
		return k.input(path, in)
	}
}

func (k *checker) row(path string, in *models.Component) models.Component {
	path += ".components"
	if k.modal {
		row := k.list(path, in.Components, 1, models.TextInput)
		for i, input := range row {
			k.Length(at(path, i)+".label", input.Label, 1, maxTitle)
		}
		return models.Component{Components: row}
	}
	row := k.list(path, in.Components, maxInRow, inRow...)
	if len(row) > 1 && slices.ContainsFunc(row, func(c models.Component) bool { return c.Type.IsSelect() }) {
		k.Add(path, "COMPONENT_LAYOUT_WIDTH_EXCEEDED", "A select menu fills its row.")
	}
	return models.Component{Components: row}
}

func (k *checker) customID(path, id string) string {
	k.Length(path+".custom_id", id, 1, maxCustomID)
	if id != "" && slices.Contains(k.customIDs, id) {
		k.Add(path+".custom_id", "COMPONENT_CUSTOM_ID_DUPLICATED", "Component custom id cannot be duplicated")
	}
	k.customIDs = append(k.customIDs, id)
	return id
}

// finish applies the limits on the whole layout and numbers the components that came without an id.
func (k *checker) finish(layout []models.Component) []models.Component {
	if k.count > maxComponents {
		k.Add("components", "COMPONENT_MAX_TOTAL_COMPONENTS_EXCEEDED", "There may be %d components in all.", maxComponents)
		return nil
	}
	if k.text > maxText {
		k.Add("components", "COMPONENT_DISPLAYABLE_TEXT_SIZE_EXCEEDED", "Text may be %d characters in all.", maxText)
	}
	next := 0
	for c := range models.AllComponents(layout) {
		for c.ID == 0 {
			if next++; !slices.Contains(k.ids, next) {
				c.ID = next
			}
		}
	}
	return layout
}

func at(path string, i int) string { return path + "." + strconv.Itoa(i) }

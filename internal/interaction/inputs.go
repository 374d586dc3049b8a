package interaction

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strconv"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/command"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Input is a component as a person left it.
type Input struct {
	Type     models.ComponentType
	ID       int
	CustomID string `json:",omitempty"`
	// Values holds what was chosen or uploaded: one value at most for a radio group, and the text of a text input.
	Values  []string `json:",omitempty"`
	Checked bool     `json:",omitempty"`
	// Inner is the input inside a modal's row or label.
	Inner *Input `json:",omitempty"`
}

// Value returns what a modal's input holds: a text, a boolean, a list, or nil for a radio group that was left alone.
func (in *Input) Value() any {
	switch {
	case in.Type == models.Checkbox:
		return in.Checked
	case in.Type != models.TextInput && in.Type != models.RadioGroup:
		return shape.OrEmpty(in.Values)
	case len(in.Values) == 0:
		return nil
	}
	return in.Values[0]
}

// Form is a submitted modal.
type Form struct {
	CustomID string
	Parts    []Input
}

// picks says what the values of a component are the ids of.
var picks = map[models.ComponentType]models.OptionType{
	models.UserSelect: models.UserOption, models.RoleSelect: models.RoleOption,
	models.MentionableSelect: models.MentionableOption, models.ChannelSelect: models.ChannelOption,
	models.FileUpload: models.AttachmentOption,
}

func withCustomID(layout []models.Component, id string) *models.Component {
	for c := range models.AllComponents(layout) {
		if c.CustomID == id && id != "" {
			return c
		}
	}
	return nil
}

func (v *invoker) component(ctx context.Context, in Request) error {
	if in.MessageID == 0 {
		return fault.BadField("message_id", "This field is required")
	}
	source, err := v.Messages.Load(ctx, v.DB, v.scope.Channel.ID, in.MessageID)
	if err != nil {
		return err
	} else if !source.VisibleTo(v.scope.Actor.ID) {
		return message.ErrNotFound
	}
	used := withCustomID(source.Extra.Components, in.CustomID)
	switch {
	case used == nil:
		return fault.BadField("custom_id", "The message has no such component.")
	case used.Disabled || source.Extra.Snapshot != nil || source.Flags.Has(models.IsCrosspost):
		return fault.BadField("custom_id", "That component is disabled.")
	}
	v.row.ApplicationID = cmp.Or(source.Extra.ApplicationID, source.Author.AccountID)
	v.row.SourceID, v.row.Origin.InteractedMessageID, v.out.Message = source.ID, source.ID, source
	v.out.Control = &Input{Type: used.Type, ID: used.ID, CustomID: used.CustomID}
	if used.Type.IsSelect() {
		v.out.Control.Values = v.choose(ctx, "values", used, in.Values)
	}
	return nil
}

// choose checks the values given for a select, a group or a file upload.
func (v *invoker) choose(
	ctx context.Context, path string, c *models.Component, given []json.RawMessage,
) (values []string) {
	least, most := *cmp.Or(c.MinValues, new(1)), max(c.MaxValues, 1)
	if c.Required != nil && *c.Required {
		least = max(least, 1)
	} else if c.Required != nil && len(given) == 0 {
		return nil
	}
	v.Count(path, len(given), least, most)
	for i, raw := range given[:min(len(given), most)] {
		path := path + "." + strconv.Itoa(i)
		value, _ := command.Scalar(raw)
		if kind, named := picks[c.Type]; named {
			value = v.resolve(ctx, path, filter{kind, c.ChannelTypes, c.FileTypes}, value).String()
		} else if !slices.ContainsFunc(c.Options, func(option models.SelectOption) bool { return option.Value == value }) {
			v.Add(path, fault.BadChoice, "Must be one of the component's options.")
		}
		v.That(!slices.Contains(values, value), path, "This value was given twice.")
		values = append(values, value)
	}
	return values
}

func (v *invoker) modal(ctx context.Context, in Request) error {
	if in.InteractionID == 0 {
		return fault.BadField("interaction_id", "This field is required")
	}
	opener := &row{ID: in.InteractionID}
	err := v.DB.NewSelect().Model(opener).WherePK().Where("answer = ? AND NOT submitted", ShowModal).
		Where("invoker_id = ? AND channel_id = ?", v.row.InvokerID, v.row.ChannelID).Scan(ctx)
	if err != nil {
		return database.Missing(err, ErrNotFound)
	} else if opener.age() > modalLifetime {
		return ErrNotFound
	}
	modal := opener.Response.Modal
	v.That(in.CustomID == modal.CustomID, "custom_id", "That is not the modal that was shown.")
	for name := range in.Fields {
		if withCustomID(modal.Components, name) == nil {
			v.Add("fields", fault.BadChoice, "The modal has no field %.100q.", name)
		}
	}
	v.row.ApplicationID, v.row.Origin.Trigger = opener.ApplicationID, &opener.Origin
	v.out.Form = &Form{CustomID: modal.CustomID}
	for _, part := range modal.Components {
		filled, field := Input{Type: part.Type, ID: part.ID}, part.Component
		if part.Type == models.ActionRow {
			field = &part.Components[0]
		}
		if field != nil {
			filled.Inner = v.field(ctx, field, in.Fields[field.CustomID])
		}
		v.out.Form.Parts = append(v.out.Form.Parts, filled)
	}
	if opener.SourceID == 0 {
		return nil
	}
	source, err := v.Messages.Load(ctx, v.DB, v.row.ChannelID, opener.SourceID)
	if err == nil {
		v.row.SourceID, v.out.Message = source.ID, source
	} else if !errors.Is(err, message.ErrNotFound) {
		return err
	}
	return nil
}

// field checks one field of a modal. One that is left out keeps what it was filled in with.
func (v *invoker) field(ctx context.Context, c *models.Component, raw json.RawMessage) *Input {
	path, out := "fields."+c.CustomID, &Input{Type: c.Type, ID: c.ID, CustomID: c.CustomID}
	if len(raw) == 0 || string(raw) == "null" {
		raw = preset(c)
	}
	text, scalar := command.Scalar(raw)
	switch c.Type {
	case models.TextInput:
		v.That(scalar, path, "Must be a string.")
		if text != "" || *c.Required {
			v.Length(path, text, max(c.MinLength, 1), c.MaxLength)
		}
		out.Values = []string{text}
	case models.Checkbox:
		checked, err := strconv.ParseBool(text)
		v.That(err == nil, path, "Must be true or false.")
		out.Checked = checked
	default:
		var given []json.RawMessage
		if !scalar {
			v.That(json.Unmarshal(raw, &given) == nil, path, "Must be a list.")
		} else if text != "" {
			given = append(given, raw)
		}
		out.Values = v.choose(ctx, path, c, given)
	}
	return out
}

func preset(c *models.Component) json.RawMessage {
	untouched := Input{Type: c.Type, Checked: c.Default}
	if c.Type == models.TextInput {
		untouched.Values = []string{c.Value}
	}
	for _, option := range c.Options {
		if option.Default {
			untouched.Values = append(untouched.Values, option.Value)
		}
	}
	for _, value := range c.DefaultValues {
		untouched.Values = append(untouched.Values, value.ID.String())
	}
	encoded, _ := json.Marshal(untouched.Value()) // Texts and booleans always encode.
	return encoded
}

// markSubmitted lets a modal be sent in once, and again only if its agent did not answer.
func (v *invoker) markSubmitted(ctx context.Context, db bun.IDB, submitted bool) error {
	opener := v.row.Origin.Trigger
	if opener == nil {
		return nil
	}
	return database.Changed(ErrNotFound)(db.ExecContext(ctx,
		"UPDATE interactions SET submitted = ?0 WHERE id = ?1 AND submitted <> ?0", submitted, opener.ID))
}

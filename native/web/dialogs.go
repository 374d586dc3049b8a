package web

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/view"
)

// offeredMembers bounds the members in a menu that picks one.
const offeredMembers = guild.MaxPage

var errNoControl = fault.ErrNotFound.Saying("The bot no longer offers this.")

func (a *api) dialogRoutes(r *httpapi.Router, path string) {
	const message = "/messages/:message"
	a.fragment(r, "GET "+path+message+"/react", "react-dialog", a.aboutMessage)
	a.fragment(r, "GET "+path+message+"/edit", "edit-dialog", a.aboutMessage)
	a.fragment(r, "GET "+path+message+"/menu", "menu-dialog", a.aboutMessage)
	a.fragment(r, "GET "+path+message+"/select", "select-dialog", a.selectMenu)
	a.fragment(r, "GET "+path+"/people/:account", "person-dialog", a.person)
	a.fragment(r, "GET "+path+"/commands/:command", "command-dialog", a.commandForm)
	a.fragment(r, "POST "+path+"/modal", "modal-dialog", a.modal)
}

func (a *api) aboutMessage(c *httpapi.Call, r *room) (any, error) {
	return shape.One(r.message)(a.Messages.Get(c, c.Actor, r.place, c.ID("message")))
}

// Commands returns the commands of one type that the viewer can use here.
func (r *room) Commands(kind models.CommandType) ([]*models.Command, error) {
	usable, err := r.api.Commands.Usable(r.call, r.Actor, r.place)
	return slices.DeleteFunc(slices.Clone(usable), func(c *models.Command) bool { return c.Definition.Type != kind }), err
}

func (a *api) selectMenu(c *httpapi.Call, r *room) (any, error) {
	m, err := a.Messages.Get(c, c.Actor, r.place, c.ID("message"))
	if err != nil {
		return nil, err
	}
	for component := range models.AllComponents(m.Extra.Components) {
		if component.Type.IsSelect() && component.CustomID == query(c, "id") {
			return part{a.view.Components([]models.Component{*component}, nil)[0], r, m.ID}, nil
		}
	}
	return nil, errNoControl
}

func (a *api) person(c *httpapi.Call, r *room) (any, error) {
	found, err := a.Accounts.Get(c, c.ID("account"))
	return pair(found, r), err
}

// commandForm asks for the options of a command, or of the subcommand whose path the query gives.
func (a *api) commandForm(c *httpapi.Call, r *room) (any, error) {
	usable, err := r.Commands(models.SlashCommand)
	at := slices.IndexFunc(usable, func(command *models.Command) bool { return command.ID == c.ID("command") })
	if err != nil || at < 0 {
		return nil, cmp.Or[error](err, errNoControl)
	}
	definition, path := usable[at].Definition, strings.Fields(query(c, "path"))
	leaf := models.CommandOption{CommandText: definition.CommandText, Options: definition.Options}
	for _, name := range path {
		i := slices.IndexFunc(leaf.Options, func(option models.CommandOption) bool { return option.Name == name })
		if i < 0 {
			return nil, errNoControl
		}
		leaf = leaf.Options[i]
	}
	return struct {
		Room    *room
		Command *models.Command
		Path    string
		Leaf    models.CommandOption
	}{r, usable[at], strings.Join(path, " "), leaf}, nil
}

// modal draws the form that the native route has just given the caller. It changes nothing.
func (a *api) modal(c *httpapi.Call, r *room) (any, error) {
	var in struct {
		InteractionID models.ID  `json:"interactionId"`
		Modal         view.Modal `json:"modal"`
	}
	err := c.Decode(&in)
	return struct {
		Room          *room
		InteractionID models.ID
		Modal         view.Modal
		Parts         []part
	}{r, in.InteractionID, in.Modal, part{Room: r}.parts(in.Modal.Components)}, err
}

var selectKinds = map[models.ComponentType]models.OptionType{
	models.UserSelect: models.UserOption, models.RoleSelect: models.RoleOption,
	models.MentionableSelect: models.MentionableOption, models.ChannelSelect: models.ChannelOption,
}

// Choices returns what a select or a group offers.
func (p part) Choices() ([]models.SelectOption, error) {
	kind, named := selectKinds[p.Type]
	if !named {
		return p.Options, nil
	}
	choices, err := p.Room.Choices(kind, p.ChannelTypes)
	for i, choice := range choices {
		choices[i].Default = slices.ContainsFunc(p.DefaultValues, func(preset models.SelectDefault) bool {
			return preset.ID.String() == choice.Value
		})
	}
	return choices, err
}

// Choices returns the users, roles or channels that an option of that kind can name here.
func (r *room) Choices(kind models.OptionType, types []models.ChannelType) (choices []models.SelectOption, err error) {
	offer := func(id models.ID, label string) {
		choices = append(choices, models.SelectOption{Label: label, Value: id.String()})
	}
	if kind == models.UserOption || kind == models.MentionableOption {
		if err := r.eachPerson(offer); err != nil {
			return nil, err
		}
	}
	switch {
	case r.Guild == nil:
	case kind == models.RoleOption || kind == models.MentionableOption:
		for _, role := range r.Guild.Roles {
			offer(role.ID, "@"+strings.TrimPrefix(role.Name, "@"))
		}
	case kind == models.ChannelOption:
		for _, channel := range r.VisibleChannels() {
			if len(types) == 0 || slices.Contains(types, channel.Type) {
				offer(channel.ID, "#"+channel.Name)
			}
		}
	}
	return choices, nil
}

func (r *room) eachPerson(visit func(id models.ID, name string)) error {
	if r.Guild == nil {
		people, err := r.api.Accounts.ByIDs(r.call, r.Participants)
		for _, id := range slices.Sorted(maps.Keys(people)) {
			visit(id, people[id].DisplayName())
		}
		return err
	}
	members, err := r.api.Guilds.Members(r.call, r.Actor, r.place, guild.MemberQuery{Limit: offeredMembers})
	for _, member := range members {
		visit(member.AccountID, memberName(member))
	}
	return err
}

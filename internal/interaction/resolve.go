package interaction

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/component"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/models"
)

// Resolved holds the things that an invocation's values name, by id.
type Resolved struct {
	Users       map[models.ID]*models.Account       `json:",omitempty"`
	Members     map[models.ID]Held[*models.Member]  `json:",omitempty"`
	Roles       map[models.ID]*models.Role          `json:",omitempty"`
	Channels    map[models.ID]Held[*models.Channel] `json:",omitempty"`
	Messages    map[models.ID]*message.Posted       `json:",omitempty"`
	Attachments map[models.ID]models.Attachment     `json:",omitempty"`
}

// Held is a member with what they hold in the invocation's channel, or a channel with what the invoker holds there.
type Held[T any] struct {
	Value       T
	Permissions models.Permissions
}

func put[T any](into *map[models.ID]T, id models.ID, value T) {
	if *into == nil {
		*into = map[models.ID]T{}
	}
	(*into)[id] = value
}

// filter is what a value may name.
type filter struct {
	kind         models.OptionType
	channelTypes []models.ChannelType
	fileTypes    []string
}

// resolve adds what text names to the invocation and returns its id, or records a problem and returns 0.
// What the invoker cannot see is reported just as what does not exist.
func (v *invoker) resolve(ctx context.Context, path string, want filter, text string) models.ID {
	id, _ := models.ParseID(strings.Trim(text, "<@!&#> ")) // A mention will do for an id.
	var err error
	switch want.kind {
	case models.AttachmentOption:
		id, err = v.attachment(ctx, text, want.fileTypes)
	case models.ChannelOption:
		err = v.channel(ctx, id, want.channelTypes)
	case models.RoleOption:
		err = v.role(id)
	case models.MentionableOption:
		if err = v.role(id); err != nil {
			err = v.user(ctx, id)
		}
	default:
		err = v.user(ctx, id)
	}
	switch {
	case err == nil:
		return id
	case !isRefusal(err):
		v.failure = err
	case want.kind == models.AttachmentOption:
		v.Add(path, fault.BadValue, "Must be the URL of an upload of a type that is accepted here.")
	default:
		v.Add(path, fault.BadValue, "Must be the id of something that can be chosen here.")
	}
	return 0
}

func (v *invoker) user(ctx context.Context, id models.ID) error {
	user, err := v.Accounts.Get(ctx, id)
	if err != nil {
		return err
	}
	if put(&v.out.Resolved.Users, id, user); v.scope.Guild == nil {
		return nil
	}
	member, err := v.Access.Member(ctx, v.scope.Guild.ID, id)
	if err == nil {
		put(&v.out.Resolved.Members, id, Held[*models.Member]{member, v.scope.PermissionsOf(member)})
	} else if !errors.Is(err, access.ErrMemberNotFound) {
		return err
	}
	return nil
}

func (v *invoker) role(id models.ID) error {
	if v.scope.Guild == nil || v.scope.Guild.Role(id) == nil {
		return fault.ErrNotFound
	}
	put(&v.out.Resolved.Roles, id, v.scope.Guild.Role(id))
	return nil
}

func (v *invoker) channel(ctx context.Context, id models.ID, types []models.ChannelType) (err error) {
	there := v.scope
	if id != there.Channel.ID {
		if there, err = v.Access.Enter(ctx, there.Actor, access.InGuildChannel(there.Channel.GuildID, id), 0); err != nil {
			return err
		}
	}
	if len(types) > 0 && !slices.Contains(types, there.Channel.Type) {
		return fault.ErrNotFound
	}
	put(&v.out.Resolved.Channels, id, Held[*models.Channel]{there.Channel, there.Permissions})
	return nil
}

func (v *invoker) attachment(ctx context.Context, address string, types []string) (models.ID, error) {
	if !component.AcceptsFile(types, address) {
		return 0, fault.ErrNotFound
	}
	file, err := v.Media.AttachUpload(ctx, address, "")
	if err == nil {
		put(&v.out.Resolved.Attachments, file.ID, file)
	}
	return file.ID, err
}

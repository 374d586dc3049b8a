package webhook

import (
	"cmp"
	"context"
	"net/url"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/thread"
	"github.com/guildhall-chat/guildhall/models"
)

const maxAvatarURL = 2048

// Errors about where a webhook posts.
var (
	ErrNeedsThread = fault.New(fault.Invalid, "forum_needs_thread", "A post to a forum needs thread_name or thread_id.")
	ErrNameAndID   = fault.New(fault.Invalid, "thread_name_and_id", "Give thread_name or thread_id, not both.")
	ErrNeedsForum  = fault.New(fault.Invalid, "thread_needs_forum", "A webhook can start threads only in a forum.")
)

// Call is one use of a webhook's address.
type Call struct {
	Key
	// ThreadID is a thread of the webhook's channel, or 0.
	ThreadID models.ID
	// WithComponents asks for a refusal, rather than a message without them, if the components cannot be sent.
	WithComponents bool
}

// Post is a message to send through a webhook.
type Post struct {
	message.Draft
	// Username and AvatarURL stand in for the webhook's own. The picture is never fetched.
	Username, AvatarURL string
	// ThreadName and TagIDs start a post in a forum.
	ThreadName string
	TagIDs     []models.ID
}

// Execute sends a message.
func (s *Service) Execute(ctx context.Context, call Call, post Post) (*message.Posted, error) {
	hook, room, err := s.enter(ctx, call)
	if err != nil {
		return nil, err
	}
	sender := hook.sender()
	if err := post.disguise(&sender); err != nil {
		return nil, err
	}
	if post.Components, err = hook.layout(call, post.Components); err != nil {
		return nil, err
	}
	post.Nonce, post.Reference, post.StickerIDs = "", nil, nil
	switch forum := room.Channel.Type.IsForum(); {
	case post.ThreadName != "" && call.ThreadID != 0:
		return nil, ErrNameAndID
	case post.ThreadName != "" && !forum:
		return nil, ErrNeedsForum
	case post.ThreadName == "" && forum:
		return nil, ErrNeedsThread
	case room.Channel.Locked:
		return nil, message.ErrThreadLocked
	case forum:
		draft := thread.Draft{Name: post.ThreadName, TagIDs: post.TagIDs, First: &post.Draft}
		started, err := s.threads.Post(ctx, room, sender, draft)
		return started.First, err
	}
	return s.messages.Post(ctx, room, sender, post.Draft)
}

func (s *Service) enter(ctx context.Context, call Call) (*Webhook, *access.Room, error) {
	hook, err := s.Open(ctx, call.Key)
	if err != nil {
		return nil, nil, err
	}
	room, err := s.access.Room(ctx, cmp.Or(call.ThreadID, hook.ChannelID))
	if err == nil && call.ThreadID != 0 && (room.Parent == nil || room.Parent.ID != hook.ChannelID) {
		err = access.ErrChannelNotFound
	}
	return hook, &room, err
}

func (w *Webhook) sender() message.Sender {
	return message.Sender{
		Author: w.Author(), Permissions: message.AnyContent | models.MentionEveryone,
		Origin: models.Origin{WebhookID: w.ID, ApplicationID: w.ApplicationID},
	}
}

// disguise applies the overrides. A picture that is not on the web is passed over, so that the message still arrives.
func (p *Post) disguise(sender *message.Sender) error {
	var check fault.Check
	sender.Author.Name = cmp.Or(strings.TrimSpace(p.Username), sender.Author.Name)
	check.Length("username", sender.Author.Name, 1, maxName)
	check.Length("avatar_url", p.AvatarURL, 0, maxAvatarURL)
	if address, err := url.Parse(p.AvatarURL); err == nil && (address.Scheme == "https" || address.Scheme == "http") {
		sender.AvatarURL = p.AvatarURL
	}
	return check.Err()
}

// layout returns the components that the webhook may send. Only an agent's has anyone to answer a click.
func (w *Webhook) layout(call Call, components []models.Component) ([]models.Component, error) {
	switch {
	case w.ApplicationID != 0 || !slices.ContainsFunc(components, interactive):
		return components, nil
	case call.WithComponents:
		return nil, fault.BadField("components", "Only a webhook that a bot made can send interactive components.")
	}
	return nil, nil
}

func interactive(c models.Component) bool {
	return c.CustomID != "" || c.Accessory != nil && interactive(*c.Accessory) ||
		slices.ContainsFunc(c.Components, interactive)
}

// sent is a message, with the webhook that sent it and the room that it is in.
type sent struct {
	*message.Posted
	hook *Webhook
	room *access.Room
}

func (s *Service) find(ctx context.Context, call Call, id models.ID) (sent, error) {
	hook, room, err := s.enter(ctx, call)
	if err != nil {
		return sent{}, err
	}
	posted, err := s.messages.Load(ctx, s.DB, room.Channel.ID, id)
	if err == nil && posted.Extra.WebhookID != hook.ID {
		return sent{}, message.ErrNotFound
	}
	return sent{posted, hook, room}, err
}

// Message returns a message that the webhook sent.
func (s *Service) Message(ctx context.Context, call Call, id models.ID) (*message.Posted, error) {
	found, err := s.find(ctx, call, id)
	return found.Posted, err
}

// EditMessage changes a message that the webhook sent.
func (s *Service) EditMessage(
	ctx context.Context, call Call, id models.ID, patch message.Patch,
) (*message.Posted, error) {
	found, err := s.find(ctx, call, id)
	switch {
	case err != nil:
		return nil, err
	case found.room.Channel.Archived:
		return nil, message.ErrThreadArchived
	case found.room.Channel.Locked:
		return nil, message.ErrThreadLocked
	}
	if patch.Components.Value, err = found.hook.layout(call, patch.Components.Value); err != nil {
		return nil, err
	}
	return s.messages.Revise(ctx, found.room, found.hook.sender(), id, patch)
}

// DeleteMessage deletes a message that the webhook sent.
func (s *Service) DeleteMessage(ctx context.Context, call Call, id models.ID) error {
	found, err := s.find(ctx, call, id)
	if err != nil {
		return err
	}
	return s.Transact(ctx, func(tx *events.Tx) error { return s.messages.Remove(ctx, tx, found.room, id) })
}

// Package message holds the rules for messages, wherever they are sent and through whichever door.
//
// A method that takes an actor checks what they may do. One that takes a room is for other services, which have made
// their own checks.
package message

import (
	"context"
	"encoding/json"
	"strconv"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

// Errors about messages.
var (
	ErrNotFound       = fault.New(fault.NotFound, "message_not_found", "There is no such message.")
	ErrEmpty          = fault.New(fault.Invalid, "empty_message", "A message needs content.")
	ErrNotAuthor      = fault.New(fault.Forbidden, "not_author", "Only its author can edit a message.")
	ErrSystem         = fault.New(fault.Forbidden, "system_message", "This cannot be done to a system message.")
	ErrWrongType      = fault.New(fault.Invalid, "wrong_message_type", "This cannot be done to such a message.")
	ErrNotTextChannel = fault.New(fault.Invalid, "not_a_text_channel", "This channel holds no messages.")
	ErrSlowMode       = fault.New(fault.RateLimited, "slow_mode", "This channel is in slow mode.")
	ErrThreadLocked   = fault.New(fault.Forbidden, "thread_locked", "The thread is locked.")
	ErrThreadArchived = fault.New(fault.Invalid, "thread_archived", "The thread is archived.")
)

// Events that carry a whole message.
var (
	Created = events.Define[Posted]("message.created")
	Updated = events.Define[Posted]("message.updated")
)

// Posted is a message with what readers need beside it.
type Posted struct {
	*models.Message
	// Referenced is the message that this one answers or starts a thread from, and nil if that is gone.
	Referenced *models.Message `json:",omitempty"`
	// Thread is the thread that was started from the message.
	Thread *models.Channel `json:",omitempty"`

	// ChannelType is the kind of room that the message is in. Only events have it.
	ChannelType models.ChannelType `json:",omitempty"`
	// Member is the author's membership, without its account. Only events in a guild have it.
	Member *models.Member `json:",omitempty"`
	// MentionedMembers is the same for those whom the message mentions.
	MentionedMembers []*models.Member `json:",omitempty"`
	// RoleHolders lists, in rising order, who holds a role that a new message mentions.
	RoleHolders []models.ID `json:",omitempty"`
	// Echo is the nonce of a Discord send, as it was written.
	Echo json.RawMessage `json:",omitempty"`

	// MyReactions holds the keys of the emoji that the reader used, and MyVotes the answers that they chose.
	MyReactions []string `json:"-"`
	MyVotes     []int    `json:"-"`

	// along is what must commit with the message.
	along []Step
}

// Step is work for the transaction that stores a message, which by then has its id.
type Step func(ctx context.Context, tx *events.Tx, m *models.Message) error

// Service manages messages. Any hook may be nil.
type Service struct {
	*platform.Platform
	Access     *access.Service
	Accounts   *account.Service
	Identities *identity.Service
	Media      *media.Service

	// Screen may refuse what an actor is about to send, or to edit a message into. A new message has no id yet.
	// It runs outside any transaction, on every send. A step that it returns commits with the message.
	Screen func(ctx context.Context, scope *access.Scope, m *models.Message) (Step, error)
	// EnterThread runs in the transaction of every message into a thread that is not ephemeral, before its event.
	EnterThread func(ctx context.Context, tx *events.Tx, room *access.Room, m *models.Message) error
	// Stickers returns the stickers that a sender who holds these permissions in the room may send, or refuses.
	Stickers func(
		ctx context.Context, room *access.Room, senderID models.ID, held models.Permissions, ids []models.ID,
	) ([]*models.Sticker, error)
	// OnEdit and OnDelete run in the transaction that edits or deletes a message with the Crossposted flag.
	OnEdit, OnDelete Step

	writer writer
	spans  *spans
}

// New returns the service, whose hooks are still to be set.
func New(rules *access.Service, accounts *account.Service, identities *identity.Service, files *media.Service) *Service {
	return &Service{
		Platform: rules.Platform, Access: rules, Accounts: accounts, Identities: identities, Media: files,
		writer: writer{bulk: events.NewBulk[models.Message]()}, spans: newSpans(),
	}
}

// enter is Access.Enter for a place whose messages the actor wants. A voice channel's are for those who can connect.
func (s *Service) enter(
	ctx context.Context, actor account.Actor, place access.Place, need models.Permissions,
) (*access.Scope, error) {
	scope, err := s.Access.Enter(ctx, actor, place, need)
	if err == nil && scope.Channel.Type.IsVoice() && !scope.Can(models.Connect) && !timedOut(scope) {
		return nil, access.ErrHidden
	}
	return scope, err
}

// enterToChange is enter for a change to a message, which a timeout or an archived thread forbids.
func (s *Service) enterToChange(
	ctx context.Context, actor account.Actor, place access.Place, need models.Permissions,
) (*access.Scope, error) {
	scope, err := s.enter(ctx, actor, place, need)
	switch {
	case err != nil:
		return nil, err
	case timedOut(scope):
		return nil, access.ErrMissingPermission
	case scope.Channel.Archived:
		return nil, ErrThreadArchived
	}
	return scope, requireUnlocked(scope)
}

func timedOut(scope *access.Scope) bool {
	return scope.Member != nil && scope.Member.TimedOut() && !scope.Can(models.Administrator)
}

func requireUnlocked(scope *access.Scope) error {
	if scope.Channel.Locked && !scope.Can(models.ManageThreads) {
		return ErrThreadLocked
	}
	return nil
}

// audience addresses all who can see a message.
func audience(room *access.Room, m *models.Message) events.Audience {
	all := room.Audience()
	if m.RecipientID == 0 {
		return all
	}
	one := all.Only(m.RecipientID)
	one.Gate = all.Gate
	return one
}

// auditElevated logs a write that only an instance admin's is logged for. Discord has no action for these, so it is
// an update of the channel, whose one change names the deed and the message.
func auditElevated(ctx context.Context, tx *events.Tx, scope *access.Scope, deed string, messageID models.ID) error {
	if !scope.Elevated {
		return nil
	}
	change := models.AuditChange{Key: deed, New: json.RawMessage(strconv.Quote(messageID.String()))}
	return audit.Record(ctx, tx, scope, audit.Entry{
		Action: audit.ChannelUpdate, TargetID: scope.Channel.ID, Changes: []models.AuditChange{change},
	})
}

// bare returns a membership without its account, as events carry it.
func bare(member *models.Member) *models.Member {
	if member == nil {
		return nil
	}
	copied := *member
	copied.Account = nil
	return &copied
}

// orNil keeps an empty list out of a row.
func orNil[T any](items []T) []T {
	if len(items) == 0 {
		return nil
	}
	return items
}

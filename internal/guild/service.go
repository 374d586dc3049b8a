package guild

import (
	"context"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/cache"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

// Service manages guilds. Its hooks are set by the services above it, and any of them may be unset.
type Service struct {
	*platform.Platform
	Access   *access.Service
	Accounts *account.Service
	emotes   *cache.Cache[models.ID, *models.Emote]

	// IsPublicBot reports whether people other than its owner may add an agent to their guilds.
	IsPublicBot func(ctx context.Context, agentID models.ID) (bool, error)
	// VoiceStates returns who is in the voice channels that the scope's actor can see.
	VoiceStates func(ctx context.Context, scope *access.Scope) ([]*models.VoiceState, error)
	// PurgeMessages deletes, in tx, what an account has sent in the guild since a time. It runs when they are banned.
	PurgeMessages func(ctx context.Context, tx *events.Tx, guild *access.Guild, accountID models.ID,
		since time.Time) error
	// OnRemove run in the transaction that removes a member, under the guild's lock, before the removal is announced.
	// They do not run when a whole guild is deleted.
	OnRemove []func(ctx context.Context, tx *events.Tx, guild *access.Guild, accountID models.ID) error
	// OnShift announces the channels that a change of roles or ownership has shown or hidden. It runs after the event
	// that tells of the change itself, so sockets already follow the member's new roles.
	OnShift func(ctx context.Context, tx *events.Tx, shift Shift) error
	// ModerateVoice applies a change to a member's voice session, or returns ErrNotInVoice. The scope's actor holds
	// what the change Needs in the guild; the hook checks the channels concerned.
	// The caller stores Mute and Deaf on the member and audits those two. The hook audits a move or disconnection.
	ModerateVoice func(
		ctx context.Context, tx *events.Tx, scope *access.Scope, member *models.Member, change VoiceChange,
	) error
}

const cachedEmotes = 20_000

// New returns the service, with no hooks set.
func New(p *platform.Platform, rules *access.Service, accounts *account.Service) *Service {
	return &Service{
		Platform: p, Access: rules, Accounts: accounts,
		emotes: cache.New[models.ID, *models.Emote](p.Clock, cachedEmotes),
	}
}

// Shift is a change that may alter who sees which channels.
type Shift struct {
	// Before and After differ in their roles or owner. The hook drops the overwrites of a deleted role.
	Before, After *access.Guild
	// Was and Is are set when only this one member's roles changed. Before and After are then the same.
	Was, Is *models.Member
}

// VoiceChange is what a moderator does to a member who is in voice.
type VoiceChange struct {
	Mute, Deaf models.Optional[bool]
	// ChannelID moves the member, or with 0 disconnects them.
	ChannelID models.Optional[models.ID]
}

// Needs returns the permissions that the change takes.
func (c VoiceChange) Needs() (need models.Permissions) {
	if c.Mute.Set {
		need |= models.MuteMembers
	}
	if c.Deaf.Set {
		need |= models.DeafenMembers
	}
	if c.ChannelID.Set {
		need |= models.MoveMembers
	}
	return need
}

// ErrNotInVoice refuses a VoiceChange.
var ErrNotInVoice = fault.New(fault.Invalid, "not_in_voice", "That member is not connected to voice.")

func (s *Service) shift(ctx context.Context, tx *events.Tx, shift Shift) error {
	if s.OnShift == nil {
		return nil
	}
	return s.OnShift(ctx, tx, shift)
}

// shiftAll announces the channels shown or hidden by what tx has done to a guild's roles.
func (s *Service) shiftAll(ctx context.Context, tx *events.Tx, before *access.Guild) error {
	after, err := access.LoadGuild(ctx, tx, before.ID)
	if err != nil {
		return err
	}
	return s.shift(ctx, tx, Shift{Before: before, After: after})
}

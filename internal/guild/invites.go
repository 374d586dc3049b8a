package guild

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	inviteCodeLength = 12
	// maxInvites is the most usable invites that a guild can have.
	maxInvites    = 1000
	maxInviteUses = 1_000_000
	maxInviteAge  = 10 * 365 * 24 * 60 * 60
	// isLive is true of an invite that is neither expired nor used up.
	isLive = "(expires_at IS NULL OR expires_at > now()) AND (max_uses = 0 OR uses < max_uses)"
)

var inviteCode = regexp.MustCompile(`^[\w-]{2,32}$`)

// Errors about invites.
var (
	ErrInviteNotFound    = fault.New(fault.NotFound, "invite_not_found", "There is no such invite.")
	ErrInviteExpired     = fault.New(fault.Gone, "invite_expired", "That invite has expired.")
	ErrInviteExhausted   = fault.New(fault.Gone, "invite_exhausted", "That invite has been used up.")
	ErrInviteUnavailable = fault.New(fault.Gone, "invite_unavailable", "That invite cannot be used.")
	ErrTooManyInvites    = fault.New(fault.Invalid, "too_many_invites", "A guild can have 1000 usable invites at most.")
)

// Invitation is an invite with where it leads.
type Invitation struct {
	*models.Invite
	Guild *models.Guild
	// Channel is the invite's own, or else the first that everyone can see. It is nil if there is none.
	Channel *models.Channel
	Roles   []*models.Role
}

func invitation(guild *access.Guild, invite *models.Invite) *Invitation {
	out := &Invitation{Invite: invite, Guild: guild.Guild, Channel: guild.Channel(invite.ChannelID)}
	for _, channel := range guild.Channels {
		if out.Channel == nil && channel.Type != models.CategoryChannel && guild.IsOpen(channel) {
			out.Channel = channel
		}
	}
	for _, role := range guild.Roles {
		if slices.Contains(invite.RoleIDs, role.ID) {
			out.Roles = append(out.Roles, role)
		}
	}
	return out
}

// InviteDraft describes a new invite. Zero means no limit.
type InviteDraft struct {
	MaxUses int
	// MaxAge is in seconds.
	MaxAge    int
	Temporary bool
	RoleIDs   []models.ID
	TargetIDs []models.ID
	// Reuse accepts a like invite that the actor has just made, in place of a new one.
	Reuse bool
}

// CreateInvite makes an invite to a guild, or to one of its channels.
func (s *Service) CreateInvite(
	ctx context.Context, actor account.Actor, place access.Place, draft InviteDraft,
) (created *Invitation, err error) {
	err = s.Access.Change(ctx, actor, place, models.CreateInvite, func(tx *events.Tx, scope *access.Scope) error {
		invite, err := draft.invite(scope)
		if err != nil {
			return err
		}
		live, err := liveInvites(ctx, tx, scope)
		if err != nil {
			return err
		}
		for _, other := range live {
			if draft.Reuse && standsIn(other, invite) {
				created = invitation(scope.Guild, other)
				return nil
			}
		}
		if len(live) >= maxInvites {
			return ErrTooManyInvites
		}
		created = invitation(scope.Guild, invite)
		if _, err := tx.NewInsert().Model(invite).Exec(ctx); err != nil {
			return err
		}
		InviteCreated.Emit(tx, inviteKeepers(scope.Guild, invite), *created)
		return record(ctx, tx, scope, audit.InviteCreate, 0, nil, loggedInvite(scope.Guild, invite))
	})
	return created, err
}

func (d InviteDraft) invite(scope *access.Scope) (_ *models.Invite, err error) {
	var check fault.Check
	check.Range("max_uses", d.MaxUses, 0, maxInviteUses)
	check.That(d.MaxAge >= 0 && d.MaxAge <= maxInviteAge, "expires_in",
		"Must be 0 or a number of seconds up to ten years.")
	check.Count("role_ids", len(d.RoleIDs), 0, maxRoles)
	check.Count("target_users_file", len(d.TargetIDs), 0, maxTargets)
	if err := check.Err(); err != nil {
		return nil, err
	}
	invite := &models.Invite{
		Code: seal.Random(inviteCodeLength), GuildID: scope.Guild.ID, InviterID: scope.Actor.ID,
		Inviter: scope.Actor.Account, MaxUses: d.MaxUses, Temporary: d.Temporary, TargetIDs: d.TargetIDs,
		CreatedAt: time.Now().Truncate(time.Microsecond),
	}
	if invite.TargetedAt = invite.CreatedAt; d.MaxAge > 0 {
		invite.ExpiresAt = invite.CreatedAt.Add(time.Duration(d.MaxAge) * time.Second)
	}
	if channel := scope.Channel; channel != nil {
		if channel.Type.IsThread() || channel.Type == models.CategoryChannel {
			return nil, errNoInvitesHere
		}
		invite.ChannelID = channel.ID
	}
	if invite.RoleIDs, err = knownRoles(scope.Guild, d.RoleIDs); err != nil || len(invite.RoleIDs) == 0 {
		return invite, err
	}
	return invite, MayOffer(scope, invite.RoleIDs)
}

var errNoInvitesHere = fault.New(fault.Invalid, "wrong_channel_type", "An invite cannot lead to this kind of channel.")

// standsIn reports whether an invite is as good as a new one, but for up to a minute of its life.
func standsIn(old, fresh *models.Invite) bool {
	return old.InviterID == fresh.InviterID && old.ChannelID == fresh.ChannelID && old.Temporary == fresh.Temporary &&
		old.MaxUses == fresh.MaxUses && (old.MaxUses == 0 || old.Uses == 0) && old.MaxAge() == fresh.MaxAge() &&
		fresh.ExpiresAt.Sub(old.ExpiresAt) < time.Minute && slices.Equal(old.RoleIDs, fresh.RoleIDs) &&
		len(old.TargetIDs)+len(fresh.TargetIDs) == 0
}

// inviteKeepers addresses those who could list the invite, since its code is a key to the guild. One that
// gives roles is a key to those too, which only administrators are sure to have the right to.
func inviteKeepers(guild *access.Guild, invite *models.Invite) events.Audience {
	if len(invite.RoleIDs) > 0 {
		return guild.Holders(models.Administrator, nil)
	}
	if channel := guild.Channel(invite.ChannelID); channel != nil {
		return guild.Holders(models.ViewChannel|models.ManageChannels, channel)
	}
	return guild.Holders(models.ManageGuild, nil)
}

func liveInvites(ctx context.Context, db bun.IDB, scope *access.Scope) (invites []*models.Invite, err error) {
	err = db.NewSelect().Model(&invites).Relation("Inviter").
		Where("guild_id = ? AND code <> ?", scope.Guild.ID, scope.Guild.VanityCode).Where(isLive).
		Order("invite.created_at", "code").Scan(ctx)
	return invites, err
}

func loadInvite(ctx context.Context, db bun.IDB, code string) (*models.Invite, error) {
	if !inviteCode.MatchString(code) {
		return nil, ErrInviteNotFound
	}
	invite := &models.Invite{Code: code}
	err := db.NewSelect().Model(invite).Relation("Inviter").WherePK().Scan(ctx)
	return invite, database.Missing(err, ErrInviteNotFound)
}

// Invites lists the usable invites of a guild to its managers and auditors, or those of a channel to its managers.
func (s *Service) Invites(ctx context.Context, actor account.Actor, place access.Place) ([]*Invitation, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	anyOf := models.ManageGuild | models.ViewAuditLog
	if scope.Channel != nil {
		anyOf = models.ManageChannels
	}
	if scope.Permissions&anyOf == 0 {
		return nil, access.ErrMissingPermission
	}
	invites, err := liveInvites(ctx, s.DB, scope)
	var listed []*Invitation
	for _, invite := range invites {
		if (scope.Channel == nil || invite.ChannelID == scope.Channel.ID) && mayRead(scope, invite) {
			listed = append(listed, invitation(scope.Guild, invite))
		}
	}
	return listed, err
}

// mayRead withholds an invite to a hidden channel, and one by which the reader could rejoin with roles beyond them.
func mayRead(scope *access.Scope, invite *models.Invite) bool {
	if invite.ChannelID != 0 && !scope.CanIn(invite.ChannelID, 0) {
		return false
	}
	roleIDs := shape.List(invitation(scope.Guild, invite).Roles, func(role *models.Role) models.ID { return role.ID })
	return len(roleIDs) == 0 || MayOffer(scope, roleIDs) == nil
}

// PreviewInvite shows where an invite leads. The actor may be anonymous.
func (s *Service) PreviewInvite(ctx context.Context, actor account.Actor, code string) (*Invitation, error) {
	invite, err := loadInvite(ctx, s.DB, code)
	if err != nil {
		return nil, err
	}
	guild, err := s.Access.Guild(ctx, invite.GuildID)
	if err != nil {
		return nil, err
	}
	switch err := usable(invite, guild.Guild, actor.Account); {
	case errors.Is(err, ErrInviteNotFound):
		return nil, err
	case err != nil:
		return nil, ErrInviteUnavailable
	}
	return invitation(guild, invite), nil
}

// changeInvite is Access.Change in the guild of an invite, which it reads again under the lock.
func (s *Service) changeInvite(
	ctx context.Context, actor account.Actor, code string,
	change func(tx *events.Tx, scope *access.Scope, invite *models.Invite) error,
) error {
	found, err := loadInvite(ctx, s.DB, code)
	if err != nil {
		return err
	}
	return s.Access.Change(ctx, actor, access.InGuild(found.GuildID), 0, func(tx *events.Tx, scope *access.Scope) error {
		invite, err := loadInvite(ctx, tx, code)
		if err != nil {
			return err
		} else if invite.GuildID != found.GuildID || code == scope.Guild.VanityCode {
			return ErrInviteNotFound
		}
		return change(tx, scope, invite)
	})
}

// DeleteInvite revokes an invite. Its maker may, and so may managers of the guild and of its channel.
func (s *Service) DeleteInvite(ctx context.Context, actor account.Actor, code string) (gone *Invitation, err error) {
	err = s.changeInvite(ctx, actor, code, func(tx *events.Tx, scope *access.Scope, invite *models.Invite) error {
		if invite.InviterID != actor.ID && !scope.Can(models.ManageGuild) &&
			!scope.PermissionsIn(scope.Guild.Channel(invite.ChannelID)).Has(models.ManageChannels) {
			return access.ErrMissingPermission
		}
		if _, err := tx.NewDelete().Model(invite).WherePK().Exec(ctx); err != nil {
			return err
		}
		gone = invitation(scope.Guild, invite)
		InviteDeleted.Emit(tx, inviteKeepers(scope.Guild, invite), *gone)
		return record(ctx, tx, scope, audit.InviteDelete, 0, loggedInvite(scope.Guild, invite), nil)
	})
	return gone, err
}

package guild

import (
	"context"
	"slices"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxNickname = 32
	maxBio      = 190
	// MaxTimeoutDays is the longest timeout.
	MaxTimeoutDays = 28
	// bypassesVerification is the one member flag that a moderator can set.
	bypassesVerification = 1 << 2
)

// MemberPatch changes a member. Each field needs its own permission.
type MemberPatch struct {
	Nickname     models.Optional[string]
	RoleIDs      models.Optional[[]models.ID]
	TimeoutUntil models.Optional[time.Time]
	Flags        models.Optional[int]
	Voice        VoiceChange
	// Avatar, Banner and Bio are for the member alone to change.
	Avatar, Banner Image
	Bio            models.Optional[string]
}

func (p *MemberPatch) prepare(own bool) error {
	if !own && (p.Avatar.given() || p.Banner.given() || p.Bio.Set) {
		return access.ErrMissingPermission
	}
	var check fault.Check
	checkText(&check, "nick", &p.Nickname, 0, maxNickname)
	checkText(&check, "bio", &p.Bio, 0, maxBio)
	check.Count("roles", len(p.RoleIDs.Value), 0, maxRoles)
	checkUntil(&check, "communication_disabled_until", &p.TimeoutUntil, MaxTimeoutDays)
	if err := check.Err(); err != nil {
		return err
	}
	return fetchImages(&p.Avatar, &p.Banner)
}

// EditMember changes a member, wholly or not at all.
func (s *Service) EditMember(
	ctx context.Context, actor account.Actor, place access.Place, accountID models.ID, patch MemberPatch,
) (member *models.Member, err error) {
	prepare := func() error { return patch.prepare(accountID == actor.ID) }
	err = s.prepared(ctx, actor, place, 0, prepare, func(tx *events.Tx, scope *access.Scope) error {
		was, err := access.LoadMember(ctx, tx, scope.Guild.ID, accountID)
		if err != nil {
			return err
		}
		if err := patch.permit(scope, was); err != nil {
			return err
		}
		member = new(*was)
		if err := patch.apply(scope, member); err != nil {
			return err
		}
		if patch.Voice != (VoiceChange{}) {
			if s.ModerateVoice == nil {
				return ErrNotInVoice
			} else if err := s.ModerateVoice(ctx, tx, scope, member, patch.Voice); err != nil {
				return err
			}
		}
		return s.SaveMember(ctx, tx, scope, was, member)
	})
	return member, err
}

// permit checks every field but the roles.
func (p *MemberPatch) permit(scope *access.Scope, target *models.Member) error {
	own, outranked := target.AccountID == scope.Actor.ID, scope.RequireAboveMember(target) == nil
	shielded := scope.Guild.Permissions(target, nil).Has(models.Administrator) && !p.TimeoutUntil.Value.IsZero()
	for _, rule := range []struct{ asked, allowed bool }{
		{p.Nickname.Set, own && scope.Can(models.ChangeNickname) || (own ||
			outranked) && scope.Can(models.ManageNicknames)},
		{p.TimeoutUntil.Set, scope.Can(models.ModerateMembers) && outranked && !shielded},
		{p.Flags.Set, scope.Can(models.ManageGuild) || scope.Can(models.ManageRoles) ||
			scope.Can(models.ModerateMembers|models.KickMembers|models.BanMembers)},
		{p.Voice != VoiceChange{}, scope.Can(p.Voice.Needs())},
	} {
		if rule.asked && !rule.allowed {
			return access.ErrMissingPermission
		}
	}
	return nil
}

func (p *MemberPatch) apply(scope *access.Scope, member *models.Member) error {
	p.Nickname.Apply(&member.Nickname)
	p.TimeoutUntil.Apply(&member.TimeoutUntil)
	p.Voice.Mute.Apply(&member.Mute)
	p.Voice.Deaf.Apply(&member.Deaf)
	p.Avatar.asset.Apply(&member.Avatar)
	p.Banner.asset.Apply(&member.Banner)
	p.Bio.Apply(&member.Bio)
	member.Flags = member.Flags&^bypassesVerification | p.Flags.Or(member.Flags)&bypassesVerification
	if p.RoleIDs.Set {
		return assign(scope, member, p.RoleIDs.Value)
	}
	return nil
}

// SaveMember stores, audits and announces a changed copy of a member. It needs the guild's lock, and checks nothing.
func (s *Service) SaveMember(ctx context.Context, tx *events.Tx, scope *access.Scope, was, is *models.Member) error {
	before, after := loggedMember(was), loggedMember(is)
	regranted := !slices.Equal(was.RoleIDs, is.RoleIDs)
	if !regranted && *before == *after {
		return nil
	}
	is.Temporary = is.Temporary && len(is.RoleIDs) == 0
	if _, err := tx.NewUpdate().Model(is).ExcludeColumn("seen_at").WherePK().Exec(ctx); err != nil {
		return err
	}
	MemberUpdated.Emit(tx, aboutMember(is), *is)
	if regranted {
		if err := s.shift(ctx, tx, Shift{Before: scope.Guild, After: scope.Guild, Was: was, Is: is}); err != nil {
			return err
		}
	}
	grant := loggedGrant(scope.Guild, was.RoleIDs, is.RoleIDs)
	if err := record(ctx, tx, scope, audit.MemberRoleUpdate, is.AccountID, nil, grant); err != nil {
		return err
	}
	return record(ctx, tx, scope, audit.MemberUpdate, is.AccountID, before, after)
}

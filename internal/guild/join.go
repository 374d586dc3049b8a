package guild

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/presence"
	"github.com/guildhall-chat/guildhall/models"
)

// Errors about joining.
var (
	ErrBanned    = fault.New(fault.Forbidden, "banned", "That account is banned from the guild.")
	ErrGuildFull = fault.New(fault.Invalid, "too_many_members", "The guild is full.")
)

// Accept joins the guild that an invite leads to. For a member it changes nothing.
func (s *Service) Accept(ctx context.Context, actor account.Actor, code string) (*State, error) {
	var guildID models.ID
	err := s.Transact(ctx, func(tx *events.Tx) (err error) {
		guildID, err = redeem(ctx, tx, actor.Account, code)
		return err
	})
	if err != nil {
		return nil, err
	}
	return s.State(ctx, actor, guildID)
}

// Admit redeems an invite for an account that tx is creating.
func (s *Service) Admit(ctx context.Context, tx *events.Tx, newcomer *models.Account, code string) error {
	_, err := redeem(ctx, tx, newcomer, code)
	return err
}

func redeem(ctx context.Context, tx *events.Tx, newcomer *models.Account, code string) (models.ID, error) {
	if !inviteCode.MatchString(code) {
		return 0, ErrInviteNotFound
	}
	// This is the guild's lock without the invalidation: caches hold nothing about those who are not members, so a wave
	// of joins leaves everyone else's sends fast.
	guild := new(models.Guild)
	err := tx.NewSelect().Model(guild).Where("id = (SELECT guild_id FROM invites WHERE code = ?)", code).
		For("NO KEY UPDATE").Scan(ctx)
	if err != nil {
		return 0, database.Missing(err, ErrInviteNotFound)
	}
	if _, err := access.LoadMember(ctx, tx, guild.ID, newcomer.ID); !errors.Is(err, access.ErrMemberNotFound) {
		return guild.ID, err
	}
	invite, err := loadInvite(ctx, tx, code)
	if err != nil {
		return 0, err
	}
	if err := usable(invite, guild, newcomer); err != nil {
		return 0, err
	}
	if _, err := tx.ExecContext(ctx, "UPDATE invites SET uses = uses + 1 WHERE code = ?", code); err != nil {
		return 0, err
	}
	roleIDs, err := promisedRoles(ctx, tx, invite)
	if err != nil {
		return 0, err
	}
	return guild.ID, addNewcomer(ctx, tx, &models.Member{
		GuildID: guild.ID, AccountID: newcomer.ID, Account: newcomer, RoleIDs: roleIDs,
		Temporary: invite.Temporary && len(roleIDs) == 0 && !newcomer.IsAgent(),
	})
}

// promisedRoles returns those of an invite's roles that its maker could still offer. Otherwise a moderator could
// keep an invite with which to undo their own demotion.
func promisedRoles(ctx context.Context, tx *events.Tx, invite *models.Invite) (_ []models.ID, err error) {
	if len(invite.RoleIDs) == 0 || invite.InviterID == 0 {
		return nil, nil
	}
	maker := &access.Scope{Actor: account.Actor{Account: invite.Inviter}, Elevated: invite.Inviter.IsAdmin}
	if maker.Guild, err = access.LoadGuild(ctx, tx, invite.GuildID); err != nil {
		return nil, err
	}
	if !maker.Elevated {
		maker.Member, err = access.LoadMember(ctx, tx, invite.GuildID, invite.InviterID)
		if errors.Is(err, access.ErrMemberNotFound) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc(invite.RoleIDs,
		func(id models.ID) bool { return MayOffer(maker, []models.ID{id}) != nil }), nil
}

// addNewcomer is addMember for a guild that has others in it, who also learn whether the newcomer is online.
func addNewcomer(ctx context.Context, tx *events.Tx, member *models.Member) error {
	if err := addMember(ctx, tx, member); err != nil {
		return err
	}
	return presence.Introduce(ctx, tx, member)
}

// usable says why an invite would turn its holder away. The holder is nil if unknown.
func usable(invite *models.Invite, guild *models.Guild, holder *models.Account) error {
	switch {
	case len(invite.TargetIDs) > 0 && (holder == nil || !slices.Contains(invite.TargetIDs, holder.ID)):
		return ErrInviteNotFound
	case !invite.ExpiresAt.IsZero() && time.Now().After(invite.ExpiresAt):
		return ErrInviteExpired
	case invite.MaxUses > 0 && invite.Uses >= invite.MaxUses:
		return ErrInviteExhausted
	case guild.InvitesPaused():
		return ErrInviteUnavailable
	}
	return nil
}

// addMember is the one way into a guild. It needs the guild's lock, or a guild that tx itself created.
func addMember(ctx context.Context, tx *events.Tx, member *models.Member) error {
	var banned, full bool
	var timeout bun.NullTime
	err := tx.NewRaw(`
		WITH unserved AS (DELETE FROM unserved_timeouts WHERE guild_id = ?0 AND account_id = ?1 RETURNING timeout_until)
		SELECT EXISTS (SELECT FROM bans WHERE guild_id = ?0 AND account_id = ?1),
			(SELECT count(*) >= ?2 FROM members WHERE guild_id = ?0),
			(SELECT timeout_until FROM unserved WHERE timeout_until > now())`,
		member.GuildID, member.AccountID, MaxMembers).Scan(ctx, &banned, &full, &timeout)
	switch {
	case err != nil:
		return err
	case banned:
		return ErrBanned
	case full:
		return ErrGuildFull
	}
	member.JoinedAt, member.TimeoutUntil = time.Now().Truncate(time.Microsecond), timeout.Time
	if _, err := tx.NewInsert().Model(member).Exec(ctx); database.IsOrphan(err) {
		return account.ErrNotFound
	} else if err != nil {
		return err
	}
	MemberJoined.Emit(tx, aboutMember(member), *member)
	return nil
}

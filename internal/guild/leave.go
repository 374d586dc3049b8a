package guild

import (
	"context"
	"errors"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// Errors about leaving.
var (
	ErrOwnerCannotLeave = fault.New(fault.Invalid, "owner_cannot_leave", "Transfer or delete the guild instead.")
	ErrOwnsGuilds       = fault.New(fault.Conflict, "agent_owns_guilds", "Transfer or delete its guilds first.")
)

// Leave takes the actor out of a guild.
func (s *Service) Leave(ctx context.Context, actor account.Actor, place access.Place) error {
	return s.Access.Change(ctx, actor, place, 0, func(tx *events.Tx, scope *access.Scope) error {
		switch {
		case scope.Member == nil:
			return access.ErrNotMember
		case scope.Guild.OwnerID == actor.ID:
			return ErrOwnerCannotLeave
		}
		return s.remove(ctx, tx, scope.Guild, scope.Member)
	})
}

// Kick removes a member whom the actor outranks.
func (s *Service) Kick(ctx context.Context, actor account.Actor, place access.Place, accountID models.ID) error {
	return s.Access.Change(ctx, actor, place, models.KickMembers, func(tx *events.Tx, scope *access.Scope) error {
		member, err := access.LoadMember(ctx, tx, scope.Guild.ID, accountID)
		if err != nil {
			return err
		}
		return s.expel(ctx, tx, scope, member, audit.MemberKick)
	})
}

func (s *Service) expel(
	ctx context.Context, tx *events.Tx, scope *access.Scope, member *models.Member, action models.AuditAction,
) error {
	if err := scope.RequireAboveMember(member); err != nil {
		return err
	}
	if err := s.remove(ctx, tx, scope.Guild, member); err != nil {
		return err
	}
	return audit.Record(ctx, tx, scope, audit.Entry{Action: action, TargetID: member.AccountID})
}

// RemoveEverywhere takes an account that tx is about to delete out of every guild.
// If it owns any, the error is ErrOwnsGuilds with their ids.
func (s *Service) RemoveEverywhere(ctx context.Context, tx *events.Tx, accountID models.ID) error {
	// Joining needs a share of this lock, so no membership can appear after the list is read.
	if _, err := tx.ExecContext(ctx, "SELECT 1 FROM accounts WHERE id = ? FOR UPDATE", accountID); err != nil {
		return err
	}
	owns := *ErrOwnsGuilds
	err := tx.NewRaw("SELECT id FROM guilds WHERE owner_id = ? ORDER BY id", accountID).Scan(ctx, &owns.GuildIDs)
	if err != nil {
		return err
	} else if len(owns.GuildIDs) > 0 {
		return &owns
	}
	var ids []models.ID
	err = tx.NewRaw("SELECT guild_id FROM members WHERE account_id = ? ORDER BY guild_id", accountID).Scan(ctx, &ids)
	if err != nil {
		return err
	}
	for _, guildID := range ids {
		if err := s.evict(ctx, tx, guildID, accountID, func(*models.Member) bool { return true }); err != nil {
			return err
		}
	}
	return nil
}

// evict takes a guild's lock and removes a member, if they are still there and due is still true of them.
func (s *Service) evict(
	ctx context.Context, tx *events.Tx, guildID, accountID models.ID, due func(*models.Member) bool,
) error {
	if err := access.LockGuild(ctx, tx, guildID); err != nil {
		return err
	}
	member, err := access.LoadMember(ctx, tx, guildID, accountID)
	if errors.Is(err, access.ErrMemberNotFound) || err == nil && !due(member) {
		return nil
	} else if err != nil {
		return err
	}
	guild, err := access.LoadGuild(ctx, tx, guildID)
	if err != nil {
		return err
	}
	return s.remove(ctx, tx, guild, member)
}

// remove ends a membership, under the guild's lock. A bot's managed role goes with it.
func (s *Service) remove(ctx context.Context, tx *events.Tx, guild *access.Guild, member *models.Member) error {
	for _, hook := range s.OnRemove {
		if err := hook(ctx, tx, guild, member.AccountID); err != nil {
			return err
		}
	}
	_, err := tx.ExecContext(ctx, `
		WITH gone AS (DELETE FROM members WHERE guild_id = ? AND account_id = ? RETURNING *)
		INSERT INTO unserved_timeouts SELECT guild_id, account_id, timeout_until FROM gone WHERE timeout_until > now()`,
		guild.ID, member.AccountID)
	if err != nil {
		return err
	}
	if member.Account.IsAgent() {
		BotRemoved.Emit(tx, events.ToGuild(guild.ID), Integration{GuildID: guild.ID, Bot: member.Account})
	}
	MemberLeft.Emit(tx, aboutLeaving(guild.ID, member.AccountID), *member)
	if role := managedRole(guild, member.AccountID); role != nil {
		return s.dropRole(ctx, tx, role)
	}
	return nil
}

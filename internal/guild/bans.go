package guild

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxBulkBan      = 200
	maxPurgeSeconds = 7 * 24 * 60 * 60
)

// Errors about bans.
var (
	ErrBanNotFound   = fault.New(fault.NotFound, "ban_not_found", "That account is not banned.")
	ErrBulkBanFailed = fault.New(fault.Invalid, "bulk_ban_failed", "None of the accounts could be banned.")
)

// Bans returns a page of a guild's bans.
func (s *Service) Bans(ctx context.Context, actor account.Actor, place access.Place, page Page) ([]*models.Ban, error) {
	scope, err := s.Access.Enter(ctx, actor, place, models.BanMembers)
	if err != nil {
		return nil, err
	}
	return readPage[*models.Ban](ctx, s.DB, "account_id", page, func(query *bun.SelectQuery) *bun.SelectQuery {
		return query.Relation("Account").Where("guild_id = ?", scope.Guild.ID)
	})
}

// BanOf returns an account's ban.
func (s *Service) BanOf(
	ctx context.Context, actor account.Actor, place access.Place, accountID models.ID,
) (*models.Ban, error) {
	scope, err := s.Access.Enter(ctx, actor, place, models.BanMembers)
	if err != nil {
		return nil, err
	}
	return loadBan(ctx, s.DB, scope.Guild.ID, accountID)
}

func loadBan(ctx context.Context, db bun.IDB, guildID, accountID models.ID) (*models.Ban, error) {
	ban := &models.Ban{GuildID: guildID, AccountID: accountID}
	err := db.NewSelect().Model(ban).Relation("Account").WherePK().Scan(ctx)
	return ban, database.Missing(err, ErrBanNotFound)
}

// Ban keeps an account out of a guild, for the actor's reason, and deletes what it sent there in the last purgeSeconds.
// The account need not be a member. Banning it again changes nothing.
func (s *Service) Ban(
	ctx context.Context, actor account.Actor, place access.Place, accountID models.ID, purgeSeconds int,
) error {
	return s.Access.Change(ctx, actor, place, models.BanMembers, func(tx *events.Tx, scope *access.Scope) error {
		var check fault.Check
		if check.Range("delete_message_seconds", purgeSeconds, 0, maxPurgeSeconds); check.Err() != nil {
			return check.Err()
		}
		_, err := s.ban(ctx, tx, scope, accountID, purgeSeconds)
		return err
	})
}

// BulkBanResult says who was banned, and who could not be or already was.
type BulkBanResult struct{ Banned, Failed []models.ID }

// BulkBan is Ban for many accounts. It fails only if none could be banned.
func (s *Service) BulkBan(
	ctx context.Context, actor account.Actor, place access.Place, ids []models.ID, purgeSeconds int,
) (result BulkBanResult, err error) {
	const need = models.BanMembers | models.ManageGuild
	err = s.Access.Change(ctx, actor, place, need, func(tx *events.Tx, scope *access.Scope) error {
		var check fault.Check
		check.Count("user_ids", len(ids), 1, maxBulkBan)
		check.That(!slices.Contains(ids, 0), "user_ids", "Must be snowflake ids.")
		if check.Range("delete_message_seconds", purgeSeconds, 0, maxPurgeSeconds); check.Err() != nil {
			return check.Err()
		}
		result = BulkBanResult{}
		for i, id := range ids {
			if slices.Contains(ids[:i], id) {
				continue
			}
			switch added, err := s.ban(ctx, tx, scope, id, purgeSeconds); {
			case err == nil && added:
				result.Banned = append(result.Banned, id)
			case err == nil || errors.Is(err, account.ErrNotFound) || errors.Is(err, access.ErrMissingPermission):
				result.Failed = append(result.Failed, id)
			default:
				return err
			}
		}
		if len(result.Banned) == 0 {
			return ErrBulkBanFailed
		}
		return nil
	})
	return result, err
}

// ban writes nothing before it has made all its checks, so that a bulk ban can go on after a refusal.
func (s *Service) ban(
	ctx context.Context, tx *events.Tx, scope *access.Scope, accountID models.ID, purgeSeconds int,
) (added bool, err error) {
	ban := models.Ban{
		GuildID: scope.Guild.ID, AccountID: accountID, Reason: audit.Reason(scope.Actor), CreatedAt: time.Now(),
		Account: &models.Account{ID: accountID},
	}
	if err := tx.NewSelect().Model(ban.Account).WherePK().For("KEY SHARE").Scan(ctx); err != nil {
		return false, database.Missing(err, account.ErrNotFound)
	}
	member, err := access.LoadMember(ctx, tx, ban.GuildID, accountID)
	if err == nil {
		err = scope.RequireAboveMember(member)
	}
	if err != nil && !errors.Is(err, access.ErrMemberNotFound) {
		return false, err
	}
	if _, err := loadBan(ctx, tx, ban.GuildID, accountID); !errors.Is(err, ErrBanNotFound) {
		return false, err
	}

	if _, err := tx.NewInsert().Model(&ban).Exec(ctx); err != nil {
		return false, err
	}
	announceBan(tx, BanAdded, scope.Guild, ban)
	if member != nil {
		if err := s.remove(ctx, tx, scope.Guild, member); err != nil {
			return false, err
		}
	}
	if purgeSeconds > 0 && s.PurgeMessages != nil {
		since := ban.CreatedAt.Add(-time.Duration(purgeSeconds) * time.Second)
		if err := s.PurgeMessages(ctx, tx, scope.Guild, accountID, since); err != nil {
			return false, err
		}
	}
	return true, audit.Record(ctx, tx, scope, audit.Entry{Action: audit.MemberBanAdd, TargetID: accountID})
}

// Unban lets an account join again.
func (s *Service) Unban(ctx context.Context, actor account.Actor, place access.Place, accountID models.ID) error {
	return s.Access.Change(ctx, actor, place, models.BanMembers, func(tx *events.Tx, scope *access.Scope) error {
		ban, err := loadBan(ctx, tx, scope.Guild.ID, accountID)
		if err != nil {
			return err
		}
		if _, err := tx.NewDelete().Model(ban).WherePK().Exec(ctx); err != nil {
			return err
		}
		announceBan(tx, BanRemoved, scope.Guild, *ban)
		return audit.Record(ctx, tx, scope, audit.Entry{Action: audit.MemberBanRemove, TargetID: accountID})
	})
}

// announceBan tells those who can ban, and then those who can only read the audit log.
func announceBan(tx *events.Tx, kind events.Kind[models.Ban], guild *access.Guild, ban models.Ban) {
	kind.Emit(tx, guild.Holders(models.BanMembers, nil), ban)
	auditors := guild.Holders(models.ViewAuditLog, nil)
	auditors.Except = events.NewGate(guild.Rules(nil), models.BanMembers)
	kind.Emit(tx, auditors, ban)
}

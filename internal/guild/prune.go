package guild

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxPruneDays = 30
	// maxPrune bounds one transaction; pruning again takes the next so many.
	maxPrune = 10_000
	// seenPrecision is how stale a member's SeenAt may get, which keeps its upkeep to a rare write.
	seenPrecision = time.Hour
	// isOffline is true of a member whose account holds no socket, and whose presence has not changed since time ?0.
	isOffline = `member.seen_at < ?0
		AND NOT EXISTS (SELECT FROM presence_claims c WHERE c.account_id = member.account_id)
		AND NOT EXISTS (SELECT FROM presences p WHERE p.account_id = member.account_id AND p.since >= ?0)`
	// temporaryGrace is how long a temporary member may be offline.
	temporaryGrace = 5 * time.Minute
	sweepBatch     = 1000
)

func (s *Service) noteSeen(ctx context.Context, member *models.Member) error {
	if time.Since(member.SeenAt) < seenPrecision {
		return nil
	}
	_, err := s.DB.NewUpdate().Model(member).Set("seen_at = now()").WherePK().
		Where("seen_at < ?", time.Now().Add(-seenPrecision)).Exec(ctx)
	return err
}

// PruneQuery picks the people who for Days have not opened the guild, written in it or been online, and who hold no
// role but those in RoleIDs.
type PruneQuery struct {
	Days    int
	RoleIDs []models.ID
}

const prunePermissions = models.ManageGuild | models.KickMembers

// CountPrunable returns how many members Prune would remove.
func (s *Service) CountPrunable(
	ctx context.Context, actor account.Actor, place access.Place, query PruneQuery,
) (int, error) {
	scope, err := s.Access.Enter(ctx, actor, place, prunePermissions)
	if err != nil {
		return 0, err
	}
	idle, err := query.find(ctx, s.DB, scope)
	return len(idle), err
}

// Prune removes idle members whom the actor outranks, and returns how many.
func (s *Service) Prune(
	ctx context.Context, actor account.Actor, place access.Place, query PruneQuery,
) (removed int, err error) {
	err = s.Access.Change(ctx, actor, place, prunePermissions, func(tx *events.Tx, scope *access.Scope) error {
		idle, err := query.find(ctx, tx, scope)
		if err != nil {
			return err
		}
		for _, member := range idle {
			if err := s.remove(ctx, tx, scope.Guild, member); err != nil {
				return err
			}
		}
		removed = len(idle)
		return audit.Record(ctx, tx, scope, audit.Entry{Action: audit.MemberPrune, Options: map[string]string{
			"delete_member_days": strconv.Itoa(query.Days), "members_removed": strconv.Itoa(removed),
		}})
	})
	return removed, err
}

// find learns who has written from the messages themselves, so that sending has nothing to record.
func (q PruneQuery) find(ctx context.Context, db bun.IDB, scope *access.Scope) (idle []*models.Member, err error) {
	if scope.Guild.Has(models.PruneRequiresAdminFeature) && !scope.Can(models.Administrator) {
		return nil, access.ErrMissingPermission
	}
	var check fault.Check
	check.Range("days", q.Days, 1, maxPruneDays)
	if check.Count("include_roles", len(q.RoleIDs), 0, maxRoles); check.Err() != nil {
		return nil, check.Err()
	}
	outranked := []int64{}
	for _, role := range scope.Guild.Roles {
		if slices.Contains(q.RoleIDs, role.ID) && scope.RequireAboveRole(role) == nil {
			outranked = append(outranked, int64(role.ID))
		}
	}
	since := time.Now().Add(-time.Duration(q.Days) * day)
	err = db.NewSelect().Model(&idle).Relation("Account").
		Where("member.guild_id = ? AND account.type = ?", scope.Guild.ID, models.Human).
		Where("account.id NOT IN (?, ?)", scope.Guild.OwnerID, scope.Actor.ID).
		Where("member.role_ids <@ ?::bigint[]", pgdialect.Array(outranked)).Where(isOffline, since).
		Where(`account.id NOT IN (SELECT DISTINCT m.author_account_id FROM channels c
			JOIN messages m ON m.channel_id = c.id AND m.id >= ? WHERE c.guild_id = ?)`,
			models.FirstIDAt(since), scope.Guild.ID).
		Order("account_id").Limit(maxPrune).Scan(ctx)
	return idle, err
}

// SweepTemporary removes the temporary members who have gone offline.
func (s *Service) SweepTemporary(ctx context.Context) error {
	var gone []models.Member
	err := s.DB.NewSelect().Model(&gone).Where("temporary").Where(isOffline, time.Now().Add(-temporaryGrace)).
		Where("NOT EXISTS (SELECT FROM guilds WHERE id = member.guild_id AND owner_id = member.account_id)").
		Limit(sweepBatch).Scan(ctx)
	for _, member := range gone {
		err = errors.Join(err, s.Transact(ctx, func(tx *events.Tx) error {
			return s.evict(ctx, tx, member.GuildID, member.AccountID, func(m *models.Member) bool {
				return m.Temporary
			})
		}))
	}
	return err
}

// SweepExpired forgets timeouts that have run out, and invites that have long been dead.
// Until then such an invite can still say why it does not work.
func (s *Service) SweepExpired(ctx context.Context) error {
	_, err := s.DB.ExecContext(ctx, `
		WITH served AS (DELETE FROM unserved_timeouts WHERE timeout_until < now())
		DELETE FROM invites WHERE NOT (`+isLive+`)
		AND coalesce(expires_at, created_at) < now() - interval '30 days'`)
	return err
}

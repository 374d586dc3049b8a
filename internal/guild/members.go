package guild

import (
	"context"
	"strings"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// MaxMembers is the most members that a guild can have.
	MaxMembers = 250_000
	// MaxPage is the most members, bans or guilds in one page.
	MaxPage = 1000
)

// MemberQuery picks members, who come in order of their ids, each with their account.
type MemberQuery struct {
	After models.ID
	// Prefix starts a handle, name or nickname, in any letter case.
	Prefix string
	// IDs, if not empty, narrows the search to these accounts.
	IDs   []models.ID
	Limit int
}

var likeEscaper = strings.NewReplacer(`\`, `\\`, `%`, `\%`, `_`, `\_`)

// FindMembers reads members without checking who asks, or the query's limit.
func (s *Service) FindMembers(ctx context.Context, guildID models.ID, query MemberQuery) ([]*models.Member, error) {
	var members []*models.Member
	selection := s.DB.NewSelect().Model(&members).Relation("Account").
		Where("guild_id = ? AND account_id > ?", guildID, query.After).Order("account_id").Limit(int64(query.Limit))
	if query.Prefix != "" {
		selection.Where("account.handle ILIKE ?0 OR account.name ILIKE ?0 OR nickname ILIKE ?0",
			likeEscaper.Replace(query.Prefix)+"%")
	}
	if len(query.IDs) > 0 {
		selection.Where("account_id IN ?", bun.Tuple(query.IDs))
	}
	err := selection.Scan(ctx)
	return members, err
}

// CountMembers counts a guild's members without checking who asks.
func (s *Service) CountMembers(ctx context.Context, guildID models.ID) (count int, err error) {
	err = s.DB.NewRaw("SELECT count(*) FROM members WHERE guild_id = ?", guildID).Scan(ctx, &count)
	return count, err
}

// Members returns a page of a guild's members.
func (s *Service) Members(
	ctx context.Context, actor account.Actor, place access.Place, query MemberQuery,
) ([]*models.Member, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	var check fault.Check
	check.Range("limit", query.Limit, 1, MaxPage)
	check.Length("query", query.Prefix, 0, MaxName)
	if err := check.Err(); err != nil {
		return nil, err
	}
	return s.FindMembers(ctx, scope.Guild.ID, query)
}

// Member returns one member of a guild.
func (s *Service) Member(
	ctx context.Context, actor account.Actor, place access.Place, accountID models.ID,
) (*models.Member, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	return s.Access.Member(ctx, scope.Guild.ID, accountID)
}

// AnnounceProfile tells every guild that an account is in of its new name or avatar, which tx has stored.
func (s *Service) AnnounceProfile(ctx context.Context, tx *events.Tx, changed *models.Account) error {
	var members []models.Member
	// The lock keeps a change of roles from being announced first and then undone by this older copy.
	err := tx.NewSelect().Model(&members).Where("account_id = ?", changed.ID).Order("guild_id").For("SHARE").Scan(ctx)
	for _, member := range members {
		member.Account = changed
		MemberProfileChanged.Emit(tx, events.ToGuild(member.GuildID), member)
	}
	return err
}

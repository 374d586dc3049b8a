package schedule

import (
	"cmp"
	"context"
	"database/sql"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const maxSubscriberPage = 100

// SetInterest subscribes the actor to an event, or unsubscribes them. A repeat changes and announces nothing.
func (s *Service) SetInterest(ctx context.Context, actor account.Actor, guildID, id models.ID, interested bool) error {
	scope, err := s.Access.Enter(ctx, actor, access.InGuild(guildID), 0)
	if err != nil {
		return err
	}
	e, err := findVisible(ctx, s.DB, scope, id)
	switch {
	case err != nil:
		return err
	case scope.Member == nil:
		return access.ErrNotMember
	case interested && e.Status.Over():
		return ErrFinished
	}
	interest := models.EventInterest{EventID: id, AccountID: actor.ID, GuildID: guildID}
	return s.Transact(ctx, func(tx *events.Tx) error {
		kind, write := Unsubscribed, tx.NewDelete().Model(&interest).WherePK().Exec
		if interested {
			kind, write = Subscribed, tx.NewInsert().Model(&interest).On("CONFLICT DO NOTHING").Exec
		}
		err := database.Changed(sql.ErrNoRows)(write(ctx))
		if err == nil {
			kind.Emit(tx, audience(scope.Guild, e), interest)
		}
		return database.Missing(err, nil)
	})
}

// SubscriberPage picks subscribers by their id. Before wins over After, and a Limit of 0 is the most.
type SubscriberPage struct {
	Before, After models.ID
	Limit         int
	// ExceptionID, unless 0, asks about one changed occurrence, which has the series' subscribers unless canceled.
	ExceptionID models.ID
}

// Subscribers returns the members who are interested in an event, by rising id.
func (s *Service) Subscribers(
	ctx context.Context, actor account.Actor, guildID, id models.ID, page SubscriberPage,
) ([]*models.Member, error) {
	e, err := s.Get(ctx, actor, guildID, id)
	if err != nil {
		return nil, err
	}
	var check fault.Check
	if check.Range("limit", page.Limit, 0, maxSubscriberPage); check.Err() != nil {
		return nil, check.Err()
	}
	if page.ExceptionID != 0 {
		if x, err := Exception(e, page.ExceptionID); err != nil || x.Canceled {
			return nil, err
		}
	}
	var members []*models.Member
	query := s.DB.NewSelect().Model(&members).Relation("Account").
		Join("JOIN event_interests AS i ON i.guild_id = member.guild_id AND i.account_id = member.account_id").
		Where("i.event_id = ?", id).Limit(int64(cmp.Or(page.Limit, maxSubscriberPage)))
	if page.Before == 0 {
		err = query.Where("i.account_id > ?", page.After).Order("i.account_id").Scan(ctx)
		return members, err
	}
	err = query.Where("i.account_id < ?", page.Before).Order("i.account_id DESC").Scan(ctx)
	slices.Reverse(members)
	return members, err
}

// InterestCounts returns how many are interested in an event, and in each of its exceptions among exceptionIDs.
func (s *Service) InterestCounts(
	ctx context.Context, actor account.Actor, guildID, id models.ID, exceptionIDs []models.ID,
) (int, map[models.ID]int, error) {
	e, err := s.Get(ctx, actor, guildID, id)
	if err != nil {
		return 0, nil, err
	}
	counts := map[models.ID]int{}
	for _, x := range e.Exceptions {
		if !slices.Contains(exceptionIDs, x.ID) {
			continue
		}
		if counts[x.ID] = e.Interested; x.Canceled {
			counts[x.ID] = 0
		}
	}
	return e.Interested, counts, nil
}

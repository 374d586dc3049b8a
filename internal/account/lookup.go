package account

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// ByIDs returns those of the accounts that exist, by id.
func (s *Service) ByIDs(ctx context.Context, ids []models.ID) (map[models.ID]*models.Account, error) {
	return lookUp(ctx, s.DB, "id", ids, func(a *models.Account) models.ID { return a.ID })
}

// ByHandles returns those of the accounts that exist, by their handle in its stored form; see NormalHandle.
func (s *Service) ByHandles(ctx context.Context, handles []string) (map[string]*models.Account, error) {
	return lookUp(ctx, s.DB, "handle", shape.List(handles, NormalHandle), func(a *models.Account) string {
		return a.Handle
	})
}

// ByHandle returns the account that has a handle, in any letter case and with or without its "@".
func (s *Service) ByHandle(ctx context.Context, handle string) (*models.Account, error) {
	return s.findBy(ctx, "handle", NormalHandle(handle))
}

func (s *Service) findBy(ctx context.Context, column, value string) (*models.Account, error) {
	found := &models.Account{}
	err := s.DB.NewSelect().Model(found).Where("? = ?", bun.Ident(column), value).Scan(ctx)
	return found, database.Missing(err, ErrNotFound)
}

func lookUp[K comparable](
	ctx context.Context, db bun.IDB, column string, keys []K, keyOf func(*models.Account) K,
) (map[K]*models.Account, error) {
	if len(keys) == 0 {
		return nil, nil
	}
	var accounts []*models.Account
	err := db.NewSelect().Model(&accounts).Where("? IN ?", bun.Ident(column), bun.Tuple(keys)).Scan(ctx)
	found := make(map[K]*models.Account, len(accounts))
	for _, account := range accounts {
		found[keyOf(account)] = account
	}
	return found, err
}

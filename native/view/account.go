package view

import (
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Profile is what anyone may know of an account.
type Profile struct {
	ID             models.ID          `json:"id"`
	Type           models.AccountType `json:"type"`
	CreatedAt      int64              `json:"createdAt"`
	Handle         *string            `json:"handle"`
	SystemName     *string            `json:"systemName"`
	SystemAvatar   *string            `json:"systemAvatar"`
	SystemBio      *string            `json:"systemBio"`
	SystemPronouns *string            `json:"systemPronouns"`
	SystemColor    *string            `json:"systemColor"`
}

// Account is an account as its holder sees it.
type Account struct {
	Profile
	Email         *string `json:"email"`
	EmailVerified bool    `json:"emailVerified"`
	IsAdmin       bool    `json:"isAdmin"`
}

// Profile renders an account for anyone.
func (r Renderer) Profile(a *models.Account) Profile {
	return Profile{
		ID: a.ID, Type: a.Type, CreatedAt: a.ID.Time().UnixMilli(), Handle: shape.OrNull(a.Handle),
		SystemName: shape.OrNull(a.Name), SystemAvatar: r.asset(a.Avatar), SystemBio: shape.OrNull(a.Bio),
		SystemPronouns: shape.OrNull(a.Pronouns), SystemColor: shape.OrNull(a.Color),
	}
}

// Account renders an account for its holder.
func (r Renderer) Account(a *models.Account) Account {
	return Account{Profile: r.Profile(a), Email: shape.OrNull(a.Email), IsAdmin: a.IsAdmin}
}

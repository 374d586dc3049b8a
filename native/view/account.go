package view

import (
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Profile is what anyone may know of an account, short of its identities.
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

// PublicProfile is a profile with the account's identities.
type PublicProfile struct {
	Profile
	Identities []Identity `json:"identities"`
}

// Identity is a face that an account can speak as.
type Identity struct {
	ID          models.ID          `json:"id"`
	AccountID   models.ID          `json:"accountId"`
	Type        models.AccountType `json:"type"`
	DisplayName string             `json:"displayName"`
	AvatarURL   *string            `json:"avatarUrl"`
	Pronouns    *string            `json:"pronouns"`
	Color       *string            `json:"color"`
	Bio         *string            `json:"bio"`
	ProxyTags   []models.ProxyTag  `json:"proxyTags"`
	IsDefault   bool               `json:"isDefault"`
	CreatedAt   int64              `json:"createdAt"`
}

// Account is an account as its holder sees it.
type Account struct {
	PublicProfile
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

// PublicProfile renders an account with its identities.
func (r Renderer) PublicProfile(p identity.Profile) PublicProfile {
	return PublicProfile{Profile: r.Profile(p.Account), Identities: shape.List(p.Identities, r.Identity)}
}

// Account renders an account for its holder.
func (r Renderer) Account(p identity.Profile) Account {
	return Account{PublicProfile: r.PublicProfile(p), Email: shape.OrNull(p.Email), IsAdmin: p.IsAdmin}
}

// Identity renders an identity.
func (r Renderer) Identity(i *models.Identity) Identity {
	return Identity{
		ID: i.ID, AccountID: i.AccountID, Type: i.Type, DisplayName: i.Name, AvatarURL: r.asset(i.Avatar),
		Pronouns: shape.OrNull(i.Pronouns), Color: shape.OrNull(i.Color), Bio: shape.OrNull(i.Bio),
		ProxyTags: shape.OrEmpty(i.ProxyTags), IsDefault: i.IsDefault, CreatedAt: i.ID.Time().UnixMilli(),
	}
}

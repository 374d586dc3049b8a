package wire

import (
	"cmp"

	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// User is a person or a bot.
type User struct {
	ID            models.ID `json:"id"`
	Username      string    `json:"username"`
	Discriminator string    `json:"discriminator"`
	GlobalName    *string   `json:"global_name"`
	Avatar        *string   `json:"avatar"`
	Bot           bool      `json:"bot,omitempty"`
	PublicFlags   int       `json:"public_flags"`
	Flags         int       `json:"flags"`
	PrimaryGuild  Null      `json:"primary_guild"`
}

// CurrentUser is a user as they see themselves.
type CurrentUser struct {
	User
	MFAEnabled bool    `json:"mfa_enabled"`
	Locale     string  `json:"locale"`
	Verified   bool    `json:"verified"`
	Email      *string `json:"email"`
}

// User renders an account.
func (r Renderer) User(a *models.Account) User { return r.Author(a.Author()) }

// Author renders a message's sender. An account with no handle goes by its name.
func (Renderer) Author(a models.Author) User {
	return User{
		ID: a.AccountID, Username: cmp.Or(a.Handle, a.Name), Discriminator: "0", GlobalName: shape.OrNull(a.Name),
		Avatar: shape.OrNull(a.Avatar.Hash()), Bot: a.Type == models.Agent,
	}
}

// CurrentUser renders the caller.
func (r Renderer) CurrentUser(a *models.Account) CurrentUser {
	return CurrentUser{User: r.User(a), Locale: "en-US", Verified: a.IsAgent(), Email: shape.OrNull(a.Email)}
}

// ApplicationFlags says that the presence, member and message-content intents are granted, as they are to every bot.
const ApplicationFlags = 1<<12 | 1<<14 | 1<<18

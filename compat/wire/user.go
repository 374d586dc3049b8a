package wire

import (
	"cmp"
	"strconv"
	"strings"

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

// UserProfile is a user who was asked for by id.
type UserProfile struct {
	User
	Banner      *string `json:"banner"`
	AccentColor *int64  `json:"accent_color"`
}

// CurrentUser is a user as they see themselves.
type CurrentUser struct {
	UserProfile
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
		ID: a.AccountID, Username: cmp.Or(a.Handle, a.Name, string(a.Type)), Discriminator: "0",
		GlobalName: shape.OrNull(a.Name), Avatar: shape.OrNull(a.Avatar.Hash()), Bot: a.Type == models.Agent,
	}
}

// UserProfile renders an account with its banner and colour.
func (r Renderer) UserProfile(a *models.Account) UserProfile {
	profile := UserProfile{User: r.User(a), Banner: shape.OrNull(a.Banner.Hash())}
	if color, err := strconv.ParseInt(strings.TrimPrefix(a.Color, "#"), 16, 32); err == nil {
		profile.AccentColor = &color
	}
	return profile
}

// CurrentUser renders the caller.
func (r Renderer) CurrentUser(a *models.Account) CurrentUser {
	return CurrentUser{
		UserProfile: r.UserProfile(a), Locale: "en-US", Verified: a.IsAgent(), Email: shape.OrNull(a.Email),
	}
}

// ApplicationFlags says that the presence, member and message-content intents are granted, as they are to every bot.
const ApplicationFlags = 1<<12 | 1<<14 | 1<<18

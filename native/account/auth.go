package account

import (
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) authRoutes(r *httpapi.Router) {
	signIn := httpapi.Limit(ratelimit.SignIn)
	httpapi.Handle(r, "POST /auth/register", a.register, httpapi.Public, signIn, httpapi.Created,
		httpapi.Doc("Create a person's account and log in."))
	httpapi.Handle(r, "POST /auth/login", a.logIn, httpapi.Public, signIn, httpapi.Doc("Log in."))
	httpapi.Handle(r, "POST /auth/logout", a.logOut, httpapi.Public, httpapi.Doc("End this session."))
	httpapi.Handle(r, "POST /auth/password", a.changePassword, signIn,
		httpapi.Doc("Change the password, which ends every other session."))
	httpapi.Handle(r, "GET /auth/me", a.me, httpapi.Doc("Get the caller's account."))
	httpapi.Handle(r, "POST /auth/tokens", a.createToken, httpapi.Created, httpapi.Doc("Create a personal token."))
	httpapi.Handle(r, "GET /auth/tokens", a.listTokens, httpapi.Doc("List personal tokens."))
	httpapi.Handle(r, "DELETE /auth/tokens/:token", a.deleteToken, httpapi.Doc("Revoke a personal token."))
}

type logInRequest struct {
	Email    string `json:"email"`
	Password string `json:"password"`
}

type registerRequest struct {
	logInRequest
	Handle      string `json:"handle"`
	DisplayName string `json:"displayName,omitempty"`
	SetupToken  string `json:"setupToken,omitempty"`
	InviteCode  string `json:"inviteCode,omitempty"`
}

func (a *api) register(c *httpapi.Call, in registerRequest) (view.Account, error) {
	return a.signedIn(c)(a.Accounts.Register(c, account.Registration{
		Email: in.Email, Password: in.Password, Handle: in.Handle, Name: in.DisplayName,
		SetupToken: in.SetupToken, InviteCode: in.InviteCode,
	}))
}

func (a *api) logIn(c *httpapi.Call, in logInRequest) (view.Account, error) {
	return a.signedIn(c)(a.Accounts.LogIn(c, in.Email, in.Password))
}

type passwordRequest struct {
	CurrentPassword string `json:"currentPassword"`
	Password        string `json:"password"`
}

func (a *api) changePassword(c *httpapi.Call, in passwordRequest) (view.Account, error) {
	return a.signedIn(c)(a.Accounts.ChangePassword(c, c.Actor, in.CurrentPassword, in.Password))
}

func (a *api) signedIn(c *httpapi.Call) func(*account.Session, error) (view.Account, error) {
	return func(session *account.Session, err error) (view.Account, error) {
		if err != nil {
			return view.Account{}, err
		}
		dialect.SetSession(c, session)
		return a.ownAccount(c, session.Account)
	}
}

func (a *api) logOut(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	if c.Actor.Account != nil {
		if err := a.Accounts.LogOut(c, c.Actor); err != nil {
			return dialect.OK{}, err
		}
	}
	dialect.SetSession(c, nil)
	return dialect.Done(nil)
}

func (a *api) me(c *httpapi.Call, _ httpapi.None) (view.Account, error) {
	return a.ownAccount(c, c.Actor.Account)
}

func (a *api) ownAccount(c *httpapi.Call, own *models.Account) (view.Account, error) {
	return shape.One(a.view.Account)(a.Identities.ProfileOf(c, own))
}

type tokenRequest struct {
	Name string `json:"name"`
}

type personalToken struct {
	ID        models.ID `json:"id"`
	Name      string    `json:"name"`
	CreatedAt int64     `json:"createdAt"`
}

type secrets struct {
	Token        string `json:"token"`
	DiscordToken string `json:"discordToken"`
}

type newPersonalToken struct {
	personalToken
	secrets
}

func renderToken(c *models.Credential) personalToken {
	return personalToken{ID: c.ID, Name: c.Name, CreatedAt: c.ID.Time().UnixMilli()}
}

func (a *api) createToken(c *httpapi.Call, in tokenRequest) (*newPersonalToken, error) {
	token, err := a.Accounts.CreateToken(c, c.Actor, in.Name)
	if err != nil {
		return nil, err
	}
	return &newPersonalToken{renderToken(token.Credential), secrets{token.Native, token.Discord}}, nil
}

func (a *api) listTokens(c *httpapi.Call, _ httpapi.None) ([]personalToken, error) {
	tokens, err := a.Accounts.Tokens(c, c.Actor)
	return shape.List(tokens, renderToken), err
}

func (a *api) deleteToken(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Accounts.DeleteToken(c, c.Actor, c.ID("token")))
}

package rest

import (
	"net/http"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) adminAccountRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /admin/accounts", a.searchAccounts)
	httpapi.Handle(r, "POST /admin/accounts", a.createAccount, httpapi.Created)
	httpapi.Handle(r, "GET /admin/accounts/:account", a.inspectAccount)
	httpapi.Handle(r, "PATCH /admin/accounts/:account", a.amendAccount)
	httpapi.Handle(r, "PUT|DELETE /admin/accounts/:account/suspension", a.setSuspension)
	httpapi.Handle(r, "GET /admin/account-actions", a.accountActions)
}

type adminAccount struct {
	wire.User
	Type        models.AccountType `json:"type"`
	Email       *string            `json:"email"`
	Admin       bool               `json:"admin"`
	OwnerID     models.ID          `json:"owner_id"`
	Suspended   bool               `json:"suspended"`
	SuspendedAt wire.Time          `json:"suspended_at"`
}

func (a *api) adminAccount(c *httpapi.Call) func(*models.Account) adminAccount {
	return func(row *models.Account) adminAccount {
		return adminAccount{
			User: a.wire(c).User(row), Type: row.Type, Email: shape.OrNull(row.Email), Admin: row.IsAdmin,
			OwnerID: row.OwnerID, Suspended: !row.SuspendedAt.IsZero(), SuspendedAt: wire.Time(row.SuspendedAt),
		}
	}
}

type accountFilter struct {
	Query     string                `json:"query"`
	Type      models.AccountType    `json:"type"`
	OwnerID   models.ID             `json:"owner_id"`
	Suspended models.Optional[bool] `json:"suspended"`
	Admin     models.Optional[bool] `json:"admin"`
	After     models.ID             `json:"after"`
	Limit     int                   `json:"limit"`
}

func (a *api) searchAccounts(c *httpapi.Call, in accountFilter) ([]adminAccount, error) {
	return shape.Many(a.adminAccount(c))(a.Accounts.Search(c, c.Actor, account.Filter(in)))
}

type newAccountRequest struct {
	Email      string `json:"email"`
	Password   string `json:"password"`
	Username   string `json:"username"`
	GlobalName string `json:"global_name"`
	Admin      bool   `json:"admin"`
}

func (a *api) createAccount(c *httpapi.Call, in newAccountRequest) (adminAccount, error) {
	person := account.Registration{Email: in.Email, Password: in.Password, Handle: in.Username, Name: in.GlobalName}
	return shape.One(a.adminAccount(c))(a.Accounts.CreatePerson(c, c.Actor, person, in.Admin))
}

func (a *api) inspectAccount(c *httpapi.Call, _ httpapi.None) (adminAccount, error) {
	return shape.One(a.adminAccount(c))(a.Accounts.Inspect(c, c.Actor, c.Param("account")))
}

type accountAmendment struct {
	Suspended models.Optional[bool]   `json:"suspended"`
	Admin     models.Optional[bool]   `json:"admin"`
	Password  models.Optional[string] `json:"password"`
}

func (a *api) amendAccount(c *httpapi.Call, in accountAmendment) (adminAccount, error) {
	return shape.One(a.adminAccount(c))(a.Accounts.Amend(c, c.Actor, c.ID("account"), account.Amendment(in)))
}

func (a *api) setSuspension(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	_, err := a.amendAccount(c, accountAmendment{Suspended: models.Some(c.Request.Method == http.MethodPut)})
	return done(err)
}

type accountActionQuery struct {
	TargetID models.ID `json:"target_id"`
	Before   models.ID `json:"before"`
	Limit    int       `json:"limit"`
}

type accountAction struct {
	ID       models.ID `json:"id"`
	UserID   models.ID `json:"user_id"`
	TargetID models.ID `json:"target_id"`
	Action   string    `json:"action"`
	Reason   *string   `json:"reason"`
}

func (a *api) accountActions(c *httpapi.Call, in accountActionQuery) ([]accountAction, error) {
	return shape.Many(func(row account.Action) accountAction {
		return accountAction{row.ID, row.ActorID, row.AccountID, row.Action, shape.OrNull(row.Reason)}
	})(a.Accounts.Actions(c, c.Actor, in.TargetID, in.Before, in.Limit))
}

package web

import (
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/social"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
)

// The writes are routes of this door because their other home, the Discord door, takes no cookie.
func (a *api) adminRoutes(r *httpapi.Router) {
	a.page(r, "/admin", a.reports)
	a.page(r, "/admin/claims", a.claims)
	a.page(r, "/admin/accounts", a.accounts)
	a.page(r, "/admin/queues", a.queues)
	httpapi.Handle(r, "POST /admin/reports/:report/dismiss", a.dismissReport)
	httpapi.Handle(r, "PATCH /admin/accounts/:account", a.amendAccount)
	httpapi.Handle(r, "POST /admin/dead-letters/:id/replay", a.replayDeadLetter)
	httpapi.Handle(r, "DELETE /admin/dead-letters/:id", a.deleteDeadLetter)
}

func adminPage(title, name string, data any, more string) *page {
	side := &sidebar{Section: "admin", Title: "Administration"}
	side.add("",
		&link{Path: "/app/admin", Name: "Reports", Icon: "flag"},
		&link{Path: "/app/admin/claims", Name: "Claims", Icon: "check"},
		&link{Path: "/app/admin/accounts", Name: "Accounts", Icon: "people"},
		&link{Path: "/app/admin/queues", Name: "Queues", Icon: "list"})
	return &page{Title: title, View: "admin/" + name, Side: side, Data: data, More: more}
}

func adminQuery(c *httpapi.Call) social.AdminQuery {
	return social.AdminQuery{Before: queryID(c, "cursor"), Limit: listSize}
}

func (a *api) reports(c *httpapi.Call) (*page, error) {
	open, err := a.Social.Reports(c, c.Actor, adminQuery(c))
	return adminPage("Reports", "reports", open, pageAfter(c, open, func(r *social.Report) models.ID { return r.ID })), err
}

func (a *api) claims(c *httpapi.Call) (*page, error) {
	open, err := a.Social.Claims(c, c.Actor, adminQuery(c))
	return adminPage("Claims", "claims", open, pageAfter(c, open, func(c *social.Claim) models.ID { return c.ID })), err
}

func (a *api) accounts(c *httpapi.Call) (*page, error) {
	filter := account.Filter{Query: query(c, "q"), After: queryID(c, "cursor"), Limit: listSize}
	found, err := a.Accounts.Search(c, c.Actor, filter)
	more := pageAfter(c, found, func(a *models.Account) models.ID { return a.ID })
	return adminPage("Accounts", "accounts", found, more), err
}

func (a *api) queues(c *httpapi.Call) (_ *page, err error) {
	var data struct {
		Queues []delivery.Queue
		Dead   []*delivery.Delivery
	}
	if data.Queues, err = a.Deliveries.Queues(c, c.Actor); err != nil {
		return nil, err
	}
	data.Dead, err = a.Deliveries.DeadLetters(c, c.Actor, deliveryPage(c))
	return adminPage("Queues", "queues", data, pageAfter(c, data.Dead, deliveryID)), err
}

func (a *api) dismissReport(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	_, err := a.Social.CloseReport(c, c.Actor, c.ID("report"), social.ReportDismissed)
	return dialect.Done(err)
}

type amendment struct {
	Suspended models.Optional[bool]   `json:"suspended"`
	Admin     models.Optional[bool]   `json:"admin"`
	Password  models.Optional[string] `json:"password"`
}

func (a *api) amendAccount(c *httpapi.Call, in amendment) (dialect.OK, error) {
	_, err := a.Accounts.Amend(c, c.Actor, c.ID("account"), account.Amendment(in))
	return dialect.Done(err)
}

func (a *api) replayDeadLetter(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	_, err := a.Deliveries.ReplayDeadLetter(c, c.Actor, c.ID("id"))
	return dialect.Done(err)
}

func (a *api) deleteDeadLetter(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Deliveries.DeleteDeadLetter(c, c.Actor, c.ID("id")))
}

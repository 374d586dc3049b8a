package account

import (
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/presence"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) presenceRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /me/presence", a.manualStatus, httpapi.Doc("Get the caller's manual status."))
	httpapi.Handle(r, "PUT|PATCH|POST /me/presence", a.setManualStatus, httpapi.Doc("Set the caller's manual status."))
	httpapi.Handle(r, "POST /presence/query", a.queryPresence, httpapi.Doc("Look up the statuses of accounts."))
}

type manualStatus struct {
	Status presence.Status `json:"status"`
}

func (a *api) manualStatus(c *httpapi.Call, _ httpapi.None) (manualStatus, error) {
	status, err := a.Presence.Manual(c, c.Actor)
	return manualStatus{status}, err
}

func (a *api) setManualStatus(c *httpapi.Call, in manualStatus) (manualStatus, error) {
	return in, a.Presence.SetManual(c, c.Actor, in.Status)
}

type presenceQuery struct {
	IDs []models.ID `json:"ids"`
}

func (a *api) queryPresence(c *httpapi.Call, in presenceQuery) (map[models.ID]presence.Status, error) {
	return a.Presence.Statuses(c, in.IDs)
}

package chat

import (
	"net/http"

	"github.com/guildhall-chat/guildhall/internal/conversation"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) conversationRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "POST /dms", a.openDM, httpapi.Status(http.StatusCreated, http.StatusOK),
		httpapi.Limit(ratelimit.OpenDM), httpapi.Doc("Open a DM, or fetch it if it exists."))
	httpapi.Handle(r, "GET /dms", a.listDMs, httpapi.Doc("List conversations, most recently active first."))
	httpapi.Handle(r, "POST /dms/group", a.createGroup, httpapi.Created, httpapi.Limit(ratelimit.CreateGroup),
		httpapi.Doc("Start a group."))
	httpapi.Handle(r, "GET /dms/:dm", a.getDM, httpapi.Doc("Get a conversation."))
	httpapi.Handle(r, "PATCH|PUT /dms/:dm", a.renameGroup, httpapi.Doc("Rename a group."))
	httpapi.Handle(r, "POST|PUT /dms/:dm/recipients", a.addRecipient, httpapi.Limit(ratelimit.AddRecipient),
		httpapi.Doc("Add someone to a group."))
	httpapi.Handle(r, "DELETE /dms/:dm/recipients/:account", a.removeRecipient,
		httpapi.Doc("Remove someone from a group."))
	httpapi.Handle(r, "POST /dms/:dm/leave", a.leaveGroup, httpapi.Doc("Leave a group."))
}

type openDMRequest struct {
	RecipientID  models.ID `json:"recipientId"`
	AsIdentityID models.ID `json:"asIdentityId,omitzero"`
}

func (a *api) openDM(c *httpapi.Call, in openDMRequest) (view.DMSummary, error) {
	dm, fresh, err := a.Conversations.Open(c, c.Actor, in.RecipientID, in.AsIdentityID)
	if !fresh {
		c.Status = http.StatusOK
	}
	return shape.One(a.view.DMSummary)(dm, err)
}

type dmListQuery struct {
	Before models.ID `json:"before,omitzero"`
	Limit  int       `json:"limit,omitzero"`
}

func (a *api) listDMs(c *httpapi.Call, in dmListQuery) ([]view.DMSummary, error) {
	return shape.Many(a.view.DMSummary)(a.Conversations.List(c, c.Actor, in.Before, in.Limit))
}

type groupRequest struct {
	RecipientIDs []models.ID `json:"recipientIds"`
	Name         string      `json:"name,omitempty"`
}

func (a *api) createGroup(c *httpapi.Call, in groupRequest) (view.DMSummary, error) {
	return shape.One(a.view.DMSummary)(a.Conversations.CreateGroup(c, c.Actor, in.RecipientIDs, in.Name))
}

func (a *api) getDM(c *httpapi.Call, _ httpapi.None) (view.DMSummary, error) {
	return shape.One(a.view.DMSummary)(a.Conversations.Get(c, c.Actor, c.ID("dm")))
}

type groupNameRequest struct {
	Name models.Optional[string] `json:"name"`
}

func (a *api) renameGroup(c *httpapi.Call, in groupNameRequest) (view.DMSummary, error) {
	return shape.One(a.view.DMSummary)(a.Conversations.Edit(c, c.Actor, c.ID("dm"), conversation.Patch{Name: in.Name}))
}

type recipientRequest struct {
	AccountID models.ID `json:"accountId"`
}

func (a *api) addRecipient(c *httpapi.Call, in recipientRequest) (view.DMSummary, error) {
	return shape.One(a.view.DMSummary)(a.Conversations.Add(c, c.Actor, c.ID("dm"), in.AccountID))
}

func (a *api) removeRecipient(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Conversations.Remove(c, c.Actor, c.ID("dm"), c.ID("account")))
}

func (a *api) leaveGroup(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Conversations.Remove(c, c.Actor, c.ID("dm"), c.Actor.ID))
}

package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/social"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) adminSocialRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /admin/reports", a.listSocialReports)
	httpapi.Handle(r, "PATCH /admin/reports/:report", a.closeSocialReport)
	httpapi.Handle(r, "GET /admin/moderation-actions", a.listSocialActions)
	httpapi.Handle(r, "POST /admin/moderation-actions", a.moderateSocial)
	httpapi.Handle(r, "GET /admin/claims", a.listSocialClaims)
	httpapi.Handle(r, "POST /admin/claims/:claim/approve", a.approveSocialClaim)
}

type socialAdminQuery struct {
	Status string    `json:"status"`
	Before models.ID `json:"before"`
	Limit  int       `json:"limit"`
}

func (a *api) listSocialReports(c *httpapi.Call, in socialAdminQuery) ([]wire.SocialReport, error) {
	return shape.Many(wire.NewSocialReport)(a.Social.Reports(c, c.Actor, social.AdminQuery(in)))
}

type socialReportEdit struct {
	Status string `json:"status"`
}

func (a *api) closeSocialReport(c *httpapi.Call, in socialReportEdit) (wire.SocialReport, error) {
	return shape.One(wire.NewSocialReport)(a.Social.CloseReport(c, c.Actor, c.ID("report"), in.Status))
}

func (a *api) listSocialActions(c *httpapi.Call, in socialAdminQuery) ([]wire.SocialAction, error) {
	return shape.Many(wire.NewSocialAction)(a.Social.Actions(c, c.Actor, social.AdminQuery(in)))
}

func (a *api) moderateSocial(c *httpapi.Call, in wire.SocialMeasure) (wire.SocialAction, error) {
	return shape.One(wire.NewSocialAction)(a.Social.Moderate(c, c.Actor, social.Action{
		Action: in.Action, TargetType: in.TargetType, TargetID: in.TargetID, Reason: in.Reason, ReportID: in.ReportID,
	}))
}

func (a *api) listSocialClaims(c *httpapi.Call, in socialAdminQuery) ([]wire.SocialClaim, error) {
	return shape.Many(wire.NewSocialClaim)(a.Social.Claims(c, c.Actor, social.AdminQuery(in)))
}

func (a *api) approveSocialClaim(c *httpapi.Call, _ httpapi.None) (wire.SocialClaim, error) {
	return shape.One(wire.NewSocialClaim)(a.Social.ApproveClaim(c, c.Actor, c.ID("claim")))
}

package rest

import (
	"bytes"
	"encoding/json"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/application"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) ownApplicationRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /oauth2/applications/:application", a.ownApplication)
	httpapi.Handle(r, "GET /applications/:application", a.ownApplication)
	httpapi.Handle(r, "PATCH /applications/:application", a.editApplication, httpapi.MaxBody(maxTwoImages))
	httpapi.Handle(r, "GET /applications/:application/role-connections/metadata", a.roleConnectionFields)
	httpapi.Handle(r, "PUT /applications/:application/role-connections/metadata", a.setRoleConnectionFields)
}

func (a *api) ownApplication(c *httpapi.Call, _ httpapi.None) (wire.OwnApplication, error) {
	return shape.One(a.wire(c).OwnApplication)(a.Applications.Describe(c, c.Actor, c.ID("application")))
}

// applicationDescription is a string in Discord's docs and {"default": …} in its OpenAPI file.
type applicationDescription string

func (d *applicationDescription) UnmarshalJSON(data []byte) error {
	if !bytes.HasPrefix(data, []byte("{")) {
		return json.Unmarshal(data, (*string)(d))
	}
	return json.Unmarshal(data, &struct {
		Default *string `json:"default"`
	}{(*string)(d)})
}

type editApplicationRequest struct {
	Description        models.Optional[applicationDescription] `json:"description"`
	Icon               models.Optional[string]                 `json:"icon"`
	CoverImage         models.Optional[string]                 `json:"cover_image"`
	BotPublic          models.Optional[bool]                   `json:"bot_public"`
	Tags               models.Optional[[]string]               `json:"tags"`
	InteractionsURL    models.Optional[string]                 `json:"interactions_endpoint_url"`
	CustomInstallURL   models.Optional[string]                 `json:"custom_install_url"`
	RoleConnectionsURL models.Optional[string]                 `json:"role_connections_verification_url"`
	InstallParams      models.Optional[*models.InstallParams]  `json:"install_params"`
	IntegrationTypes   map[string]wire.IntegrationTypeConfig   `json:"integration_types_config"`
	EventWebhooksURL   string                                  `json:"event_webhooks_url"`
}

func (a *api) editApplication(c *httpapi.Call, in editApplicationRequest) (wire.OwnApplication, error) {
	if in.EventWebhooksURL != "" {
		return wire.OwnApplication{}, fault.BadField("event_webhooks_url", "Event webhooks are not supported by Guildhall.")
	}
	if config, given := in.IntegrationTypes[wire.GuildInstall]; given && !in.InstallParams.Set {
		in.InstallParams = models.Some(config.InstallParams)
	}
	return shape.One(a.wire(c).OwnApplication)(a.Applications.Update(c, c.Actor, c.ID("application"), application.Patch{
		Description: models.Optional[string]{Value: string(in.Description.Value), Set: in.Description.Set},
		Icon:        in.Icon, Cover: in.CoverImage, Public: in.BotPublic, Tags: in.Tags, Install: in.InstallParams,
		InteractionsURL: in.InteractionsURL, InstallURL: in.CustomInstallURL, RoleConnectionsURL: in.RoleConnectionsURL,
	}))
}

func roleConnectionsOf(d application.Details) []models.RoleConnectionField {
	return shape.OrEmpty(d.RoleConnections)
}

func (a *api) roleConnectionFields(c *httpapi.Call, _ httpapi.None) ([]models.RoleConnectionField, error) {
	return shape.One(roleConnectionsOf)(a.Applications.Describe(c, c.Actor, c.ID("application")))
}

func (a *api) setRoleConnectionFields(
	c *httpapi.Call, in []models.RoleConnectionField,
) ([]models.RoleConnectionField, error) {
	patch := application.Patch{RoleConnections: models.Some(in)}
	return shape.One(roleConnectionsOf)(a.Applications.Update(c, c.Actor, c.ID("application"), patch))
}

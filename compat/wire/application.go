package wire

import (
	"github.com/guildhall-chat/guildhall/internal/application"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// OwnApplication is an application as its bot and its owner see it.
type OwnApplication struct {
	ID                     models.ID                        `json:"id"`
	Name                   string                           `json:"name"`
	Icon                   *string                          `json:"icon"`
	CoverImage             string                           `json:"cover_image,omitempty"`
	Description            string                           `json:"description"`
	Summary                string                           `json:"summary"`
	Type                   Null                             `json:"type"`
	Bot                    User                             `json:"bot"`
	Owner                  User                             `json:"owner"`
	Team                   Null                             `json:"team"`
	BotPublic              bool                             `json:"bot_public"`
	BotRequireCodeGrant    bool                             `json:"bot_require_code_grant"`
	VerifyKey              string                           `json:"verify_key"`
	Flags                  int                              `json:"flags"`
	FlagsNew               int                              `json:"flags_new,string"`
	Tags                   []string                         `json:"tags"`
	RPCOrigins             [0]string                        `json:"rpc_origins"`
	RedirectURIs           [0]string                        `json:"redirect_uris"`
	EligibleScopes         []string                         `json:"eligible_oauth2_scopes"`
	InstallParams          *models.InstallParams            `json:"install_params,omitempty"`
	IntegrationTypes       map[string]IntegrationTypeConfig `json:"integration_types_config"`
	CustomInstallURL       string                           `json:"custom_install_url,omitempty"`
	InteractionsURL        *string                          `json:"interactions_endpoint_url"`
	RoleConnectionsURL     *string                          `json:"role_connections_verification_url"`
	GuildCount             int                              `json:"approximate_guild_count"`
	UserInstallCount       int                              `json:"approximate_user_install_count"`
	UserAuthorizationCount int                              `json:"approximate_user_authorization_count"`
	ExplicitContentFilter  int                              `json:"explicit_content_filter"`
}

// GuildInstall is the key of the one integration type that there is here.
const GuildInstall = "0"

// IntegrationTypeConfig is how an application is installed in one kind of place.
type IntegrationTypeConfig struct {
	InstallParams *models.InstallParams `json:"oauth2_install_params,omitempty"`
}

// OwnApplication renders an application.
func (r Renderer) OwnApplication(d application.Details) OwnApplication {
	return OwnApplication{
		ID: d.ID, Name: d.Agent.DisplayName(), Icon: shape.OrNull(d.Icon.Hash()), CoverImage: d.Cover.Hash(),
		Description: d.Description, Bot: r.User(d.Agent), Owner: r.User(d.Owner), BotPublic: d.Public,
		VerifyKey: d.VerifyKey(), Flags: ApplicationFlags, FlagsNew: ApplicationFlags, Tags: shape.OrEmpty(d.Tags),
		EligibleScopes: []string{"bot", "applications.commands"}, InstallParams: d.Install,
		IntegrationTypes: map[string]IntegrationTypeConfig{GuildInstall: {d.Install}}, CustomInstallURL: d.InstallURL,
		InteractionsURL: shape.OrNull(d.InteractionsURL), RoleConnectionsURL: shape.OrNull(d.RoleConnectionsURL),
		GuildCount: d.GuildCount,
	}
}

package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/badge"
	"github.com/guildhall-chat/guildhall/internal/blueprint"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/welcome"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) communityRoutes(r *httpapi.Router) {
	a.automodRoutes(r)
	a.welcomeRoutes(r)
	a.widgetRoutes(r)
	a.templateRoutes(r)
}

type onboardingAnswers struct {
	OptionIDs []models.ID `json:"onboarding_responses"`
}

func (a *api) welcomeRoutes(r *httpapi.Router) {
	const screen, onboarding = "/guilds/:guild/welcome-screen", "/guilds/:guild/onboarding"
	httpapi.Handle(r, "GET "+screen, func(c *httpapi.Call, _ httpapi.None) (*models.WelcomeScreen, error) {
		return a.Welcome.Screen(c, c.Actor, place(c))
	})
	httpapi.Handle(r, "PATCH "+screen, func(c *httpapi.Call, in welcome.ScreenPatch) (*models.WelcomeScreen, error) {
		return a.Welcome.EditScreen(c, c.Actor, place(c), in)
	})
	httpapi.Handle(r, "GET /guilds/:guild/new-member-welcome", a.newMemberWelcome)
	httpapi.Handle(r, "GET "+onboarding, func(c *httpapi.Call, _ httpapi.None) (welcome.GuildOnboarding, error) {
		return a.Welcome.Onboarding(c, c.Actor, place(c))
	})
	httpapi.Handle(r, "PUT "+onboarding, func(c *httpapi.Call, in welcome.OnboardingPatch) (welcome.GuildOnboarding, error) {
		return a.Welcome.EditOnboarding(c, c.Actor, place(c), in)
	})
	httpapi.Handle(r, "POST|PUT "+onboarding+"-responses", func(c *httpapi.Call, in onboardingAnswers) (wire.Member, error) {
		return shape.One(a.wire(c).Member)(a.Welcome.Answer(c, c.Actor, place(c), in.OptionIDs))
	})
}

func (a *api) newMemberWelcome(c *httpapi.Call, _ httpapi.None) (wire.NewMemberWelcome, error) {
	return shape.One(a.wire(c).NewMemberWelcome)(a.Welcome.Greeting(c, c.Actor, place(c)))
}

type widgetRequest struct {
	Enabled   *bool                      `json:"enabled"`
	ChannelID models.Optional[models.ID] `json:"channel_id"`
}

func (a *api) widgetRoutes(r *httpapi.Router) {
	const widget = "/guilds/:guild/widget"
	httpapi.Handle(r, "GET "+widget, func(c *httpapi.Call, _ httpapi.None) (wire.WidgetSettings, error) {
		return shape.One(a.wire(c).WidgetSettings)(a.Guilds.WidgetSettings(c, c.Actor, place(c)))
	})
	httpapi.Handle(r, "PATCH "+widget, func(c *httpapi.Call, in widgetRequest) (wire.WidgetSettings, error) {
		return shape.One(a.wire(c).WidgetSettings)(a.Guilds.EditWidget(c, c.Actor, place(c), in.Enabled, in.ChannelID))
	})
	httpapi.Handle(r, "GET "+widget+".json", func(c *httpapi.Call, _ httpapi.None) (wire.Widget, error) {
		return shape.One(a.wire(c).Widget)(a.Guilds.Widget(c, c.ID("guild")))
	}, httpapi.Public, httpapi.Limit(guild.WidgetLimit))
	httpapi.Raw(r, "GET "+widget+".png", a.widgetImage, httpapi.Public, httpapi.Limit(guild.WidgetLimit))
}

func (a *api) widgetImage(c *httpapi.Call) error {
	widget, err := a.Guilds.Widget(c, c.ID("guild"))
	if err != nil {
		return err
	}
	picture, err := badge.Draw(c.Request.URL.Query().Get("style"), widget.Guild.Name, widget.Present)
	if err != nil {
		return err
	}
	c.Writer.Header().Set("Content-Type", "image/png")
	c.Writer.Header().Set("Cache-Control", "public, max-age=300")
	_, _ = c.Writer.Write(picture) // A caller who has gone cannot be told.
	return nil
}

func (a *api) templateRoutes(r *httpapi.Router) {
	const all, one, shared = "/guilds/:guild/templates", "/guilds/:guild/templates/:code", "/guilds/templates/:code"
	httpapi.Handle(r, "GET "+all, func(c *httpapi.Call, _ httpapi.None) ([]wire.Template, error) {
		return shape.Many(a.wire(c).Template)(a.Templates.List(c, c.Actor, place(c)))
	})
	httpapi.Handle(r, "POST "+all, func(c *httpapi.Call, in blueprint.Patch) (wire.Template, error) {
		return shape.One(a.wire(c).Template)(a.Templates.Create(c, c.Actor, place(c), in))
	})
	httpapi.Handle(r, "PUT "+one, func(c *httpapi.Call, _ httpapi.None) (wire.Template, error) {
		return shape.One(a.wire(c).Template)(a.Templates.Edit(c, c.Actor, place(c), c.Param("code"),
			blueprint.Patch{}, true))
	})
	httpapi.Handle(r, "PATCH "+one, func(c *httpapi.Call, in blueprint.Patch) (wire.Template, error) {
		return shape.One(a.wire(c).Template)(a.Templates.Edit(c, c.Actor, place(c), c.Param("code"), in, false))
	})
	httpapi.Handle(r, "DELETE "+one, func(c *httpapi.Call, _ httpapi.None) (wire.Template, error) {
		return shape.One(a.wire(c).Template)(a.Templates.Delete(c, c.Actor, place(c), c.Param("code")))
	})
	httpapi.Handle(r, "GET "+shared, func(c *httpapi.Call, _ httpapi.None) (wire.Template, error) {
		return shape.One(a.wire(c).Template)(a.Templates.Get(c, c.Param("code")))
	}, httpapi.Public)
	httpapi.Handle(r, "POST "+shared, a.createGuildFromTemplate, httpapi.Created, httpapi.MaxBody(media.MaxImageBody))
}

func (a *api) createGuildFromTemplate(c *httpapi.Call, in guildSettings) (wire.Guild, error) {
	settings, err := a.guildPatch(c, guildSettings{Name: in.Name, Icon: in.Icon})
	if err != nil {
		return wire.Guild{}, err
	}
	state, err := a.Templates.Build(c, c.Actor, c.Param("code"), settings)
	if err != nil {
		return wire.Guild{}, err
	}
	return a.wire(c).Guild(state.Guild), nil
}

package chat

import (
	"cmp"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) guildRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "POST /guilds", a.createGuild, httpapi.Created, httpapi.Doc("Create a guild."))
	httpapi.Handle(r, "GET /guilds", a.listGuilds, httpapi.Doc("List your guilds."))
	httpapi.Handle(r, "GET /guilds/:guild", a.getGuild, httpapi.Doc("Get a guild's state."))
	httpapi.Handle(r, "PUT|PATCH /guilds/:guild", a.editGuild, httpapi.Doc("Change a guild's settings."))
	httpapi.Handle(r, "DELETE /guilds/:guild", a.deleteGuild, httpapi.Doc("Delete a guild."))
	httpapi.Handle(r, "POST /guilds/:guild/transfer", a.transferGuild, httpapi.Doc("Hand a guild to another member."))
	httpapi.Handle(r, "POST /guilds/:guild/leave", a.leaveGuild, httpapi.Doc("Leave a guild."))
	httpapi.Handle(r, "GET /guilds/:guild/audit-log", a.readAuditLog, httpapi.Doc("Page through the audit log."))
	httpapi.Handle(r, "GET /oauth2/bot", a.offerBot, httpapi.Doc("Preview a bot, and where you could add it."))
	httpapi.Handle(r, "POST /oauth2/bot", a.authorizeBot, httpapi.Doc("Add a bot to a guild that you manage."))
	a.roleRoutes(r)
	a.memberRoutes(r)
	a.inviteRoutes(r)
	a.emoteRoutes(r)
}

// uploadedImage is an image field that holds the URL of an upload.
func (a *api) uploadedImage(c *httpapi.Call, address models.Optional[string]) guild.Image {
	return guild.NewImage(address, func(text string) (models.Asset, error) { return a.Media.Resolve(c, text) })
}

// untilMillis reads a time in milliseconds. Null is a time long past, which ends a timeout or pause.
func untilMillis(until models.Optional[int64]) models.Optional[time.Time] {
	return models.Optional[time.Time]{Value: time.UnixMilli(until.Value), Set: until.Set}
}

type createGuildRequest struct {
	Name        string                  `json:"name"`
	Description models.Optional[string] `json:"description,omitzero"`
	IconURL     models.Optional[string] `json:"iconUrl,omitzero"`
}

func (a *api) createGuild(c *httpapi.Call, in createGuildRequest) (view.GuildState, error) {
	settings := guild.Patch{
		Name: models.Some(in.Name), Description: in.Description, Icon: a.uploadedImage(c, in.IconURL),
	}
	return shape.One(a.view.GuildState)(a.Guilds.Create(c, c.Actor, settings))
}

type guildPageQuery struct {
	Before models.ID            `json:"before,omitzero"`
	After  models.ID            `json:"after,omitzero"`
	Limit  models.Optional[int] `json:"limit,omitzero"`
}

func (q guildPageQuery) page() guild.Page {
	return guild.Page{Before: q.Before, After: q.After, Limit: q.Limit.Or(guild.MaxPage)}
}

func (a *api) listGuilds(c *httpapi.Call, in guildPageQuery) ([]view.Guild, error) {
	mine, err := a.Guilds.Mine(c, c.Actor, in.page())
	return shape.List(mine, func(m guild.Membership) view.Guild { return a.view.Guild(m.Guild) }), err
}

func (a *api) getGuild(c *httpapi.Call, _ httpapi.None) (view.GuildState, error) {
	return shape.One(a.view.GuildState)(a.Guilds.State(c, c.Actor, c.ID("guild")))
}

type editGuildRequest struct {
	Name               models.Optional[string]    `json:"name,omitzero"`
	Description        models.Optional[string]    `json:"description,omitzero"`
	IconURL            models.Optional[string]    `json:"iconUrl,omitzero"`
	BannerURL          models.Optional[string]    `json:"bannerUrl,omitzero"`
	SystemChannelID    models.Optional[models.ID] `json:"systemChannelId,omitzero"`
	InvitesPausedUntil models.Optional[int64]     `json:"invitesPausedUntil,omitzero"`
	OwnerID            models.Optional[models.ID] `json:"ownerId,omitzero"`
}

func (a *api) editGuild(c *httpapi.Call, in editGuildRequest) (view.Guild, error) {
	edited, err := a.Guilds.Edit(c, c.Actor, place(c), guild.Patch{
		Name: in.Name, Description: in.Description, OwnerID: in.OwnerID, SystemChannelID: in.SystemChannelID,
		Icon: a.uploadedImage(c, in.IconURL), Banner: a.uploadedImage(c, in.BannerURL),
		InvitesPausedUntil: untilMillis(in.InvitesPausedUntil),
	})
	if err != nil {
		return view.Guild{}, err
	}
	return a.view.Guild(edited.Guild.Guild), nil
}

// transferRequest names the new owner in either field.
type transferRequest struct {
	AccountID models.ID `json:"accountId,omitzero"`
	OwnerID   models.ID `json:"ownerId,omitzero"`
}

func (a *api) transferGuild(c *httpapi.Call, in transferRequest) (view.Guild, error) {
	return a.editGuild(c, editGuildRequest{OwnerID: models.Some(cmp.Or(in.AccountID, in.OwnerID))})
}

func (a *api) deleteGuild(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Guilds.Delete(c, c.Actor, place(c)))
}

func (a *api) leaveGuild(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Guilds.Leave(c, c.Actor, place(c)))
}

type auditQuery struct {
	ActorID  models.ID                  `json:"actorId,omitzero"`
	TargetID models.ID                  `json:"targetId,omitzero"`
	Action   models.AuditAction         `json:"action,omitempty"`
	Before   models.ID                  `json:"before,omitzero"`
	After    models.Optional[models.ID] `json:"after,omitzero"`
	Limit    models.Optional[int]       `json:"limit,omitzero"`
}

type auditPage struct {
	Entries  []view.AuditEntry `json:"entries"`
	Profiles []*view.Nameplate `json:"profiles"`
}

func (a *api) readAuditLog(c *httpapi.Call, in auditQuery) (auditPage, error) {
	log, err := a.Audit.Read(c, c.Actor, place(c), audit.Query{
		ActorID: in.ActorID, TargetID: in.TargetID, Action: in.Action, Before: in.Before, After: in.After,
		Limit: in.Limit.Or(audit.DefaultPage),
	})
	if err != nil {
		return auditPage{}, err
	}
	return auditPage{shape.List(log.Entries, a.view.AuditEntry), shape.List(log.Accounts, a.view.Nameplate)}, nil
}

// botLink keeps the name that the field has in a bot's invite link.
type botLink struct {
	ClientID models.ID `json:"client_id"`
}

type botOffer struct {
	Bot    *view.Nameplate `json:"bot"`
	Guilds []botHost       `json:"guilds"`
}

type botHost struct {
	Guild view.Guild `json:"guild"`
	// Grantable is what the caller holds there, in Discord's bits like the link.
	Grantable models.Permissions `json:"grantable"`
}

func (a *api) offerBot(c *httpapi.Call, in botLink) (botOffer, error) {
	offer, err := a.Guilds.OfferBot(c, c.Actor, in.ClientID)
	if err != nil {
		return botOffer{}, err
	}
	return botOffer{a.view.Nameplate(offer.Bot), shape.List(offer.Guilds, func(m guild.Membership) botHost {
		return botHost{a.view.Guild(m.Guild), m.Permissions.Discord()}
	})}, nil
}

type authorizeBotRequest struct {
	ClientID    models.ID          `json:"client_id"`
	GuildID     models.ID          `json:"guildId"`
	Permissions models.Permissions `json:"permissions,omitempty"`
}

func (a *api) authorizeBot(c *httpapi.Call, in authorizeBotRequest) (view.Member, error) {
	member, err := a.Guilds.AuthorizeBot(c, c.Actor, access.InGuild(in.GuildID), in.ClientID, in.Permissions)
	return shape.One(a.view.Member)(member, err)
}

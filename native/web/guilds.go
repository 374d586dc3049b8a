package web

import (
	"errors"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
)

// guildSettings is the content of a page of a guild's settings.
type guildSettings struct {
	viewer
	// Path is the guild's page and API its native route.
	Path, API string
	Members   []*models.Member
	Invites   []*guild.Invitation
	Bans      []*models.Ban
	Log       *audit.Log

	place access.Place
}

// settingsTab is one page of the settings.
type settingsTab struct {
	path, title, icon string
	// needs lists permissions, any of which makes the tab worth a link. With none it always is.
	needs []string
	// load, if set, reads what the scope does not hold, and returns the address of the list's next page.
	load func(*httpapi.Call, *guildSettings) (more string, err error)
}

func (a *api) guildRoutes(r *httpapi.Router) {
	tabs := []settingsTab{
		{"", "Overview", "settings", nil, nil},
		{"/channels", "Channels", "hash", []string{"Manage channels"}, nil},
		{"/roles", "Roles", "shield", []string{"Manage roles"}, nil},
		{"/members", "Members", "people", nil, a.members},
		{"/invites", "Invites", "plus", nil, a.invites},
		{"/emotes", "Emotes", "smile", []string{"Manage expressions", "Manage guild"}, nil},
		{"/bans", "Bans", "ban", []string{"Ban members"}, a.bans},
		{"/audit", "Audit log", "list", []string{"View audit log"}, a.auditLog},
	}
	for _, tab := range tabs {
		a.page(r, "/guilds/:guild/settings"+tab.path, func(c *httpapi.Call) (*page, error) { return a.settings(c, tab, tabs) })
	}
	a.page(r, "/guilds/:guild", a.openGuild)
	httpapi.Handle(r, "PUT /guilds/:guild/roles/:role/permissions", a.setRolePermissions)
}

// openGuild leads to the first text channel.
func (a *api) openGuild(c *httpapi.Call) (*page, error) {
	scope, err := a.Access.Enter(c, c.Actor, access.InGuild(c.ID("guild")), 0)
	if err != nil {
		return nil, err
	}
	for _, channel := range scope.VisibleChannels() {
		if channel.Type.IsText() {
			return &page{Redirect: roomPath(channel.GuildID, channel.ID)}, nil
		}
	}
	side, err := a.guildSidebar(c, scope, nil)
	return &page{Title: scope.Guild.Name, View: "no-channel", Side: side}, err
}

func (a *api) settings(c *httpapi.Call, shown settingsTab, tabs []settingsTab) (*page, error) {
	s := &guildSettings{Path: guildPath(c.ID("guild")), place: access.InGuild(c.ID("guild"))}
	s.API = nativePath(s.Path)
	var err error
	if s.Scope, err = a.Access.Enter(c, c.Actor, s.place, 0); err != nil {
		return nil, err
	}
	var links []*link
	for _, tab := range tabs {
		if tab.needs == nil || s.May(tab.needs...) {
			links = append(links, &link{Path: s.Path + "/settings" + tab.path, Name: tab.title, Icon: tab.icon})
		}
	}
	side := &sidebar{Section: s.Guild.ID.String(), Title: s.Guild.Name}
	side.add("", &link{Path: s.Path, Name: "Back to the chat", Icon: "reply"})
	side.add("Settings", links...)
	p := &page{Title: shown.title, View: "guild" + shown.path, Side: side, Data: s}
	if shown.load != nil {
		p.More, err = shown.load(c, s)
	}
	return p, err
}

func (a *api) members(c *httpapi.Call, s *guildSettings) (_ string, err error) {
	wanted := guild.MemberQuery{After: queryID(c, "cursor"), Prefix: query(c, "q"), Limit: listSize}
	s.Members, err = a.Guilds.Members(c, c.Actor, s.place, wanted)
	return pageAfter(c, s.Members, func(m *models.Member) models.ID { return m.AccountID }), err
}

// invites leaves the list out for a member who may make invites but not see the others'.
func (a *api) invites(c *httpapi.Call, s *guildSettings) (_ string, err error) {
	if s.Invites, err = a.Guilds.Invites(c, c.Actor, s.place); errors.Is(err, access.ErrMissingPermission) {
		return "", nil
	}
	return "", err
}

func (a *api) bans(c *httpapi.Call, s *guildSettings) (_ string, err error) {
	s.Bans, err = a.Guilds.Bans(c, c.Actor, s.place, guild.Page{After: queryID(c, "cursor"), Limit: listSize})
	return pageAfter(c, s.Bans, func(b *models.Ban) models.ID { return b.AccountID }), err
}

func (a *api) auditLog(c *httpapi.Call, s *guildSettings) (_ string, err error) {
	s.Log, err = a.Audit.Read(c, c.Actor, s.place, audit.Query{Before: queryID(c, "cursor"), Limit: listSize})
	if err != nil {
		return "", err
	}
	return pageAfter(c, s.Log.Entries, func(e *models.AuditEntry) models.ID { return e.ID }), nil
}

// NameOf returns the name of the account, channel or role that has an id, or "" if it is not known here.
func (s *guildSettings) NameOf(id models.ID) string {
	if s.Log != nil {
		if i := slices.IndexFunc(s.Log.Accounts, func(a *models.Account) bool { return a.ID == id }); i >= 0 {
			return s.Log.Accounts[i].DisplayName()
		}
	}
	if channel := s.Guild.Channel(id); channel != nil {
		return "#" + channel.Name
	} else if role := s.Guild.Role(id); role != nil && id != s.Guild.ID {
		return role.Name
	}
	return ""
}

// Icon names the symbol of a channel's kind.
func (*guildSettings) Icon(channel *models.Channel) string { return channelIcon(channel.Type) }

type rolePermissions struct {
	Permissions models.Optional[models.Permissions] `json:"permissions"`
}

// setRolePermissions takes all of Discord's bits, of which the native route shows only some.
func (a *api) setRolePermissions(c *httpapi.Call, in rolePermissions) (dialect.OK, error) {
	patch := guild.RolePatch{Permissions: in.Permissions}
	_, err := a.Guilds.EditRole(c, c.Actor, access.InGuild(c.ID("guild")), c.ID("role"), patch)
	return dialect.Done(err)
}

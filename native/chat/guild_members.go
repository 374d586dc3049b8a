package chat

import (
	"cmp"
	"net/http"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

// maxRoleIDs is this dialect's limit on a member's list of roles.
const maxRoleIDs = 100

func (a *api) memberRoutes(r *httpapi.Router) {
	const member, ban = " /guilds/:guild/members/:account", " /guilds/:guild/bans/:account"
	httpapi.Handle(r, "GET /guilds/:guild/members", a.listMembers, httpapi.Doc("Page through or search members."))
	httpapi.Handle(r, "GET"+member, a.getMember, httpapi.Doc("Get a member."))
	httpapi.Handle(r, "PUT|PATCH"+member, a.editMember, httpapi.Doc("Set a member's nickname or timeout."))
	httpapi.Handle(r, "DELETE"+member, a.removeMember, httpapi.Doc("Kick a member, or leave."))
	httpapi.Handle(r, "PUT|PATCH|POST"+member+"/roles", a.setMemberRoles, httpapi.Doc("Replace a member's roles."))
	httpapi.Handle(r, "PUT|DELETE"+member+"/roles/:role", a.setMemberRole, httpapi.Doc("Give or take one role."))
	httpapi.Handle(r, "GET /guilds/:guild/bans", a.listBans, httpapi.Doc("Page through bans."))
	httpapi.Handle(r, "POST /guilds/:guild/bans", a.banMember, httpapi.Doc("Ban the account that the body names."))
	httpapi.Handle(r, "PUT|POST"+ban, a.banMember, httpapi.Doc("Ban an account."))
	httpapi.Handle(r, "DELETE"+ban, a.unbanMember, httpapi.Doc("Lift a ban."))
}

type memberQuery struct {
	After models.ID            `json:"after,omitzero"`
	Query string               `json:"query,omitempty"`
	Limit models.Optional[int] `json:"limit,omitzero"`
}

func (a *api) listMembers(c *httpapi.Call, in memberQuery) ([]view.Member, error) {
	query := guild.MemberQuery{After: in.After, Prefix: in.Query, Limit: in.Limit.Or(guild.MaxPage)}
	return shape.Many(a.view.Member)(a.Guilds.Members(c, c.Actor, place(c), query))
}

func (a *api) getMember(c *httpapi.Call, _ httpapi.None) (view.Member, error) {
	return shape.One(a.view.Member)(a.Guilds.Member(c, c.Actor, place(c), c.ID("account")))
}

type memberRequest struct {
	Nickname     models.Optional[string] `json:"nickname,omitzero"`
	TimeoutUntil models.Optional[int64]  `json:"timeoutUntil,omitzero"`
}

func (a *api) editMember(c *httpapi.Call, in memberRequest) (view.Member, error) {
	patch := guild.MemberPatch{Nickname: in.Nickname, TimeoutUntil: untilMillis(in.TimeoutUntil)}
	return shape.One(a.view.Member)(a.Guilds.EditMember(c, c.Actor, place(c), c.ID("account"), patch))
}

type memberRolesRequest struct {
	RoleIDs []models.ID `json:"roleIds"`
}

func (a *api) setMemberRoles(c *httpapi.Call, in memberRolesRequest) (view.Member, error) {
	var check fault.Check
	check.That(in.RoleIDs != nil, "role_ids", "This field is required")
	if check.Count("role_ids", len(in.RoleIDs), 0, maxRoleIDs); check.Err() != nil {
		return view.Member{}, check.Err()
	}
	patch := guild.MemberPatch{RoleIDs: models.Some(in.RoleIDs)}
	return shape.One(a.view.Member)(a.Guilds.EditMember(c, c.Actor, place(c), c.ID("account"), patch))
}

func (a *api) setMemberRole(c *httpapi.Call, _ httpapi.None) (view.Member, error) {
	held := c.Request.Method == http.MethodPut
	return shape.One(a.view.Member)(a.Guilds.SetRole(c, c.Actor, place(c), c.ID("account"), c.ID("role"), held))
}

type kickQuery struct {
	Reason string `json:"reason,omitempty"`
}

func (a *api) removeMember(c *httpapi.Call, in kickQuery) (dialect.OK, error) {
	if c.ID("account") == c.Actor.ID {
		return dialect.Done(a.Guilds.Leave(c, c.Actor, place(c)))
	}
	c.Actor.Reason = in.Reason
	return dialect.Done(a.Guilds.Kick(c, c.Actor, place(c), c.ID("account")))
}

func (a *api) listBans(c *httpapi.Call, in guildPageQuery) ([]view.Ban, error) {
	return shape.Many(a.view.Ban)(a.Guilds.Bans(c, c.Actor, place(c), in.page()))
}

type banRequest struct {
	AccountID            models.ID `json:"accountId,omitzero"`
	Reason               string    `json:"reason,omitempty"`
	DeleteMessageSeconds int       `json:"deleteMessageSeconds,omitempty"`
}

func (a *api) banMember(c *httpapi.Call, in banRequest) (dialect.OK, error) {
	c.Actor.Reason = in.Reason
	return dialect.Done(a.Guilds.Ban(c, c.Actor, place(c), cmp.Or(c.ID("account"), in.AccountID),
		in.DeleteMessageSeconds))
}

func (a *api) unbanMember(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Guilds.Unban(c, c.Actor, place(c), c.ID("account")))
}

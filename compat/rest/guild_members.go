package rest

import (
	"net/http"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) memberRoutes(r *httpapi.Router) {
	const members = " /guilds/:guild/members"
	httpapi.Handle(r, "GET"+members, a.listMembers)
	httpapi.Handle(r, "GET"+members+"/search", a.searchMembers)
	httpapi.Handle(r, "GET"+members+"/:user", a.getMember)
	httpapi.Handle(r, "PATCH"+members+"/:user", a.editMember, httpapi.MaxBody(media.MaxImageBody))
	httpapi.Handle(r, "PATCH"+members+"/:user/nick", a.editMember)
	httpapi.Handle(r, "DELETE"+members+"/:user", a.kickMember)
	httpapi.Handle(r, "PUT|DELETE"+members+"/:user/roles/:role", a.setMemberRole)
	httpapi.Handle(r, "GET /users/@me/guilds/:guild/member", a.getOwnMember)
}

type memberQuery struct {
	After models.ID            `json:"after"`
	Query string               `json:"query"`
	Limit models.Optional[int] `json:"limit"`
}

func (a *api) listMembers(c *httpapi.Call, in memberQuery) ([]wire.Member, error) {
	query := guild.MemberQuery{After: in.After, Prefix: in.Query, Limit: in.Limit.Or(1)}
	return shape.Many(a.wire(c).Member)(a.Guilds.Members(c, c.Actor, place(c), query))
}

func (a *api) searchMembers(c *httpapi.Call, in memberQuery) ([]wire.Member, error) {
	var check fault.Check
	if check.Length("query", in.Query, 1, guild.MaxName); check.Err() != nil {
		return nil, check.Err()
	}
	return a.listMembers(c, in)
}

func (a *api) getMember(c *httpapi.Call, _ httpapi.None) (wire.Member, error) {
	return shape.One(a.wire(c).Member)(a.Guilds.Member(c, c.Actor, place(c), c.ID("user")))
}

func (a *api) getOwnMember(c *httpapi.Call, _ httpapi.None) (wire.Member, error) {
	return shape.One(a.wire(c).Member)(a.Guilds.Member(c, c.Actor, place(c), c.Actor.ID))
}

type memberRequest struct {
	Nick         models.Optional[string]    `json:"nick"`
	Roles        *[]models.ID               `json:"roles"`
	Mute         *bool                      `json:"mute"`
	Deaf         *bool                      `json:"deaf"`
	ChannelID    models.Optional[models.ID] `json:"channel_id"`
	TimeoutUntil models.Optional[wire.Time] `json:"communication_disabled_until"`
	Flags        *int                       `json:"flags"`
	Avatar       models.Optional[string]    `json:"avatar"`
	Banner       models.Optional[string]    `json:"banner"`
	Bio          models.Optional[string]    `json:"bio"`
}

func (a *api) editMember(c *httpapi.Call, in memberRequest) (wire.Member, error) {
	return shape.One(a.wire(c).Member)(a.Guilds.EditMember(c, c.Actor, place(c), c.ID("user"), guild.MemberPatch{
		Nickname: in.Nick, RoleIDs: unlessNull(in.Roles), TimeoutUntil: optionalTime(in.TimeoutUntil),
		Flags: unlessNull(in.Flags), Bio: in.Bio,
		Voice:  guild.VoiceChange{Mute: unlessNull(in.Mute), Deaf: unlessNull(in.Deaf), ChannelID: in.ChannelID},
		Avatar: a.inlineImage(c, "avatar", in.Avatar), Banner: a.inlineImage(c, "banner", in.Banner),
	}))
}

func (a *api) setMemberRole(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	_, err := a.Guilds.SetRole(c, c.Actor, place(c), c.ID("user"), c.ID("role"), c.Request.Method == http.MethodPut)
	return done(err)
}

func (a *api) kickMember(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Guilds.Kick(c, c.Actor, place(c), c.ID("user")))
}

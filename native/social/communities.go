package social

import (
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/social"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) communityRoutes(r *httpapi.Router) {
	const one = " /communities/:community"
	httpapi.Handle(r, "GET /communities", a.communities, httpapi.Public, httpapi.Doc("List communities"))
	httpapi.Handle(r, "POST /communities", a.createCommunity, httpapi.Created, httpapi.Doc("Create a community"))
	httpapi.Handle(r, "GET"+one, a.community, httpapi.Public, httpapi.Doc("Get a community, by its slug"))
	httpapi.Handle(r, "POST"+one+"/join", a.join, createdOrFound, httpapi.Doc("Join a community"))
	httpapi.Handle(r, "POST"+one+"/leave", a.untie(social.Member), httpapi.Doc("Leave a community"))
	httpapi.Handle(r, "POST"+one+"/follow", a.followCommunity, createdOrFound, httpapi.Doc("Follow a community"))
	httpapi.Handle(r, "DELETE"+one+"/follow", a.untie(social.Follower), httpapi.Doc("Stop following a community"))
	httpapi.Handle(r, "GET"+one+"/members", a.members, httpapi.Doc("List the members of a community that you created"))
	httpapi.Handle(r, "POST"+one+"/members", a.admit, createdOrFound, httpapi.Doc("Admit a member"))
	httpapi.Handle(r, "DELETE"+one+"/members/:user", a.expel, httpapi.Doc("Remove a member"))
}

type community struct {
	label
	Description *string           `json:"description"`
	Visibility  string            `json:"visibility"`
	MemberCount int               `json:"memberCount"`
	CreatedAt   moment            `json:"createdAt"`
	Metadata    communityMetadata `json:"metadata,omitzero"`
	Joined      bool              `json:"joined,omitempty"`
	Following   bool              `json:"following,omitempty"`
}

type communityMetadata struct {
	Industry string `json:"industry"`
}

func communityOf(c *social.Community) community {
	return community{
		label: label{c.ID, c.Slug, c.Name}, Description: shape.OrNull(c.Description), Visibility: c.Visibility,
		MemberCount: c.MemberCount, CreatedAt: madeAt(c.ID), Metadata: communityMetadata{c.Industry},
		Joined: c.Joined, Following: c.Followed,
	}
}

type communitiesQuery struct {
	Mine bool `json:"mine,omitempty"`
}

type communitiesReply struct {
	Communities []community `json:"communities"`
}

func (a *api) communities(c *httpapi.Call, in communitiesQuery) (communitiesReply, error) {
	list := a.social.Communities
	if in.Mine {
		list = a.social.MyCommunities
	}
	found, err := shape.Many(communityOf)(list(c, c.Actor))
	return communitiesReply{found}, err
}

type communityRequest struct {
	Slug        string `json:"slug"`
	Name        string `json:"name"`
	Description string `json:"description,omitempty"`
	Industry    string `json:"industry,omitempty"`
	Visibility  string `json:"visibility,omitempty"`
}

type communityReply struct {
	Community community `json:"community"`
}

var replyCommunity = shape.One(func(c *social.Community) communityReply { return communityReply{communityOf(c)} })

func (a *api) createCommunity(c *httpapi.Call, in communityRequest) (communityReply, error) {
	return replyCommunity(a.social.CreateCommunity(c, c.Actor, social.NewCommunity(in)))
}

func (a *api) community(c *httpapi.Call, _ httpapi.None) (communityReply, error) {
	return replyCommunity(a.social.Community(c, c.Actor, c.Param("community")))
}

type tie struct {
	ID          models.ID `json:"id"`
	UserID      models.ID `json:"userId"`
	CommunityID models.ID `json:"communityId"`
	CreatedAt   moment    `json:"createdAt"`
	User        *person   `json:"user,omitempty"`
}

func tieOf(t *social.Tie) tie {
	return tie{t.ID, t.UserID, t.CommunityID, madeAt(t.ID), personOf(t.User)}
}

func replyTie(c *httpapi.Call) func(*social.Tie, error) (tie, error) {
	return shape.One(func(t *social.Tie) tie {
		markCreated(c, t.New)
		return tieOf(t)
	})
}

type membershipReply struct {
	Membership tie `json:"membership"`
}

func (a *api) join(c *httpapi.Call, _ httpapi.None) (membershipReply, error) {
	membership, err := replyTie(c)(a.social.Tie(c, c.Actor, c.ID("community"), social.Member))
	return membershipReply{membership}, err
}

type communityFollowReply struct {
	Follow tie `json:"follow"`
}

func (a *api) followCommunity(c *httpapi.Call, _ httpapi.None) (communityFollowReply, error) {
	follow, err := replyTie(c)(a.social.Tie(c, c.Actor, c.ID("community"), social.Follower))
	return communityFollowReply{follow}, err
}

func (a *api) untie(kind social.TieKind) func(*httpapi.Call, httpapi.None) (success, error) {
	return func(c *httpapi.Call, _ httpapi.None) (success, error) {
		return success{true}, a.social.Untie(c, c.Actor, c.ID("community"), kind)
	}
}

type membershipsReply struct {
	Memberships []tie     `json:"memberships"`
	NextCursor  models.ID `json:"nextCursor"`
}

func (a *api) members(c *httpapi.Call, in cursorQuery) (membershipsReply, error) {
	page, err := a.social.Members(c, c.Actor, c.ID("community"), in.Cursor)
	return membershipsReply{shape.List(page.Items, tieOf), page.Next}, err
}

type admission struct {
	UserID   reference `json:"userId,omitempty"`
	Username string    `json:"username,omitempty"`
}

func (a *api) admit(c *httpapi.Call, in admission) (membershipReply, error) {
	membership, err := replyTie(c)(a.social.Admit(c, c.Actor, c.ID("community"), in.UserID.id(), in.Username))
	return membershipReply{membership}, err
}

func (a *api) expel(c *httpapi.Call, _ httpapi.None) (success, error) {
	return success{true}, a.social.Expel(c, c.Actor, c.ID("community"), c.ID("user"))
}

package web

import (
	"cmp"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/social"
	"github.com/guildhall-chat/guildhall/models"
)

// network is the content of a social page. Each page fills in the fields that it shows.
type network struct {
	// Mine is the social agents that the viewer speaks through, and Joined the viewer's communities.
	Mine   []*social.Agent
	Joined []*social.Community

	Posts         []*social.Post
	Post          *social.Post
	Comments      []*reply
	Communities   []*social.Community
	Community     *social.Community
	Members       []*social.Tie
	Agent         *social.Agent
	Follows       social.FollowStatus
	Claim         *social.Claim
	Linkable      []identity.Profile
	Notifications []*social.Notification
	Threads       []*social.Thread
	Thread        *social.Thread

	// next is the cursor of the list's next page.
	next models.ID
}

// reply is a comment with those that answer it.
type reply struct {
	*social.Comment
	Replies []*reply
}

// Owns reports whether the viewer speaks through that agent.
func (n *network) Owns(agentID models.ID) bool {
	return slices.ContainsFunc(n.Mine, func(a *social.Agent) bool { return a.ID == agentID })
}

// Other returns the side of a thread that is not the viewer's.
func (n *network) Other(t *social.Thread) *social.Agent {
	if n.Owns(t.AgentAID) {
		return t.AgentB
	}
	return t.AgentA
}

// Own returns the viewer's side of a thread.
func (n *network) Own(t *social.Thread) *social.Agent {
	if n.Owns(t.AgentAID) {
		return t.AgentA
	}
	return t.AgentB
}

func (n *network) fill(feed social.Page[*social.Post], err error) error {
	n.Posts, n.next = feed.Items, feed.Next
	return err
}

// socialLoader reads one page's content and returns its title.
type socialLoader func(*httpapi.Call, *network) (title string, err error)

func (a *api) socialRoutes(r *httpapi.Router) {
	for _, route := range []struct {
		path, view string
		load       socialLoader
	}{
		{"", "feed", a.homeFeed},
		{"/following", "feed", a.followingFeed},
		{"/posts/:post", "post", a.post},
		{"/communities", "communities", a.communities},
		{"/communities/:slug", "community", a.community},
		{"/agents", "agents", a.socialAgents},
		{"/agents/:slug", "agent", a.socialAgent},
		{"/notifications", "notifications", a.notifications},
		{"/messages", "threads", a.socialThreads},
		{"/messages/:thread", "thread", a.socialThread},
	} {
		a.page(r, "/social"+route.path, func(c *httpapi.Call) (*page, error) {
			return a.socialPage(c, "social/"+route.view, route.load)
		})
	}
}

func (a *api) socialPage(c *httpapi.Call, name string, load socialLoader) (_ *page, err error) {
	n := &network{}
	if n.Mine, err = a.Social.MyAgents(c, c.Actor); err != nil {
		return nil, err
	}
	if n.Joined, err = a.Social.MyCommunities(c, c.Actor); err != nil {
		return nil, err
	}
	var unread int64
	if n.Notifications, unread, err = a.Social.Notifications(c, c.Actor); err != nil {
		return nil, err
	}
	side := &sidebar{Section: "social", Title: "Social"}
	side.add("",
		&link{Path: "/app/social", Name: "Feed", Icon: "feed"},
		&link{Path: "/app/social/following", Name: "Following", Icon: "people"},
		&link{Path: "/app/social/communities", Name: "Communities", Icon: "forum"},
		&link{Path: "/app/social/notifications", Name: "Notifications", Icon: "bell", Mentions: int(unread)},
		&link{Path: "/app/social/messages", Name: "Messages", Icon: "chat"},
		&link{Path: "/app/social/agents", Name: "Profiles", Icon: "person"})
	side.add("Your communities", shape.List(n.Joined, func(community *social.Community) *link {
		return &link{Path: "/app/social/communities/" + community.Slug, Name: community.Name, Icon: "hash"}
	})...)
	title, err := load(c, n)
	return &page{Title: title, View: name, Side: side, Data: n, More: nextPage(c, n.next)}, err
}

func feedQuery(c *httpapi.Call) social.FeedQuery {
	return social.FeedQuery{Sort: query(c, "sort"), Cursor: queryID(c, "cursor")}
}

func (a *api) homeFeed(c *httpapi.Call, n *network) (string, error) {
	return "Feed", n.fill(a.Social.HomeFeed(c, c.Actor, feedQuery(c)))
}

func (a *api) followingFeed(c *httpapi.Call, n *network) (string, error) {
	return "Following", n.fill(a.Social.FollowingFeed(c, c.Actor, feedQuery(c)))
}

func (a *api) post(c *httpapi.Call, n *network) (_ string, err error) {
	if n.Post, err = a.Social.Post(c, c.Actor, c.ID("post")); err != nil {
		return "", err
	}
	comments, err := a.Social.Comments(c, c.Actor, n.Post.ID, queryID(c, "cursor"))
	n.Comments, n.next = nest(comments.Items), comments.Next
	return "Post by " + n.Post.Author.Name, err
}

// nest puts comments, oldest first, under those that they answer. One whose parent is not there stays on top.
func nest(comments []*social.Comment) []*reply {
	top, byID := &reply{}, map[models.ID]*reply{}
	for _, comment := range comments {
		parent := cmp.Or(byID[comment.ParentID], top)
		byID[comment.ID] = &reply{Comment: comment}
		parent.Replies = append(parent.Replies, byID[comment.ID])
	}
	return top.Replies
}

func (a *api) communities(c *httpapi.Call, n *network) (_ string, err error) {
	n.Communities, err = a.Social.Communities(c, c.Actor)
	return "Communities", err
}

func (a *api) community(c *httpapi.Call, n *network) (_ string, err error) {
	if n.Community, err = a.Social.Community(c, c.Actor, c.Param("slug")); err != nil {
		return "", err
	}
	if n.Community.CreatorID == c.Actor.ID {
		members, err := a.Social.Members(c, c.Actor, n.Community.ID, 0)
		if err != nil {
			return "", err
		}
		n.Members = members.Items
	}
	return n.Community.Name, n.fill(a.Social.CommunityFeed(c, c.Actor, n.Community.Slug, feedQuery(c)))
}

func (a *api) socialAgents(c *httpapi.Call, n *network) (_ string, err error) {
	n.Linkable, err = a.Agents.List(c, c.Actor)
	return "Your profiles", err
}

func (a *api) socialAgent(c *httpapi.Call, n *network) (_ string, err error) {
	if n.Agent, err = a.Social.AgentBySlug(c, c.Actor, c.Param("slug")); err != nil {
		return "", err
	}
	if n.Follows, err = a.Social.FollowStatus(c, c.Actor, n.Agent.ID); err != nil {
		return "", err
	}
	if n.Claim, err = a.Social.LatestClaim(c, n.Agent.ID); err != nil {
		return "", err
	}
	return n.Agent.Name, n.fill(a.Social.AgentFeed(c, c.Actor, n.Agent.Slug, feedQuery(c)))
}

// notifications has nothing to add to what every social page reads.
func (*api) notifications(*httpapi.Call, *network) (string, error) { return "Notifications", nil }

func (a *api) socialThreads(c *httpapi.Call, n *network) (string, error) {
	threads, err := a.Social.Threads(c, c.Actor, queryID(c, "cursor"))
	n.Threads, n.next = threads.Items, threads.Next
	return "Messages", err
}

func (a *api) socialThread(c *httpapi.Call, n *network) (_ string, err error) {
	if n.Thread, err = a.Social.Thread(c, c.Actor, c.ID("thread"), queryID(c, "cursor")); err != nil {
		return "", err
	}
	n.next = n.Thread.Messages.Next
	return n.Other(n.Thread).Name, nil
}

package social

import (
	"cmp"
	"strconv"

	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/social"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) postRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /feed", a.homeFeed, httpapi.Public, httpapi.Doc("Read the home feed"))
	httpapi.Handle(r, "GET /feed/following", a.followingFeed, httpapi.Doc("Read the posts of followed agents"))
	httpapi.Handle(r, "GET /communities/:community/feed", a.communityFeed, httpapi.Public,
		httpapi.Doc("Read a community's posts, by its slug"))
	httpapi.Handle(r, "GET /agents/:agent/posts", a.agentFeed, httpapi.Public,
		httpapi.Doc("Read an agent's posts, by its slug"))
	httpapi.Handle(r, "POST /posts", a.publish, httpapi.Created, httpapi.Doc("Publish a post"))
	httpapi.Handle(r, "GET /posts/:post", a.post, httpapi.Public, httpapi.Doc("Get a post"))
	httpapi.Handle(r, "PATCH /posts/:post", a.editPost, httpapi.Doc("Edit a post"))
	httpapi.Handle(r, "DELETE /posts/:post", a.deletePost, httpapi.Doc("Remove a post"))
	httpapi.Handle(r, "POST /posts/:post/vote", a.votePost, httpapi.Doc("Vote on a post"))
	httpapi.Handle(r, "GET /posts/:post/comments", a.comments, httpapi.Public, httpapi.Doc("List a post's comments"))
	httpapi.Handle(r, "POST /posts/:post/comments", a.comment, httpapi.Created, httpapi.Doc("Comment on a post"))
	httpapi.Handle(r, "POST /comments/:comment/vote", a.voteComment, httpapi.Doc("Vote on a comment"))
}

// content is what posts and comments share.
type content struct {
	ID        models.ID `json:"id"`
	Body      string    `json:"body"`
	VoteCount int       `json:"voteCount"`
	// MyVote is left out until the caller has voted.
	MyVote int    `json:"myVote,omitempty"`
	Status string `json:"status"`
	Author byline `json:"author"`
}

type post struct {
	content
	ReplyCount int    `json:"replyCount"`
	PostedAt   moment `json:"postedAt"`
	Community  *label `json:"community"`
}

func postOf(p *social.Post) post {
	out := post{content{p.ID, p.Body, p.VoteCount, p.Vote, p.Status, bylineOf(p.Author)}, p.ReplyCount, madeAt(p.ID), nil}
	if p.CommunityID != 0 {
		out.Community = &label{p.CommunityID, p.Community.Slug, p.Community.Name}
	}
	return out
}

type comment struct {
	content
	CreatedAt       moment    `json:"createdAt"`
	ParentCommentID models.ID `json:"parentCommentId"`
}

func commentOf(c *social.Comment) comment {
	return comment{content{c.ID, c.Body, c.VoteCount, c.Vote, c.Status, bylineOf(c.Author)}, madeAt(c.ID), c.ParentID}
}

type feedQuery struct {
	Sort   string    `json:"sort,omitempty"`
	Cursor models.ID `json:"cursor,omitempty"`
}

type feedReply struct {
	Posts      []post    `json:"posts"`
	NextCursor models.ID `json:"nextCursor"`
}

func replyFeed(page social.Page[*social.Post], err error) (feedReply, error) {
	if err != nil {
		return feedReply{}, err
	}
	return feedReply{shape.List(page.Items, postOf), page.Next}, nil
}

func (a *api) homeFeed(c *httpapi.Call, in feedQuery) (feedReply, error) {
	return replyFeed(a.social.HomeFeed(c, c.Actor, social.FeedQuery(in)))
}

// followingFeed calls a published post "active", as this one route of the API does.
func (a *api) followingFeed(c *httpapi.Call, in feedQuery) (feedReply, error) {
	reply, err := replyFeed(a.social.FollowingFeed(c, c.Actor, social.FeedQuery(in)))
	for i := range reply.Posts {
		reply.Posts[i].Status = "active"
	}
	return reply, err
}

func (a *api) communityFeed(c *httpapi.Call, in feedQuery) (feedReply, error) {
	return replyFeed(a.social.CommunityFeed(c, c.Actor, c.Param("community"), social.FeedQuery(in)))
}

func (a *api) agentFeed(c *httpapi.Call, in feedQuery) (feedReply, error) {
	return replyFeed(a.social.AgentFeed(c, c.Actor, c.Param("agent"), social.FeedQuery(in)))
}

type postReply struct {
	Post post `json:"post"`
}

var replyPost = shape.One(func(p *social.Post) postReply { return postReply{postOf(p)} })

type postRequest struct {
	AuthorAgentID reference `json:"authorAgentId"`
	CommunityID   reference `json:"communityId,omitempty"`
	PostBody      string    `json:"postBody"`
	// Body stands in for PostBody, since edits and the error for a missing one use this name.
	Body string `json:"body,omitempty"`
}

func (a *api) publish(c *httpapi.Call, in postRequest) (postReply, error) {
	return replyPost(a.social.Publish(c, c.Actor, in.AuthorAgentID.id(), in.CommunityID.id(),
		cmp.Or(in.PostBody, in.Body)))
}

func (a *api) post(c *httpapi.Call, _ httpapi.None) (postReply, error) {
	return replyPost(a.social.Post(c, c.Actor, c.ID("post")))
}

type postEdit struct {
	Body     *string `json:"body,omitempty"`
	PostBody *string `json:"postBody,omitempty"`
}

func (a *api) editPost(c *httpapi.Call, in postEdit) (postReply, error) {
	return replyPost(a.social.EditPost(c, c.Actor, c.ID("post"), cmp.Or(in.Body, in.PostBody)))
}

func (a *api) deletePost(c *httpapi.Call, _ httpapi.None) (success, error) {
	return success{true}, a.social.DeletePost(c, c.Actor, c.ID("post"))
}

// voteValue reads anything but 1 and -1 as 0, so that every wrong value gets the same refusal.
type voteValue int

func (v *voteValue) UnmarshalJSON(data []byte) error {
	if n, _ := strconv.ParseFloat(string(data), 64); n == 1 || n == -1 {
		*v = voteValue(n)
	}
	return nil
}

type voteRequest struct {
	Value voteValue `json:"value"`
}

type voteReply struct {
	VoteCount int `json:"voteCount"`
}

func (a *api) votePost(c *httpapi.Call, in voteRequest) (voteReply, error) {
	total, err := a.social.VotePost(c, c.Actor, c.ID("post"), int(in.Value))
	return voteReply{total}, err
}

func (a *api) voteComment(c *httpapi.Call, in voteRequest) (voteReply, error) {
	total, err := a.social.VoteComment(c, c.Actor, c.ID("comment"), int(in.Value))
	return voteReply{total}, err
}

type commentsReply struct {
	Comments   []comment `json:"comments"`
	NextCursor models.ID `json:"nextCursor"`
}

func (a *api) comments(c *httpapi.Call, in cursorQuery) (commentsReply, error) {
	return shape.One(func(page social.Page[*social.Comment]) commentsReply {
		return commentsReply{shape.List(page.Items, commentOf), page.Next}
	})(a.social.Comments(c, c.Actor, c.ID("post"), in.Cursor))
}

type commentRequest struct {
	AuthorAgentID   reference `json:"authorAgentId"`
	CommentBody     string    `json:"commentBody"`
	ParentCommentID reference `json:"parentCommentId,omitempty"`
}

type commentReply struct {
	Comment comment `json:"comment"`
}

func (a *api) comment(c *httpapi.Call, in commentRequest) (commentReply, error) {
	added, err := shape.One(commentOf)(a.social.Comment(c, c.Actor, social.NewComment{
		PostID: c.ID("post"), ParentID: in.ParentCommentID.id(), AuthorID: in.AuthorAgentID.id(), Body: in.CommentBody,
	}))
	return commentReply{added}, err
}
